"""A picture as TikZ, with the places and routes that it has on the screen."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence

from causal_core import drawing
from causal_core.errors import InputError
from causal_core.graph import Graph, Position

# The screen's 15-point titles become 9 points.
_CM_PER_POINT = 0.62 * 2.54 / 72.27
# TeX cannot count beyond 575 cm.
MAX_SIDE_CM = 250
_HEAD = r"""% Needs \usepackage{tikz} and \usepackage[T1]{fontenc}. Put it in a figure with \input.
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%
\begin{tikzpicture}[>=stealth, semithick,
  every node/.style={scale=SCALE, align=center, inner sep=0pt},
  box/.style={draw=black!60, rounded corners=3pt, font=\fontsize{9}{10.5}\selectfont},
  details/.style={anchor=south, inner sep=3pt, font=\fontsize{7}{9}\selectfont},
  count/.style={fill=white, inner sep=1.5pt, font=\fontsize{7}{9}\selectfont},
  exposure/.style={very thick, draw=black}, outcome/.style={double, draw=black},
  latent/.style={dashed}, adjusted/.style={}, selected/.style={},
  directed/.style={->}, bidirected/.style={<->, dashed}, undirected/.style={-},
  added/.style={densely dotted, draw=magenta}]"""
_ESCAPES = {
    **{sign: f"\\{sign}" for sign in "&%$#_"},
    **{sign: f"{{{sign}}}" for sign in "[]*`"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "…": r"\dots{}",
    "−": "$-$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
    "₂": r"$_2$",
    "→": r"$\to$",
}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_PDFLATEX_LETTERS = re.compile(
    r"[ -~\xa0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e–—‘’“”„€]"
)


def write_tikz(graph: Graph) -> str:
    return scene_as_tikz(drawing.graph_scene(graph, groups=True))


def needs_unicode_tex(text: str) -> bool:
    """Whether pdfLaTeX would stop at one of its letters."""
    return bool(_PDFLATEX_LETTERS.sub("", _escaped(text)))


def scene_as_tikz(scene: "drawing.Scene") -> str:
    if (layout := drawing.lay_out(scene)) is None:
        raise InputError(
            f"A TikZ picture takes 1 to {drawing.MAX_NODES:,} variables and up to "
            f"{drawing.MAX_LINKS:,} edges that are not too tangled. Write the summary instead."
        )
    xs, ys = zip(*layout.places.values(), strict=True)
    left, top = min(xs), min(ys)
    scale = min(1, MAX_SIDE_CM / _CM_PER_POINT / max(max(xs) - left, max(ys) - top, 1))

    def at(point: Position) -> str:
        x, y = (
            round(d * _CM_PER_POINT * scale, 2) + 0.0 for d in (point[0] - left, top - point[1])
        )
        return f"({x:g},{y:g})"

    ids = {node.id: f"n{number}" for number, node in enumerate(scene.nodes, 1)}

    def anchor(node: str, point: Position) -> str:
        x, y = layout.places[node]
        return f"({ids[node]}.{round(math.degrees(math.atan2(y - point[1], point[0] - x))) % 360})"

    lines = [_HEAD.replace("SCALE", f"{scale:.3g}")]
    for node in scene.nodes:
        lines += _box(node, ids[node.id], at(layout.places[node.id]))
    for link in scene.links:
        route = layout.routes[link.key]
        source, target = link.key[:2]
        if math.dist(route[0], layout.places[source]) > math.dist(route[-1], layout.places[source]):
            source, target = (target, source) if link.kind != "directed" else (source, target)
        stops = [anchor(source, route[0]), *map(at, route[1:-1]), anchor(target, route[-1])]
        curves = (
            " .. controls {} and {} .. {}".format(*stops[n : n + 3])
            for n in range(1, len(stops), 3)
        )
        style = f"{link.kind}, added" if link.tone == "added" else link.kind
        lines.append(f"\\draw[{style}] {stops[0]}{''.join(curves)};")
    counted = (link for link in scene.links if link.key in layout.counts)
    lines += [f"\\node[count] at {at(layout.counts[a.key])} {{{a.count}}};" for a in counted]
    return "\n".join([*lines, "\\end{tikzpicture}}\n"])


def _box(node: "drawing.Node", name: str, place: str) -> Iterator[str]:
    label = drawing.label_of(node)
    details = [*label.details, *filter(None, [node.part])]
    styles = ["box", *node.roles]
    styles += (
        f"minimum {side}={size * _CM_PER_POINT:.2f}cm"
        for side, size in zip(("width", "height"), label.size, strict=True)
    )
    if node.colour:
        red, green, blue = (255 - (255 - part) // 4 for part in bytes.fromhex(node.colour[1:]))
        styles.append(f"fill={{rgb,255:red,{red};green,{green};blue,{blue}}}")
    # The details stand in a node of their own, below an empty line of their height.
    room = f"\\\\[{9 * len(details) - 10.5:g}pt]" if details else ""
    yield f"\\node[{', '.join(styles)}] ({name}) at {place} {{{_title(label.title)}{room}}};"
    if details:
        yield f"\\node[details] at ({name}.south) {{{_lines(details)}}};"


def _title(lines: Sequence[str]) -> str:
    """A break inside a word is written differently, so that the name is read back whole."""
    breaks = ["\\\\" if line.endswith(" ") else "\\\\[0pt]" for line in lines[:-1]]
    return "".join(
        _escaped(line.strip()) + end for line, end in zip(lines, [*breaks, ""], strict=True)
    )


def _lines(lines: Sequence[str]) -> str:
    return "\\\\".join(map(_escaped, lines))


def _escaped(text: str) -> str:
    def letter(sign: str) -> str:
        if sign in _GREEK:
            name = unicodedata.name(sign).split()[-1].replace("LAMDA", "LAMBDA")
            return f"$\\{name.capitalize() if sign.isupper() else name.lower()}$"
        return _ESCAPES.get(sign, sign if sign.isprintable() else " ")

    return re.sub(
        r"([-,'])(?=\1)", r"\1{}", "".join(map(letter, unicodedata.normalize("NFC", text)))
    )
