"""A figure as SVG. It uses no style sheet, so it can stand inside a page with strict rules."""

from collections.abc import Mapping
from html import escape

from causal_core.drawing.figure import Arrowhead, Box, Curve, Figure, Shape, Stroke, printable
from causal_core.drawing.scene import ARROWS, Link, Node
from causal_core.graph import Position


def write_svg(figure: Figure) -> str:
    left, top, width, height = figure.bounds
    titles = {thing.id: thing.title for thing, _ in figure.layers if isinstance(thing, Node)}
    paper = _element(
        "rect", {"x": left, "y": top, "width": width, "height": height, "fill": "#FFF"}
    )
    groups = (_group(thing, shapes, titles) for thing, shapes in figure.layers)
    attributes = {
        "xmlns": "http://www.w3.org/2000/svg",
        "viewBox": " ".join(map(_value, figure.bounds)),
        "width": f"{width:.0f}pt",
        "height": f"{height:.0f}pt",
        "font-family": "Arial, Helvetica, 'Liberation Sans', sans-serif",
        "text-anchor": "middle",
    }
    return _element("svg", attributes, "\n".join(["", paper, *groups, ""]))


def _group(thing: Node | Link, shapes: tuple[Shape, ...], titles: dict[str, str]) -> str:
    attributes: dict[str, object] = {"opacity": 0.45 if thing.tone == "faded" else None}
    if isinstance(thing, Node):
        attributes["data-node"], name = thing.id, thing.title
    else:
        arrow = ARROWS[thing.kind]
        attributes["data-edge"] = f"{thing.source} {arrow} {thing.target}"
        attributes |= {f"data-{key}": getattr(thing, key) for key in ("source", "target", "kind")}
        name = f"{titles[thing.source]} {arrow} {titles[thing.target]}"
    title = _element("title", {}, _value(name))
    return _element("g", attributes, title + "".join(map(_shape, shapes)))


def _shape(shape: Shape) -> str:
    if isinstance(shape, Box):
        (x, y), (width, height) = shape.centre, shape.size
        outline = {"x": x - width / 2, "y": y - height / 2, "width": width, "height": height}
        return _element("rect", {**outline, "rx": 8, "fill": shape.fill, **_stroke(shape.stroke)})
    if isinstance(shape, Curve):
        way = f"M{_points(shape.route[:1])}C{_points(shape.route[1:])}"
        return _element("path", {"d": way, "fill": "none", **_stroke(shape.stroke)})
    if isinstance(shape, Arrowhead):
        return _element("polygon", {"points": _points(shape.corners), "fill": shape.colour})
    font = {"font-size": shape.size, "font-weight": "bold" if shape.bold else None}
    place = {"x": shape.place[0], "y": shape.place[1]}
    return _element("text", {**place, **font, "fill": shape.colour}, _value(shape.text))


def _stroke(stroke: Stroke) -> dict[str, object]:
    dashes = " ".join(map(str, stroke.dashes)) or None
    return {"stroke": stroke.colour, "stroke-width": stroke.width, "stroke-dasharray": dashes}


def _points(points: tuple[Position, ...]) -> str:
    return " ".join(f"{_value(x)},{_value(y)}" for x, y in points)


def _value(value: object) -> str:
    return str(round(value, 2)) if isinstance(value, float) else escape(printable(str(value)))


def _element(tag: str, attributes: Mapping[str, object], content: str = "") -> str:
    listed = "".join(f' {key}="{_value(v)}"' for key, v in attributes.items() if v is not None)
    return f"<{tag}{listed}>{content}</{tag}>"
