"""What is known of a script's values, and the graphs among them."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from causal_core.errors import FormatError
from causal_core.formats.graph.detection import marked_format
from causal_core.formats.graph.draft import Draft, Ends
from causal_core.formats.text import quoted

Step = Callable[[Draft], object]
LOOP, CONDITION, FUNCTION = "in a loop", "under a condition", "in a function"
BRACKETED = ("dot", "dagitty", "gml")
COMPUTED = "from values that it works out"
# The name of a function or a method that edits a graph, in any library.
CHANGES_EDGES = re.compile(
    r"(?i)(?:add|remove|delete|del|drop|erase|reverse|rev|orient|contract|bind)[._]?"
    r"(?:[a-z]{1,12}?[._]?)?(?:edge|arc|arrow|node|vert|path|cycle)(?!.*(?:attr|aes))"
)
CHANGED_LATER = (
    "The code goes on to change this graph in a way that was not followed. What you see is the "
    "graph before that change."
)


@dataclass(eq=False)
class Scope:
    """A stretch of code that runs as one. `cause` says why it may not run just once."""

    cause: str = ""


@dataclass(eq=False)
class Model:
    """A graph as the code has it so far: how it starts, and what is then done to it."""

    line: int
    kind: str
    scope: Scope
    start: Callable[[], Draft] = Draft
    steps: list[Step] = field(default_factory=list)
    name: str = ""
    counts: bool = True
    sure: bool = True
    # Why its edges cannot be known, and the line that shows it.
    doubt: tuple[str, int] | None = None
    # igraph's later calls refer to edges by their number.
    numbered_edges: list[tuple[str, str]] = field(default_factory=list)


@dataclass(frozen=True)
class Unknown:
    """A value that only running the code would give. It may be `model`, or be made from it."""

    cause: str = COMPUTED
    model: Model | None = None


@dataclass(frozen=True)
class Text:
    value: str
    line: int
    model: Model | None = None

    @property
    def is_closed(self) -> bool:
        """Whether it is a whole graph, to which nothing more can be added."""
        kind = self.model.kind if self.model else ""
        left, right = ("[", "]") if kind == "gml" else ("{", "}")
        return kind in BRACKETED and self.value.count(left) == self.value.count(right) > 0


@dataclass(eq=False)
class Items:
    """A list, a vector or a dictionary. With a `doubt`, it may hold more than `values`."""

    values: "list[Value]"
    scope: Scope
    keys: list[str] = field(default_factory=list)
    doubt: str = ""
    model: Model | None = None

    def get(self, key: str) -> "Value":
        found = (value for name, value in zip(self.keys, self.values, strict=False) if name == key)
        return Unknown() if self.doubt else next(found, Unknown())


@dataclass(frozen=True)
class Version:
    """A model after its first `steps`. R copies a graph where Python shares it."""

    model: Model
    steps: int = 0


Value = Text | int | float | Items | Version | Unknown | None


def model_of(value: Value) -> Model | None:
    return value.model if isinstance(value, Text | Items | Version | Unknown) else None


def cause_of(*values: Value) -> str:
    """Why one of these values is not known."""
    for value in values:
        if isinstance(value, Unknown) and value.cause != COMPUTED:
            return value.cause
        if isinstance(value, Items) and value.doubt:
            return value.doubt
    return COMPUTED


def name_of(value: Value) -> str | None:
    if isinstance(value, Text):
        return value.value
    return str(value) if isinstance(value, int | float) else None


def names_of(value: Value) -> list[str] | None:
    """One name or a flat list of them, if all are known."""
    if value is None:
        return []
    if isinstance(value, Items) and value.doubt:
        return None
    names = [name_of(item) for item in (value.values if isinstance(value, Items) else [value])]
    return None if None in names else [name for name in names if name is not None]


def string_format(string: str) -> str | None:
    """The format of a string that shows, with no help from the code, that it is a graph."""
    if not re.search(r"[{\[~\n]|--", string[:2000]):
        return None
    kind = "tetrad" if string.lstrip().startswith("Graph Nodes:") else marked_format(string)
    if kind == "bnlearn":
        parents = {
            p for listed in re.findall(r"\|([^\[\]|]++)\]", string) for p in listed.split(":")
        }
        return kind if parents and parents & set(re.findall(r"\[([^\[\]|]++)", string)) else None
    sign = {
        "dot": r"\{",
        "dagitty": r"\{",
        "gml": r"directed|node|\[\s*+\Z",
        "graphml": "<graphml",
        "mermaid": r"--|==|\A\s*+\w++ [A-Z]{2}\b",
        "old-dagitty": "@",
        "formulas": "~",
        "tetrad": "Edges",
        "causalfusion": "<EDGES>",
        "bif": "probability",
    }.get(kind or "")
    return kind if sign and re.search(sign, string) else None


def linking(pairs: Iterable[Sequence[str]], ends: Ends) -> Step:
    def step(draft: Draft) -> None:
        for pair in pairs:
            draft.link(pair[0], pair[1], ends)

    return step


def unlinking(pairs: Iterable[Sequence[str]]) -> Step:
    def step(draft: Draft) -> None:
        for one, other, *_ in pairs:
            draft.edges.pop((one, other), None)
            draft.undirected.pop((one, other), None)
            draft.undirected.pop((other, one), None)

    return step


def noting(sentence: str) -> Step:
    return lambda draft: draft.note(sentence)


def setting_role(
    role: str, names: list[str], *, keep: bool = False, line: int | None = None
) -> Step:
    """A name that the graph lacks is an error on `line` if that is given, and else a note."""

    def step(draft: Draft) -> None:
        ids = {label: node for node, label in draft.labels.items()} | {n: n for n in draft.nodes}
        if strangers := [name for name in names if name not in ids]:
            problem = f"the {role} {quoted(strangers)} is not a variable of the graph."
            if line is not None:
                raise FormatError(problem, line=line)
            draft.note(f"Left out a role, since {problem}")
        known = [ids[name] for name in names if name in ids]
        draft.roles[role] = [*draft.roles[role], *known] if keep else known

    return step


def leaving_out(role: str, cause: str) -> Step:
    def step(draft: Draft) -> None:
        draft.roles[role] = []
        draft.note(
            f"The code sets the role “{role}” {cause}, so it cannot be known and was left out. "
            "Set it yourself."
        )

    return step
