import pytest


@pytest.mark.slow
@pytest.mark.parametrize("route", ["/?data=karate"])
def test_the_objective_chart_is_that_of_the_run_on_the_map(app):
    def charted(key):
        app.slider("Softmax iteration").press(key)
        app.settle()
        return app.plot("objective").evaluate("({data, layout}) => [data[0].y, layout.shapes[0].x0]")

    with app.rerun():
        app.page.get_by_text("What each cluster is").click()
    own = app.plot("objective").evaluate("plot => plot.data[0].y")
    assert charted("Home") == [app.state("frame.animation.steps.slice(0, -1).map(step => step.objective)"), 0]
    assert charted("End") == [own, len(own) - 1]
