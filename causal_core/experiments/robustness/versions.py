"""Where a second version of a graph disagrees, by cluster first and then by edge."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from causal_core.bitgraph import neighbours
from causal_core.errors import InputError
from causal_core.experiments.edge_edits import Table
from causal_core.experiments.robustness import sentences
from causal_core.formats.text import match_names
from causal_core.graph import Edge, Graph
from causal_core.summary import Summary
from causal_core.wording import listing

Mark = Literal["→", "←", "↔", "—"]
Status = Literal["opposite", "only second", "only first", "details", "inside"]
"""From the gravest to the mildest. The last two leave the summary as it is."""
_MIRRORED: Mapping[Mark, Mark] = {"→": "←", "←": "→", "↔": "↔", "—": "—"}
_Marks = dict[Edge, set[Mark]]


@dataclass(frozen=True)
class Difference:
    """How each version joins two variables, read from `pair[0]` to `pair[1]`."""

    pair: Edge
    first: frozenset[Mark]
    second: frozenset[Mark]
    note: str = ""

    def spelled(self, marks: frozenset[Mark]) -> str:
        one, other = self.pair
        edges = (f"{other} → {one}" if m == "←" else f"{one} {m} {other}" for m in sorted(marks))
        return " and ".join(edges) or "no edge"


@dataclass(frozen=True)
class Disagreement:
    clusters: tuple[int, int]
    """The lower index first, or the same one twice."""
    status: Status
    gained: frozenset[Mark]
    lost: frozenset[Mark]
    """The summary edges that the second version would add and remove."""
    differences: tuple[Difference, ...]

    @property
    def visible(self) -> bool:
        return bool(self.gained or self.lost)

    def place(self, names: Sequence[str]) -> str:
        one, other = self.clusters
        return f"inside {names[one]}" if one == other else f"{names[one]} and {names[other]}"


@dataclass(frozen=True)
class Versions:
    """Only the variables that both versions have are compared."""

    matches: Mapping[str, str]
    """For each shared variable, its name in the second version."""
    only_first: tuple[str, ...]
    only_second: tuple[str, ...]
    agreed: int
    """Pairs of variables that both versions join, and in the same way."""
    disagreements: tuple[Disagreement, ...]
    notes: tuple[str, ...]

    @property
    def sentence(self) -> str:
        return sentences.versions(
            shared=len(self.matches),
            agreed=self.agreed,
            differing=sum(len(each.differences) for each in self.disagreements),
            visible=sum(each.visible for each in self.disagreements),
        )

    def table(self, names: Sequence[str]) -> Table:
        rows: Table = [("clusters", "disagreement", "first version", "second version", "note")]
        for each in self.disagreements:
            where = each.place(names), sentences.STATUS_WORDS[each.status]
            rows += [
                (*where, d.spelled(d.first), d.spelled(d.second), d.note) for d in each.differences
            ]
        absent = sentences.NOT_COMPARED
        rows += [("", absent, name, "", "") for name in self.only_first]
        return rows + [("", absent, "", name, "") for name in self.only_second]


def match_variables(first: Graph, second: Graph, same: Mapping[str, str]) -> dict[str, str]:
    """By name, whatever the case, spaces and underscores. `same` comes before that."""
    first.bits.mask(same)
    second.bits.mask(same.values())
    taken = set(same.values())
    if len(taken) < len(same):
        raise InputError("Two variables are matched to the same one of the second version.")
    found = match_names(
        (name for name in first.nodes if name not in same),
        (name for name in second.nodes if name not in taken),
    )
    return {**found, **same}


def compare_versions(
    summary: Summary, second: Graph, *, same: Mapping[str, str] | None = None
) -> Versions:
    """`second` may have other variables, cycles and undirected edges."""
    first = summary.graph
    matches = match_variables(first, second, same or {})
    if len(matches) < 2:
        raise InputError(
            "The two versions share fewer than two variables, so no edge can be compared. The "
            f"second has {listing(second.nodes, most=4)}. Say which names mean the same."
        )
    rank = {name: place for place, name in enumerate(n for c in summary.clusters for n in c)}
    back = {theirs: ours for ours, theirs in matches.items()}
    ours = _marks(first, {name: name for name in matches}, rank)
    theirs = _marks(second, back, rank)
    pairs = sorted({*ours, *theirs}, key=lambda pair: (rank[pair[0]], rank[pair[1]]))
    by_clusters: dict[tuple[int, int], list[Edge]] = defaultdict(list)
    for pair in pairs:
        by_clusters[summary.cluster_of(pair[0]), summary.cluster_of(pair[1])].append(pair)
    unshared = (
        first.bits.everything & ~first.bits.mask(matches),
        second.bits.everything & ~second.bits.mask(back),
    )

    def difference(pair: Edge) -> Difference:
        mine, other = frozenset(ours.get(pair, ())), frozenset(theirs.get(pair, ()))
        note = "" if mine else _detour(first, pair, other, unshared[0], "first")
        if not other:
            named = matches[pair[0]], matches[pair[1]]
            note = _detour(second, named, mine, unshared[1], "second")
        return Difference(pair, mine, other, note)

    drawn: dict[tuple[int, int], set[Mark]] = defaultdict(set)
    for link in summary.edges:
        drawn[link].add("→")
    for link in summary.bidirected:
        drawn[link].add("↔")
    found = []
    for clusters, members in by_clusters.items():
        if differences := [difference(p) for p in members if ours.get(p) != theirs.get(p)]:
            mine, other = ({m for p in members for m in side.get(p, ())} for side in (ours, theirs))
            found.append(_disagreement(clusters, drawn[clusters], mine, other, differences))
    found.sort(key=lambda each: (get_args(Status).index(each.status), -len(each.differences)))
    return Versions(
        matches,
        first.bits.names_of(unshared[0]),
        second.bits.names_of(unshared[1]),
        len(pairs) - sum(len(each.differences) for each in found),
        tuple(found),
        tuple(_notes(second)),
    )


def _marks(graph: Graph, names: Mapping[str, str], rank: Mapping[str, int]) -> _Marks:
    marks: _Marks = {}
    kinds: dict[Mark, Sequence[Edge]] = {
        "→": graph.edges,
        "↔": graph.bidirected,
        "—": graph.undirected,
    }
    for mark, edges in kinds.items():
        for source, target in edges:
            if source != target and source in names and target in names:
                one, other = names[source], names[target]
                if rank[one] < rank[other]:
                    marks.setdefault((one, other), set()).add(mark)
                else:
                    marks.setdefault((other, one), set()).add(_MIRRORED[mark])
    return marks


def _disagreement(
    clusters: tuple[int, int],
    drawn: set[Mark],
    ours: set[Mark],
    theirs: set[Mark],
    differences: list[Difference],
) -> Disagreement:
    """`drawn` is what the summary shows, which may also rest on variables that are not shared."""
    if clusters[0] == clusters[1]:
        return Disagreement(clusters, "inside", frozenset(), frozenset(), tuple(differences))
    if "—" in theirs and "→" in drawn:
        # An edge without a direction does not contradict ours.
        theirs = theirs - {"—"} | {"→"}
    gained, lost = frozenset(theirs - drawn), frozenset(ours - theirs)
    status: Status = "only second" if gained else "only first" if lost else "details"
    if "←" in gained and "→" in drawn:
        status = "opposite"
    return Disagreement(clusters, status, gained, lost, tuple(differences))


def _detour(graph: Graph, pair: Edge, marks: frozenset[Mark], unshared: int, version: str) -> str:
    """Says so if a missing edge is there after all, through a variable that the other lacks."""
    bits = graph.bits
    one, other = (bits.mask([name]) for name in pair)
    steps = {
        "→": neighbours(bits.children, one) & neighbours(bits.parents, other),
        "←": neighbours(bits.parents, one) & neighbours(bits.children, other),
        "↔": neighbours(bits.parents, one) & neighbours(bits.parents, other),
    }
    for mark, between in steps.items():
        if mark in marks and between & unshared:
            return sentences.detour(version, bits.names_of(between & unshared))
    return ""


def _notes(second: Graph) -> Iterator[str]:
    if second.cycle:
        yield sentences.second_has_cycle(second.cycle)
    if second.undirected:
        yield sentences.second_has_undirected(len(second.undirected))
