"""Learn: short lessons, each with a live figure and a question to answer first."""

import streamlit as st

from gme_core.runtime.progress import OnStep, Reporter
from gme_core.ui.controls.data_picker import open_in_explore
from gme_core.ui.figure_page import figure_and_side
from gme_core.ui.lessons.catalog import LESSONS
from gme_core.ui.lessons.lesson import Lesson, Scene
from gme_core.ui.presenting import present_button
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, shell
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice

NAMES = list(LESSONS)


def numbered(name: str) -> str:
    return f"{NAMES.index(name) + 1} · {LESSONS[name].title}"


def pick_lesson() -> Lesson:
    chosen = links.linked("lesson", Choice("learn/lesson", NAMES[0]), NAMES, always=True)
    with st.sidebar.container(key="step-lessons"):
        name = st.radio("**Lessons**", format_func=numbered, **chosen.among(NAMES))
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.title(numbered(name), anchor=False, width="content")
        for title, step, icon in (("Previous", -1, "arrow_back"), ("Next", 1, "arrow_forward")):
            if 0 <= (place := NAMES.index(name) + step) < len(NAMES):
                st.button(
                    title, on_click=chosen.choose, args=(NAMES[place],), type="tertiary", icon=f":material/{icon}:"
                )
        present_button()
    return LESSONS[name]


def ask(lesson: Lesson, scene: Scene) -> None:
    """The answer is not worked out, or sent, before there is a prediction."""
    prediction = Choice(f"learn/prediction/{lesson.name}")
    chosen = st.radio(f"**Predict:** {lesson.question}", lesson.choices, index=None, **prediction.bound())
    if chosen is not None:
        right, reason = scene.answer()
        if chosen == lesson.choices[right]:
            st.success(f"**Right.** {reason}")
        else:
            st.info(f"**The answer: {lesson.choices[right].lower()}.** {reason}")


def learn(on_step: OnStep) -> None:
    lesson = pick_lesson()
    st.markdown(lesson.idea)
    left, right = figure_and_side()
    with left.container(key=f"lesson-{lesson.name}"):
        scene = lesson.draw(right.container(key="controls"), Reporter(on_step))
        st.markdown(scene.reading)
    with right:
        with st.container(border=True):
            ask(lesson, scene)
        st.latex(lesson.formula)
        st.caption(lesson.symbols)
        if st.button("Open in Explore", icon=":material/scatter_plot:", width="stretch"):
            open_in_explore(scene.data, {name: [str(value)] for name, value in scene.link.items()})
        if scene.credit:
            st.caption(f"Source of the data: {scene.credit}.")


with shell(), progress_bar() as bar, failures_shown():
    learn(bar)
