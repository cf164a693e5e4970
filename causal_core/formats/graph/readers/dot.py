"""Graphviz's DOT, with the conventions of Tetrad, causal-learn and DoWhy."""

import re

from causal_core.formats.graph.boxes import Box
from causal_core.formats.graph.draft import DIRECTED, UNDIRECTED, Draft, Ends, Mark
from causal_core.formats.graph.readers.statements import Attributes, StatementReader, grammar
from causal_core.formats.text import resolve_entities, without_tags

_DRAWN_ENDS = {
    "forward": (False, True),
    "back": (True, False),
    "both": (True, True),
    "none": (False, False),
}
_SHAPES = {"none": Mark.TAIL, "odot": Mark.CIRCLE}


def read_dot(text: str) -> Draft:
    return _DotReader(text).read()


class _DotReader(StatementReader):
    pattern = grammar(r'"(?:[^"\\]++|\\.)*+"')
    keywords = ("graph", "node", "edge")

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.subgraphs: dict[str | int, tuple[dict[str, None], Attributes]] = {}

    def read(self) -> Draft:
        draft = super().read()
        # DiagrammeR writes '@@1' for a label that is given below the graph.
        below = self.tokens.text[draft.end :] if draft.end else ""
        notes = dict(re.findall(r"""(?m)^[ \t]*+\[(\d++)\]: *+["']([^"']*+)["'] *+$""", below))
        for name, label in list(draft.labels.items()):
            if reference := re.fullmatch(r"@@(\d++)(?:-\d++)?", label):
                draft.labels[name] = _shown(notes.get(reference[1], ""), name, line_break=" ")
        for key, (members, attributes) in self.subgraphs.items():
            title = _box_title(key if isinstance(key, str) else "", attributes)
            if title is not None:
                draft.boxes.append(Box(title, members))
        return draft

    def enclose(self, name: str, members: list[str], attributes: Attributes) -> None:
        # A subgraph may be opened again under the same name.
        known, settings = self.subgraphs.setdefault(name or len(self.subgraphs), ({}, {}))
        known |= dict.fromkeys(members)
        settings |= attributes

    def unquote(self, inside: str) -> str:
        if "\\" not in inside:
            return inside
        return re.sub(r"(?s)\\(.)", lambda m: {'"': '"', "\n": ""}.get(m[1], m[0]), inside)

    def connect(
        self, left: list[str], right: list[str], ends: Ends, own: Attributes, default: Attributes
    ) -> None:
        if own or default:
            attributes = default | own
            edge = f"{left[0]} -> {right[0]}" if left and right else ""
            if "invis" in attributes.get("style", ""):
                self.draft.remark("Left out invisible edges, which only steer layout: {}.", edge)
                return
            if ends in (DIRECTED, UNDIRECTED):
                ends = self._drawn_ends(ends, attributes, own, edge)
        self.draft.link_all(left, right, ends)

    def _drawn_ends(self, ends: Ends, attributes: Attributes, own: Attributes, edge: str) -> Ends:
        direction = attributes.get("dir", "").lower()
        if direction not in _DRAWN_ENDS:
            if direction:
                self.draft.remark("Ignored the unknown direction {}.", f"dir={direction}")
            direction = "forward" if ends == DIRECTED else "none"
            if ends == DIRECTED and own.get("arrowtail", "none") != "none":
                direction = "both"
                self.draft.remark("Followed the arrowtail of {}, though dir=both is missing.", edge)
        tail, head = (
            _SHAPES.get(attributes.get(key, "").lower(), Mark.ARROW) if drawn else Mark.TAIL
            for key, drawn in zip(("arrowtail", "arrowhead"), _DRAWN_ENDS[direction], strict=True)
        )
        return tail, head

    def describe(self, name: str, attributes: Attributes) -> None:
        draft = self.draft
        if tooltip := attributes.get("tooltip"):
            draft.descriptions[name] = _shown(tooltip, name, line_break="\n")
        for key, value in attributes.items():
            if key != "group":  # In DOT it only straightens edges.
                draft.attribute(name, key, value)
        if re.search("dashed|dotted", attributes.get("style", "")):
            draft.dashed.add(name)
        if position := attributes.get("pos"):
            x, y, *_ = (*position.rstrip("! ").split(","), "")
            draft.place(name, x, y, upward=True)
        label = "" if attributes.get("label") == "\\N" else _label(attributes, name)
        if label and label != name:
            draft.labels[name] = label
            draft.note("Variables that have a label are named by it, not by their id.")


def _box_title(name: str, attributes: Attributes) -> str | None:
    """None for a subgraph that only steers the layout. Its id names a cluster without a label."""
    label = _label(attributes, name)
    drawn = name.lower().startswith("cluster") or attributes.get("cluster", "").lower() == "true"
    style = attributes.get("style", "")
    colour = attributes.get("pencolor") or attributes.get("color", "")
    borderless = "0" in (attributes.get("peripheries"), attributes.get("penwidth")) or (
        colour.lower() in ("none", "white", "transparent", "invis", "#ffffff")
    )
    unseen = borderless and "filled" not in style and "bgcolor" not in attributes
    if "invis" in style or (not label.strip() and (unseen or not drawn)):
        return None
    word = re.sub(r"(?i)^cluster[\W_]*+", "", name).replace("_", " ")
    return label or (word if re.search(r"[^\W\d]{2}", word) else "")


def _label(attributes: Attributes, name: str) -> str:
    label = attributes.get("label", "")
    if attributes.get("label is html"):
        return resolve_entities(without_tags(label))
    return _shown(label, name, line_break=" ")


def _shown(text: str, name: str, *, line_break: str) -> str:
    """A label as Graphviz would show it."""
    escapes = {"N": name} | dict.fromkeys("nlr", line_break)
    plain = re.sub(r"(?s)\\(.)", lambda match: escapes.get(match[1], match[1]), text)
    return resolve_entities(" ".join(plain.split()) if line_break == " " else plain)
