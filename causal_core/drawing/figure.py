"""A laid-out scene as SVG, PNG or PDF. One unit of the layout is one point of the figure."""

import io
import math
import re
import threading
import warnings
from functools import cache

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.patches import FancyBboxPatch, Patch, PathPatch, Polygon
from matplotlib.path import Path

from causal_core.drawing import labels
from causal_core.drawing.layout import Layout
from causal_core.drawing.palette import TONES
from causal_core.drawing.scene import Link, Node, Scene
from causal_core.graph import Position

_FONTS = ("Arial", "Helvetica", "Liberation Sans", "DejaVu Sans")
_OTHER_SCRIPTS = ("Noto Sans CJK JP", "PingFang SC", "Microsoft YaHei", "Arial Unicode MS")
_FONT_SCALE = 0.9
_MARGIN = 12
_DPI, _MAX_PIXELS, _MAX_SIDE = 220, 30e6, 30_000
_INK, _LINE = "#1A1A1A", "#555555"
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_settings_lock = threading.Lock()


def draw_figure(scene: Scene, layout: Layout, format: str) -> bytes:
    settings = {"font.family": _fonts(), "svg.fonttype": "none", "svg.hashsalt": "dagfold"}
    settings |= {"pdf.fonttype": "42", "text.parse_math": "false"}
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(format)
    # Matplotlib's settings are global, and several users may download at once.
    with _settings_lock, mpl.rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = _figure(scene, layout)
        width, height = figure.get_size_inches()
        dpi = min(_DPI, math.sqrt(_MAX_PIXELS / width / height), _MAX_SIDE / max(width, height))
        file = io.BytesIO()
        figure.savefig(file, format=format, dpi=dpi, metadata=undated)
    return file.getvalue()


@cache
def _fonts() -> list[str]:
    installed = set(fontManager.get_font_names())
    return [font for font in (*_FONTS, *_OTHER_SCRIPTS) if font in installed] + ["sans-serif"]


def _figure(scene: Scene, layout: Layout) -> Figure:
    corners = [point for route in layout.routes.values() for point in route]
    for node in scene.nodes:
        (x, y), label = layout.places[node.id], labels.label_of(node)
        corners += [(x + side * label.width / 2, y + side * label.height / 2) for side in (-1, 1)]
    xs, ys = zip(*corners, strict=True)
    left, right = min(xs) - _MARGIN, max(xs) + _MARGIN
    top, bottom = min(ys) - _MARGIN, max(ys) + _MARGIN
    figure = Figure(figsize=((right - left) / 72, (bottom - top) / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(left, right), ylim=(bottom, top))
    axes.set_axis_off()
    shapes = [shape for link in scene.links for shape in _link(link, layout.routes[link.key])]
    shapes += [_node(axes, node, layout.places[node.id]) for node in scene.nodes]
    axes.add_collection(PatchCollection(shapes, match_original=True), autolim=False)
    return figure


def _node(axes: Axes, node: Node, place: Position) -> Patch:
    (x, y), label = place, labels.label_of(node)
    studied = bool({"exposure", "outcome"} & set(node.roles))
    weight = "bold" if node.members or studied else "normal"
    rows = [(text, labels.TITLE_SIZE, labels.TITLE_LINE, weight) for text in label.title]
    rows += [(text, labels.DETAIL_SIZE, labels.DETAIL_LINE, "normal") for text in label.details]
    baseline = y - label.height / 2 + 2
    for text, size, line, weight in rows:
        baseline += line
        clean = _NOT_IN_XML.sub("\ufffd", text.strip())
        axes.text(
            x, baseline, clean, size=size * _FONT_SCALE, weight=weight, color=_INK, ha="center"
        )
    red, green, blue = (0.58 + 0.42 * part for part in to_rgb(node.colour or "white"))
    return FancyBboxPatch(
        (x - label.width / 2, y - label.height / 2),
        label.width,
        label.height,
        boxstyle="round,pad=0,rounding_size=8",
        facecolor=(red, green, blue),
        edgecolor=TONES.get(node.tone) or (_INK if studied else node.colour or _LINE),
        linewidth=2.2 if studied else 1.2,
        linestyle="--" if "latent" in node.roles else "-",
    )


def _link(link: Link, route: tuple[Position, ...]) -> list[Patch]:
    colour = TONES.get(link.tone, _LINE)
    style = ":" if link.tone == "added" else "--" if link.kind == "bidirected" else "-"
    curve = Path(route, [Path.MOVETO] + [Path.CURVE4] * (len(route) - 1))
    line = PathPatch(curve, fill=False, edgecolor=colour, linewidth=1.2, linestyle=style)
    pointed = {"directed": [route], "bidirected": [route, route[::-1]], "undirected": []}[link.kind]
    return [line, *(Polygon(_arrowhead(way), color=colour, linewidth=0) for way in pointed)]


def _arrowhead(route: tuple[Position, ...]) -> list[Position]:
    x, y = route[-1]
    behind = next((point for point in reversed(route) if math.dist(point, (x, y)) > 4), route[0])
    angle = math.atan2(behind[1] - y, behind[0] - x)
    wings = [(x + 10 * math.cos(angle + a), y + 10 * math.sin(angle + a)) for a in (-0.38, 0.38)]
    return [(x, y), *wings]
