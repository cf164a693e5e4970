"""One measure against the error rate, with its uncertainty bands."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from causal_core.experiments.robustness import Measure, Point

_RERUNS = "reruns without errors"
_LOOKS = {
    "flawed graph": ("#D55E00", [7, 4]),
    "summary": ("#2B7BDB", [1, 0]),
    _RERUNS: ("#8C8C8C", [2, 3]),
}


def band_chart(
    points: Sequence[Point], measure: Measure, title: str, axis: str, *, top: float
) -> None:
    """Without points it shows the bare axes, up to the rate `top`."""
    import altair as alt

    shown = [point for point in points if point.measure == measure]
    sources = ["flawed graph", "summary"]
    if measure == "agreement":
        sources = ["summary", _RERUNS]
        shown += [replace(p, source=_RERUNS, rate=rate) for p in shown[:1] for rate in (0, top)]
    rows = [{"source": p.source, "rate": p.rate, **vars(p.band)} for p in shown]
    lowest = min([0.0, *(point.band.low for point in shown)])
    highest = max([0.01, *(p.band.high for p in shown)]) if measure == "bias" and shown else 1.0
    number = ".0%" if measure == "valid" else ".2f" if highest > 0.05 else ".3f"
    colours, dashes = zip(*(_LOOKS[source] for source in sources), strict=True)
    legend = alt.Legend(
        orient="top", title=None, symbolType="stroke", symbolOpacity=1, labelFontSize=13
    )
    scale = alt.Scale(domain=[lowest, highest])
    base = alt.Chart(alt.InlineData(rows)).encode(
        alt.X("rate:Q", title="Edges wrong")
        .scale(domain=[0, top], nice=False, padding=8)
        .axis(format=".0%", tickCount=4)
    )
    colour = alt.Color("source:N", scale=alt.Scale(domain=sources, range=colours), legend=legend)
    mean = alt.Y("estimate:Q", title=axis, scale=scale).axis(format=number, tickCount=5)
    band = base.mark_area(opacity=0.16).encode(alt.Y("low:Q", title=axis), alt.Y2("high:Q"), colour)
    line = base.mark_line(strokeWidth=2.6).encode(
        mean,
        colour,
        alt.StrokeDash("source:N", scale=alt.Scale(domain=sources, range=dashes), legend=None),
    )
    tips = [alt.Tooltip(f"{field}:Q", format=number) for field in ("estimate", "low", "high")]
    dots = base.mark_circle(size=55, opacity=1).encode(mean, colour, tooltip=["source:N", *tips])
    chart = band + line + dots.transform_filter(alt.datum.source != _RERUNS)
    padding = {"top": 4, "bottom": 6, "left": 2, "right": 6}
    heading = alt.Title(title, offset=2, fontSize=15)
    st.altair_chart(chart.properties(title=heading, height=370, padding=padding), width="stretch")
