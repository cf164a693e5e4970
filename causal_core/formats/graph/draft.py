"""A graph while a reader collects it, with what the reader had to assume."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable
from enum import Enum
from itertools import product

from causal_core.errors import FormatError, LimitError
from causal_core.formats.graph.boxes import Box, group_title, groups_of_boxes
from causal_core.formats.graph.sizes import MAX_REPEATS
from causal_core.formats.text import quoted
from causal_core.graph import MAX_EDGES, MAX_VARIABLES, ROLES, Edge, Graph, Position, check_size
from causal_core.wording import count

MAX_NAME_LENGTH = 1_000
MAX_NESTING = 50


class Mark(Enum):
    """One end of an edge. A circle says that the end may be either of the others."""

    TAIL = "-"
    ARROW = ">"
    CIRCLE = "o"


Ends = tuple[Mark, Mark]
DIRECTED: Ends = (Mark.TAIL, Mark.ARROW)
REVERSED: Ends = (Mark.ARROW, Mark.TAIL)
BIDIRECTED: Ends = (Mark.ARROW, Mark.ARROW)
UNDIRECTED: Ends = (Mark.TAIL, Mark.TAIL)
KINDS = {"directed": DIRECTED, "bidirected": BIDIRECTED, "undirected": UNDIRECTED}

_ROLE_WORDS = {role: role for role in ROLES} | {"treatment": "exposure", "unobserved": "latent"}
_DOWHY_LATENT = re.compile(r"(?i)unobserved[ _]?confounders?")
_SAYS_LATENT = re.compile(r"(?i)unobserv|unmeasur|(?:latent|hidden|unknown)[ _]?confound")
_NO = ("no", "false", "0")


def ends_of(arrow: str) -> Ends:
    """The marks of an arrow such as '->', '<-->', 'o->' or '@-@'."""
    marks = {"<": Mark.ARROW, ">": Mark.ARROW, "o": Mark.CIRCLE, "@": Mark.CIRCLE}
    return marks.get(arrow[0], Mark.TAIL), marks.get(arrow[-1], Mark.TAIL)


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise LimitError(f"The file is nested more than {MAX_NESTING} levels deep, the limit.")


class Draft:
    """Nodes are held under the file's ids. `labels` replace them at the end where they can."""

    def __init__(self) -> None:
        self.nodes: dict[str, None] = {}
        self.labels: dict[str, str] = {}
        self.positions: dict[str, Position] = {}
        self.descriptions: dict[str, str] = {}
        self.group_of: dict[str, str] = {}
        self.boxes: list[Box] = []
        self.dashed: set[str] = set()
        self.roles: dict[str, list[str]] = {role: [] for role in ROLES}
        self.edges: dict[Edge, None] = {}
        self.bidirected: dict[Edge, None] = {}
        self.undirected: dict[Edge, None] = {}
        # Where the graph ends, if the text goes on.
        self.end: int | None = None
        self._circled: dict[Edge, str] = {}
        self._notes: dict[str, None] = {}
        self._remarks: dict[str, dict[str, None]] = {}
        self._links = 0

    def node(self, name: str) -> str:
        if name not in self.nodes:
            if not name:
                raise FormatError("A variable has an empty name. Name it or delete it.")
            _check_name(name)
            self.nodes[name] = None
            if len(self.nodes) > MAX_VARIABLES:
                check_size(len(self.nodes), 0)
        return name

    def link(self, one: str, other: str, ends: Ends = DIRECTED) -> None:
        self.node(one)
        self.node(other)
        if ends == DIRECTED:
            self.edges[one, other] = None
        elif ends == REVERSED:
            self.edges[other, one] = None
        elif one == other:
            self.remark("Dropped the undirected or two-headed loop at {}.", one)
        else:
            if Mark.CIRCLE in ends:
                if ends[0] is Mark.ARROW:
                    one, other, ends = other, one, (ends[1], ends[0])
                self._circled[one, other] = f"{ends[0].value}-{ends[1].value}"
            pairs = self.bidirected if ends == BIDIRECTED else self.undirected
            if (other, one) not in pairs:
                pairs[one, other] = None
        self._links += 1
        if self._links > MAX_EDGES:
            check_size(0, len(self.edges) + len(self.bidirected) + len(self.undirected))
            check_size(0, self._links // MAX_REPEATS)  # Repeats take time too.

    def link_all(self, left: Collection[str], right: Collection[str], ends: Ends) -> None:
        check_size(0, len(left) * len(right))
        for one, other in product(left, right):
            self.link(one, other, ends)

    def remove(self, names: Collection[str]) -> None:
        gone = set(names)
        for held in (self.nodes, self.positions, self.descriptions, self.group_of):
            for name in gone:
                held.pop(name, None)
        for pairs in (self.edges, self.bidirected, self.undirected, self._circled):
            for pair in [pair for pair in pairs if not gone.isdisjoint(pair)]:
                del pairs[pair]
        self.roles = {role: [n for n in held if n not in gone] for role, held in self.roles.items()}

    def give_roles(self, name: str, words: str) -> bool:
        """Give the roles that `words` name, and say whether they name any."""
        found = [_ROLE_WORDS.get(word) for word in words.lower().replace(",", " ").split()]
        for role in filter(None, found):
            self.roles[role].append(name)
        return any(found)

    def attribute(self, name: str, key: str, value: str) -> None:
        """The node attributes that DOT, GML and GraphML files share."""
        denied = value.strip().lower() in _NO
        if key == "observed" and denied:
            self.give_roles(name, "latent")
        elif key in _ROLE_WORDS and not denied:
            self.give_roles(name, key)
        elif key == "role":
            self.give_roles(name, value)
        elif key == "description":
            self.descriptions[name] = value
        elif key == "group":
            self.put_in_group(name, value)

    def put_in_group(self, name: str, title: str) -> None:
        title = group_title(title)
        if title and self.group_of.setdefault(name, title) != title:
            self.remark("Listed in several groups, and kept in the first: {}.", name)

    def place(self, name: str, x: str, y: str, *, upward: bool = False) -> None:
        try:
            position = float(x), (0.0 - float(y) if upward else float(y))
        except ValueError:
            position = math.nan, math.nan
        if all(map(math.isfinite, position)):
            self.positions[name] = position
        else:
            self.remark("Ignored the position of {}, which is not a pair of numbers.", name)

    def note(self, *sentences: str) -> None:
        self._notes.update(dict.fromkeys(sentences))

    def remark(self, sentence: str, subject: str) -> None:
        """One note for many subjects, which are listed in place of the sentence's {}."""
        self._remarks.setdefault(sentence, {})[subject] = None

    def unlinked(self) -> list[str]:
        pairs = (*self.edges, *self.bidirected, *self.undirected)
        linked = {name for pair in pairs for name in pair}
        return [name for name in self.nodes if name not in linked]

    def finish(self) -> tuple[Graph, tuple[str, ...]]:
        """The graph, and every assumption as a sentence."""
        name = self._names()
        self._find_latents(name)

        def named(pairs: Iterable[Edge]) -> list[Edge]:
            return [(name[one], name[other]) for one, other in pairs]

        graph = Graph(
            named(self.edges),
            nodes=name.values(),
            bidirected=named(self.bidirected),
            undirected=named(self.undirected),
            positions={name[node]: place for node, place in self.positions.items()},
            descriptions={name[node]: text for node, text in self.descriptions.items()},
            groups=self._groups(name),
            **{role: [name[node] for node in nodes] for role, nodes in self.roles.items()},
        )
        if self._circled:
            circled = (f"{name[a]} {mark} {name[b]}" for (a, b), mark in self._circled.items())
            self.note(
                f"{count(len(self._circled), 'edge')} with a circle mark became undirected: "
                f"{quoted(circled)}. A circle leaves open whether the link is a cause or a "
                "hidden common cause, so decide each yourself; “a o-> b” rules out only b -> a."
            )
        remarks = (text.format(quoted(subjects)) for text, subjects in self._remarks.items())
        return graph, (*self._notes, *remarks)

    def _find_latents(self, names: dict[str, str]) -> None:
        """Only DoWhy's own words give the role. Other signs of it are pointed out."""
        marked = set(self.roles["latent"])
        boxed = {n for box in self.boxes if _SAYS_LATENT.search(box.title) for n in box.members}
        for node in (node for node in self.nodes if node not in marked):
            texts = (node, self.labels.get(node, ""), self.descriptions.get(node, ""))
            if any(map(_DOWHY_LATENT.fullmatch, texts)):
                self.roles["latent"].append(node)
                self.remark("Took {} as unmeasured, as DoWhy does.", names[node])
            elif node in self.dashed or node in boxed or any(map(_SAYS_LATENT.search, texts)):
                self.remark(
                    "Named or drawn as if unmeasured, but not marked so: {}. Mark each variable "
                    "that you have no data on, or you may be advised to adjust for it.",
                    names[node],
                )

    def _groups(self, names: dict[str, str]) -> dict[str, list[str]]:
        boxed, notes = groups_of_boxes(self.boxes, names)
        self.note(*notes)
        groups: dict[str, list[str]] = {}
        for node, title in (boxed | self.group_of).items():
            groups.setdefault(title, []).append(names[node])
        return groups

    def _names(self) -> dict[str, str]:
        """Labels where they tell the nodes apart, so that two nodes never become one."""
        names = {node: self.labels.get(node) or node for node in self.nodes}
        uses = Counter(names.values())
        holder = {label: node for node, label in names.items()}
        clashing = [node for node, label in names.items() if uses[label] > 1]
        while clashing:
            node = clashing.pop()
            if names[node] != node:
                self.remark(
                    "Several variables are labelled {}, so they keep their ids as names.",
                    names[node],
                )
                self.descriptions.setdefault(node, names[node])
                names[node] = node
                clashing += [holder[node]] if node in holder else []
        for name in names.values():
            _check_name(name)
        return names


def _check_name(name: str) -> None:
    if len(name) > MAX_NAME_LENGTH:
        raise LimitError(
            f"The name {quoted([name])} is longer than {MAX_NAME_LENGTH:,} characters, the limit."
        )
