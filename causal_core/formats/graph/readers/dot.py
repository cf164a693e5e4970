"""Graphviz's DOT, with the conventions of Tetrad, causal-learn and DoWhy."""

import re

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
            draft.attribute(name, key, value)
        if position := attributes.get("pos"):
            x, y, *_ = (*position.rstrip("! ").split(","), "")
            draft.place(name, x, y, upward=True)
        label = attributes.get("label", "\\N")
        if label == "\\N":
            return
        if attributes.get("label is html"):
            label = resolve_entities(without_tags(label))
        else:
            label = _shown(label, name, line_break=" ")
        if label and label != name:
            draft.labels[name] = label
            draft.note("Variables that have a label are named by it, not by their id.")


def _shown(text: str, name: str, *, line_break: str) -> str:
    """A label as Graphviz would show it."""
    escapes = {"N": name} | dict.fromkeys("nlr", line_break)
    plain = re.sub(r"(?s)\\(.)", lambda match: escapes.get(match[1], match[1]), text)
    return resolve_entities(" ".join(plain.split()) if line_break == " " else plain)
