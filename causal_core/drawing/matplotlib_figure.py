"""A figure as PNG or PDF."""

import io
import math
import threading
import warnings
from functools import cache
from typing import Any

import matplotlib as mpl
import matplotlib.figure
from matplotlib.collections import PatchCollection
from matplotlib.font_manager import fontManager
from matplotlib.patches import FancyBboxPatch, Patch, PathPatch, Polygon
from matplotlib.path import Path

from causal_core.drawing.figure import Arrowhead, Box, Curve, Figure, Stroke, Text

_FONTS = ("Arial", "Helvetica", "Liberation Sans", "DejaVu Sans")
_OTHER_SCRIPTS = ("Noto Sans CJK JP", "PingFang SC", "Microsoft YaHei", "Arial Unicode MS")
_DPI, _MAX_PIXELS, _MAX_SIDE = 220, 30e6, 30_000
_settings_lock = threading.Lock()


def render(figure: Figure, format: str) -> bytes:
    settings = {"font.family": _fonts(), "pdf.fonttype": "42", "text.parse_math": "false"}
    settings["lines.scale_dashes"] = "false"
    undated = {"pdf": {"CreationDate": None}}.get(format)
    # Matplotlib's settings are global, and several users may download at once.
    with _settings_lock, mpl.rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        sheet = _sheet(figure)
        width, height = sheet.get_size_inches()
        dpi = min(_DPI, math.sqrt(_MAX_PIXELS / width / height), _MAX_SIDE / max(width, height))
        file = io.BytesIO()
        sheet.savefig(file, format=format, dpi=dpi, metadata=undated)
    return file.getvalue()


@cache
def _fonts() -> list[str]:
    installed = set(fontManager.get_font_names())
    return [font for font in (*_FONTS, *_OTHER_SCRIPTS) if font in installed] + ["sans-serif"]


def _sheet(figure: Figure) -> matplotlib.figure.Figure:
    left, top, width, height = figure.bounds
    sheet = matplotlib.figure.Figure(figsize=(width / 72, height / 72))
    axes = sheet.add_axes((0, 0, 1, 1), xlim=(left, left + width), ylim=(top + height, top))
    axes.set_axis_off()
    patches = []
    for thing, shapes in figure.layers:
        alpha = 0.45 if thing.tone == "faded" else 1
        for shape in shapes:
            if isinstance(shape, Text):
                font: dict[str, Any] = {"size": shape.size, "weight": 700 if shape.bold else 400}
                axes.text(*shape.place, shape.text, color=shape.colour, ha="center", **font)
            else:
                patches.append(_patch(shape))
                patches[-1].set_alpha(alpha)
    axes.add_collection(PatchCollection(patches, match_original=True), autolim=False)
    return sheet


def _patch(shape: Box | Curve | Arrowhead) -> Patch:
    if isinstance(shape, Arrowhead):
        return Polygon(shape.corners, color=shape.colour, linewidth=0)
    if isinstance(shape, Curve):
        curve = Path(shape.route, [Path.MOVETO] + [Path.CURVE4] * (len(shape.route) - 1))
        return PathPatch(curve, fill=False, **_stroke(shape.stroke))
    (x, y), (width, height) = shape.centre, shape.size
    return FancyBboxPatch(
        (x - width / 2, y - height / 2),
        width,
        height,
        boxstyle="round,pad=0,rounding_size=8",
        facecolor=shape.fill,
        **_stroke(shape.stroke),
    )


def _stroke(stroke: Stroke) -> dict[str, Any]:
    style = (0, stroke.dashes) if stroke.dashes else "-"
    return {"edgecolor": stroke.colour, "linewidth": stroke.width, "linestyle": style}
