"""What GML and GraphML share: nodes declared by id, and edges that refer to them."""

from collections.abc import Callable, Mapping

from causal_core.errors import FormatError
from causal_core.formats.graph.boxes import Box
from causal_core.formats.graph.draft import BIDIRECTED, KINDS, MAX_NESTING, Draft, Ends, Mark
from causal_core.formats.text import quoted
from causal_core.graph import MAX_EDGES, check_size

# Marks a latent that stands for one bidirected edge, for tools that have no such edges.
STAND_IN = "bidirected"


def drawn_ends(source: str | None, target: str | None) -> Ends:
    """The marks of yEd's arrow shapes."""

    def mark(shape: str | None) -> Mark:
        if shape is None or shape == "none":
            return Mark.TAIL
        return Mark.CIRCLE if "circle" in shape else Mark.ARROW

    return mark(source), mark(target)


class Records:
    """Give it every node before the first edge. `line` turns a record's place into its line."""

    def __init__(self, line: Callable[[int], int]) -> None:
        self.line = line
        self._groups: dict[str, str] = {}
        self._parents: dict[str, str] = {}
        self._draft = Draft()
        self._stand_ins: dict[str, list[str]] = {}
        self._edges = 0

    def count_edge(self) -> None:
        """An edge without a direction takes two records."""
        self._edges += 1
        check_size(0, self._edges // 2)

    def group(self, node: str, values: Mapping[str, str]) -> None:
        """A node that is a box round others, which name it as their “gid”."""
        self._groups[node] = values.get("label") or values.get("name") or ""
        self._parents[node] = values.get("gid", "")

    def node(self, node: str, values: Mapping[str, str], place: int) -> None:
        draft = self._draft
        if node in draft.nodes:
            if draft.labels.get(node) == (values.get("label") or values.get("name")):
                return
            raise FormatError(f"two nodes have the id {quoted([node])}.", line=self.line(place))
        if values.get("kind") == STAND_IN:
            self._stand_ins[node] = []
            if len(self._stand_ins) > MAX_EDGES:
                check_size(0, len(self._stand_ins))
            return
        draft.node(node)
        self._parents[node] = values.get("gid", "")
        if label := values.get("label") or values.get("name"):
            draft.labels[node] = label
        for key, value in values.items():
            draft.attribute(node, key, value)
        if "x" in values and "y" in values:
            draft.place(node, values["x"], values["y"])

    def edge(self, values: Mapping[str, str], ends: Ends, place: int) -> None:
        source, target = values.get("source"), values.get("target")
        if source is None or target is None:
            raise FormatError(
                "expected a source and a target for this edge.", line=self.line(place)
            )
        for end in (target,) if source in self._stand_ins else (source, target):
            if end not in self._draft.nodes:
                what = "a group, not a variable" if end in self._groups else "not the id of a node"
                raise FormatError(
                    f"this edge ends at {quoted([end])}, which is {what}.", line=self.line(place)
                )
        if source in self._stand_ins:
            self._stand_ins[source].append(target)
        else:
            kind = values.get("kind") or values.get("type") or ""
            self._draft.link(source, target, KINDS.get(kind.lower(), ends))

    def finish(self) -> Draft:
        for node, children in self._stand_ins.items():
            if len(children) != 2:
                raise FormatError(
                    f"The node {quoted([node])} stands for a bidirected edge, "
                    f"so it needs two edges, not {len(children)}."
                )
            self._draft.link(children[0], children[1], BIDIRECTED)
        self._draft.boxes = self._boxes()
        return self._draft

    def _boxes(self) -> list[Box]:
        members: dict[str, dict[str, None]] = {}
        heights: dict[str, int] = {}
        for node in self._draft.nodes:
            box = self._parents[node]
            for height in range(MAX_NESTING):
                if box not in self._groups:
                    break
                members.setdefault(box, {})[node] = None
                heights[box] = max(height, heights.get(box, 0))
                box = self._parents[box]
        inner_first = sorted(members, key=heights.__getitem__)
        return [Box(self._groups[box], members[box]) for box in inner_first]
