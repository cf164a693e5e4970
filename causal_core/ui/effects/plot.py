"""Both sides' intervals in one plot."""

from collections.abc import Mapping

import streamlit as st

from causal_core.drawing import TONES
from causal_core.inference.estimation import Bounds, Interval

_BOUNDS = "Bounds"


def show(
    intervals: Mapping[str, Interval], *, title: str, truth: float | None, bounds: Bounds | None
) -> None:
    import altair as alt

    rows: list[dict[str, object]] = [
        {"side": side, "text": str(interval), **vars(interval)}
        for side, interval in intervals.items()
    ]
    if bounds:
        rows.append({"side": _BOUNDS, "low": bounds.low, "high": bounds.high})
    ink = "#FAFAFA" if st.context.theme.type == "dark" else "#31333F"
    order = [*intervals, _BOUNDS]
    scale = alt.Scale(zero=True, padding=150, nice=False)
    base = alt.Chart(alt.InlineData(rows)).encode(
        alt.Y("side:N", sort=order, title=None).axis(
            labelFontSize=15, labelLimit=220, labelColor=ink
        )
    )
    colour = alt.Color("side:N", legend=None).scale(
        domain=order, range=[*(TONES["focus"], TONES["warn"])[: len(intervals)], "#999999"]
    )
    axis = alt.Axis(labelFontSize=13, titleFontSize=14, titleLimit=900, tickCount=8)
    bars = base.mark_rule(strokeWidth=5, strokeCap="round").encode(
        alt.X("low:Q", title=title, scale=scale, axis=axis), alt.X2("high"), colour
    )
    points = base.transform_filter("isValid(datum.estimate)").encode(alt.X("estimate:Q"))
    layers = [
        bars,
        points.mark_circle(size=220, opacity=1).encode(colour),
        points.mark_text(dy=-18, fontSize=14, color=ink).encode(text="text:N"),
    ]
    for value, text, tone, height in (
        (0, "no effect", "#888888", -6),
        (truth, "true effect", TONES["good"], -20),
    ):
        if value is not None:
            line = alt.Chart(alt.InlineData([{"at": value}])).encode(alt.X("at:Q"))
            layers[:0] = [
                line.mark_rule(color=tone, strokeDash=[5, 4], strokeWidth=1.5),
                line.mark_text(text=text, color=tone, fontSize=13, y=0, dy=height),
            ]
    st.altair_chart(alt.layer(*layers).properties(height=250), width="stretch")
