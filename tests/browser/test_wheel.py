"""The built wheel, run from a folder that has nothing of the project in it."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder

from gme_core.runtime.locations import APP_ROOT
from tests.browser.driver import App, served


@pytest.mark.slow
def test_the_wheel_holds_the_whole_app(browser, shared, tmp_path):
    wheel = next(WheelBuilder(str(APP_ROOT)).build(directory=str(tmp_path), versions=["standard"]))
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
    # The kernels need not be compiled again. numba knows a source by its time.
    for compiled in (APP_ROOT / "gme_core").rglob("__pycache__/*.nb[ic]"):
        source = compiled.parents[1] / f"{compiled.name.partition('.')[0]}.py"
        (folder := tmp_path / compiled.parent.relative_to(APP_ROOT)).mkdir(exist_ok=True)
        if source.exists():
            shutil.copy(compiled, folder)
            shutil.copystat(source, folder.parent / source.name)

    def python(*arguments):
        own = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=own, text=True)

    assert python("-c", "from gme_core.runtime.locations import APP_ROOT; print(APP_ROOT)").startswith(
        str(tmp_path.resolve())
    )
    assert json.loads(python("-m", "gme_core", "info", "foods", "--json"))["nodes"] == 3620
    assert (tmp_path / "gme_core/_app/sample_data/words/LICENSE-WordNet.txt").is_file()
    python("-m", "gme_core", "analyze", str(shared / "data" / "football"), "--out", "football.csv")
    assert (tmp_path / "football.csv").read_text().startswith("node,cluster,x,y,")
    python(APP_ROOT / "tests" / "manual.py", APP_ROOT / "docs" / "tutorial.md", APP_ROOT / "docs" / "tour.ipynb")
    assert all((tmp_path / name).stat().st_size > 100_000 for name in ("customers.html", "borders.html"))
    with served(cwd=tmp_path) as url:
        app = App(browser, url)
        assert "Africa" in app.names("group")
        assert app.page.get_by_role("button", name="Deploy").count() == 0  # so the settings came along
        app.close()
