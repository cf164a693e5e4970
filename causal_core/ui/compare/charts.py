"""The paper's measures as bars, and the table of implied independences as a heat map."""

from collections.abc import Mapping

import streamlit as st

from causal_core.experiments.comparison import NAMES, Comparison
from causal_core.ui.theme import text_colour

_BLUE, _GREY = "#2B7BDB", "#9AA5B1"


def bars(
    title: str, values: Mapping[str, float | None], number: str, *, high: bool = False
) -> None:
    """The best bars are blue: the lowest, or with `high` the highest."""
    import altair as alt

    known = [value for value in values.values() if value is not None]
    best = format((max if high else min)(known, default=0), number)
    rows = [
        {
            "method": NAMES[method],
            "value": value or 0,
            "label": (label := "none" if value is None else format(value, number)),
            "best": label == best,
        }
        for method, value in values.items()
    ]
    room = 1.35 * (max(known, default=0) or 1)
    base = alt.Chart(alt.InlineData(rows)).encode(
        alt.X("value:Q").scale(domain=[0, room], nice=False).axis(None),
        alt.Y("method:N", title=None, sort=None).axis(
            labelFontSize=13, labelOverlap=False, labelFlush=False, labelLimit=160
        ),
    )
    colour = alt.condition("datum.best", alt.value(_BLUE), alt.value(_GREY))
    labels = base.mark_text(align="left", dx=4, fontSize=13, color=text_colour()).encode(
        text="label:N"
    )
    chart = base.mark_bar().encode(color=colour) + labels
    heading = alt.Title(title, fontSize=14, offset=4)
    sized = chart.properties(
        title=heading, height=40 + 20 * len(rows), padding={"top": 2, "bottom": 0, "left": 2}
    )
    st.altair_chart(sized, width="stretch")


def implications(comparison: Comparison) -> None:
    import altair as alt

    rows = [
        {
            "row": NAMES[row],
            "column": NAMES[column],
            "share": share,
            "label": f"{share:.0%}" if comparison.entries[column].basis else "none",
        }
        for row, shares in comparison.implied.items()
        for column, share in shares.items()
    ]
    looks = {"labelFontSize": 14, "titleFontSize": 14, "labelLimit": 200}
    base = alt.Chart(alt.InlineData(rows)).encode(
        alt.X("column:N", sort=None, title="… implies this share of the independences of").axis(
            orient="top", labelAngle=-25
        ),
        alt.Y("row:N", sort=None, title="The summary by…"),
    )
    shade = alt.Scale(domain=[0, 1], range=["#EEF3FA", "#1B55A0"], interpolate="rgb")
    cells = base.mark_rect(stroke="white").encode(alt.Color("share:Q", scale=shade, legend=None))
    ink = alt.condition("datum.share > 0.55", alt.value("white"), alt.value("black"))
    labels = base.mark_text(fontSize=13).encode(text="label:N", color=ink)
    chart = (cells + labels).properties(height=420).configure_axis(**looks)
    st.altair_chart(chart, width="stretch")
