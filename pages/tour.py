"""A five-minute tour on the paper's small graph."""

import streamlit as st

from causal_core.ui import shell
from causal_core.ui.tour import Lesson, lessons, practice
from causal_core.ui.widgets import canvas


def main() -> None:
    number, last = st.session_state.setdefault("lesson", 0), len(lessons())
    title = lessons()[number].title if number < last else "Your turn"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(f"Tour, {number + 1} of {last + 1}: {title}", anchor=False)
        st.button("Back", disabled=number == 0, on_click=turn_to, args=(number - 1,))
        if number < last:
            st.button("Continue", type="primary", on_click=turn_to, args=(number + 1,))
        else:
            shell.link("graph", "Go to my graph", primary=True)
    if number < last:
        teach(lessons()[number])
    else:
        practice.show()


def turn_to(number: int) -> None:
    st.session_state["lesson"] = number


def teach(lesson: Lesson) -> None:
    pictures, words = st.columns([2, 1], gap="large")
    with words.container(key="lesson-text"):
        st.markdown(lesson.text)
    places = pictures.columns(len(lesson.pictures))
    for number, (caption, scene) in enumerate(lesson.pictures.items()):
        with places[number]:
            canvas.show(
                scene,
                key=f"lesson {number}",
                caption=caption,
                height=560,
                aspect=0.8,
                legend=lesson.legend,
            )


shell.run_page(main, needs_dag=False)
