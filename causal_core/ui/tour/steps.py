"""The tour's steps, in order."""

from collections.abc import Callable
from functools import cache, partial

import streamlit as st

from causal_core.ui.state import jobs
from causal_core.ui.tour import folding_lessons, practice, question_lessons
from causal_core.ui.tour.lesson import Lesson
from causal_core.ui.widgets import canvas


def _teach(make: Callable[[], Lesson]) -> None:
    lesson = jobs.run("lesson", make, lambda _: make(), label="Folding the example", patience=2)
    if lesson is None:
        return
    pictures, words = st.columns([5, 2], gap="medium")
    with words.container(key="lesson-text"):
        st.markdown(lesson.text)
    places = pictures.columns(len(lesson.pictures))
    for number, (caption, scene) in enumerate(lesson.pictures.items()):
        tones = {link.tone for link in scene.links}
        legend = {tone: text for tone, text in lesson.legend.items() if tone in tones}
        with places[number]:
            canvas.show(scene, key=f"lesson {number}", caption=caption, height=560, legend=legend)


def _lesson(make: Callable[[], Lesson]) -> Callable[[], None]:
    return partial(_teach, cache(make))


STEPS = {
    "A causal graph": _lesson(folding_lessons.causal_graph),
    "A merge": _lesson(folding_lessons.merge),
    "What a merge costs": _lesson(folding_lessons.cost),
    "A lost independence": _lesson(folding_lessons.lost_independence),
    "A forbidden merge": _lesson(folding_lessons.forbidden_merge),
    "Why folding needs care": _lesson(folding_lessons.careless_folding),
    "Your turn": practice.show,
    "A real question": _lesson(question_lessons.confounder),
    "What to adjust for": _lesson(question_lessons.adjustment_set),
}
