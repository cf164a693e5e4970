"""The plots of an estimate: its intervals, its curve, its balance and its overlap."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import streamlit as st

from causal_core.drawing import TONES
from causal_core.inference.estimation import Curve, Diagnostics, Interval
from causal_core.ui.theme import page_colour, text_colour

GREY = "#8A8A8A"
MAX_BALANCE_ROWS = 20
Spec = dict[str, Any]


def intervals(
    bars: Mapping[str, tuple[Interval, str]],
    *,
    title: str,
    truth: float | None,
    bounds: tuple[float, float] | None,
) -> None:
    """`bars` has each row's interval and colour."""
    rows: list[Spec] = [
        {
            "row": row,
            "text": str(interval),
            "colour": colour,
            "middle": interval.estimate,
            **vars(interval),
        }
        for row, (interval, colour) in bars.items()
    ]
    if bounds:
        low, high = bounds
        label = {"text": "a range of estimates, not a 95% interval", "middle": (low + high) / 2}
        rows.append({"row": "Bounds", "low": low, "high": high, "colour": TONES["warn"]} | label)
    across = _number("low", title) | {"scale": {"zero": True, "padding": 130, "nice": False}}
    shared = {
        "y": {"field": "row", "type": "nominal", "sort": None, "title": None},
        "color": {"field": "colour", "type": "nominal", "scale": None},
    }
    points = {"transform": [{"filter": "isValid(datum.estimate)"}]}
    at = {"x": _number("estimate", title)}
    words = {"type": "text", "dy": -18, "fontSize": 14, "color": text_colour()}
    labels = {"x": _number("middle", title), "y": shared["y"], "text": {"field": "text"}}
    layers: list[Spec] = [
        *_guide(0, "no effect", GREY, -8),
        *([] if truth is None else _guide(truth, "true effect", TONES["good"], -22)),
        {
            "mark": {"type": "rule", "strokeWidth": 5, "strokeCap": "round"},
            "encoding": shared | {"x": across, "x2": {"field": "high"}},
        },
        points | {"mark": {"type": "circle", "size": 220, "opacity": 1}, "encoding": shared | at},
        # The rim keeps a dashed line from striking through the numbers.
        {
            "mark": words | {"stroke": page_colour(), "strokeWidth": 7, "strokeJoin": "round"},
            "encoding": labels,
        },
        {"mark": words, "encoding": labels},
    ]
    _show(rows, layers, 90 + 52 * len(rows), title)


def curve(found: Curve, *, dose: str, title: str, factor: float) -> None:
    pairs = zip(found.doses, found.changes, strict=True)
    rows = [{"dose": at, **vars(change.scaled(factor))} for at, change in pairs]
    across = {"x": _number("dose", dose) | {"scale": {"zero": False, "padding": 16}}}
    few, colour = len(rows) <= 10, TONES["focus"]
    band = {"type": "rule", "strokeWidth": 4} if few else {"type": "area", "opacity": 0.25}
    line = {"type": "circle", "size": 140, "opacity": 1} if few else {"type": "line"}
    layers: list[Spec] = [
        {
            "mark": band | {"color": colour},
            "encoding": across | {"y": _number("low", title), "y2": {"field": "high"}},
        },
        {"mark": line | {"color": colour}, "encoding": across | {"y": _number("estimate", title)}},
    ]
    _show(rows, layers, 300, f"{title}, by {dose}")


def balance(found: Diagnostics) -> None:
    worst = sorted(found.balance, key=lambda each: -max(each.before, each.after))[:MAX_BALANCE_ROWS]
    rows = [
        {"variable": each.variable, "group": group, "size": size}
        for each in worst
        for group, size in (("Before", each.before), ("After adjusting", each.after))
    ]
    dose = found.overlap.unexplained is not None
    title = f"Correlation with {found.cause}" if dose else "Standardised difference"
    down = {"field": "variable", "type": "nominal", "sort": None, "title": None}
    colours = _groups(["Before", "After adjusting"], [GREY, TONES["focus"]])
    shapes = {"field": "group", "scale": {"domain": colours["scale"]["domain"]}, "title": None}
    encoding = {"x": _number("size", title), "y": down, "color": colours, "shape": shapes}
    mark = {"type": "point", "filled": True, "size": 110, "opacity": 1}
    layers = [*_guide(0.1, "", GREY, 0), {"mark": mark, "encoding": encoding}]
    _show(rows, layers, max(260, 110 + 24 * len(worst)), f"Balance: {title}")


def overlap(found: Diagnostics) -> None:
    shown, names = found.overlap, ["Treated", "Not treated"]
    title = f"Estimated chance of the treated value of {found.cause}"
    if shown.unexplained is not None:
        names, title = ["Expected to be high", "Expected to be low"], found.cause
    rows = [
        {"from": low, "to": high, "share": share * side, "group": name}
        for name, side, shares in zip(names, (1, -1), (shown.upper, shown.lower), strict=True)
        for (low, high), share in zip(pairwise(shown.edges), shares, strict=True)
    ]
    axis = {"labelExpr": "format(abs(datum.value), '.0%')", "tickCount": 5}
    encoding = {
        "x": _number("from", title) | {"scale": {"zero": False}},
        "x2": {"field": "to"},
        "y": _number("share", "Share of the group") | {"axis": axis},
        "y2": {"datum": 0},
        "color": _groups(names, [TONES["focus"], TONES["warn"]]),
    }
    _show(rows, [{"mark": "rect", "encoding": encoding}], 300, f"Overlap: {title}")


def _number(field: str, title: str) -> Spec:
    return {"field": field, "type": "quantitative", "title": title}


def _groups(names: list[str], colours: list[str]) -> Spec:
    scale = {"domain": names, "range": colours}
    return {"field": "group", "type": "nominal", "scale": scale, "title": None}


def _guide(value: float, text: str, colour: str, height: int) -> list[Spec]:
    """A dashed upright line with a word above it."""
    place = {"data": {"values": [{}]}, "encoding": {"x": {"datum": value, "type": "quantitative"}}}
    word = {
        "type": "text",
        "text": text,
        "color": text_colour(),
        "fontSize": 13,
        "y": 0,
        "dy": height,
    }
    line = {"type": "rule", "color": colour, "strokeDash": [5, 4], "strokeWidth": 1.5}
    return [place | {"mark": line}, place | {"mark": word}]


def _show(rows: list[Spec], layers: list[Spec], height: int, description: str) -> None:
    text = {
        "labelFontSize": 13,
        "titleFontSize": 14,
        "labelColor": text_colour(),
        "titleColor": text_colour(),
    }
    config = {
        "axis": text | {"labelLimit": 220, "titleLimit": 900},
        "axisX": {"tickCount": 8},
        "legend": text | {"orient": "top"},
        "mark": {"aria": False},
    }
    chart = {"data": {"values": rows}, "layer": layers, "height": height, "config": config}
    st.vega_lite_chart(chart | {"description": description}, width="stretch")
