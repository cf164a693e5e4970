"""Random errors in a graph's edges that leave it acyclic."""

import random
from collections.abc import Sequence
from typing import Literal, get_args

from causal_core.bitgraph import closure, indices
from causal_core.experiments.edge_edits import EdgeEdit
from causal_core.graph import Graph
from causal_core.progress import Progress, silent

ErrorKind = Literal["missing", "extra", "reversed"]
ERROR_KINDS: tuple[ErrorKind, ...] = get_args(ErrorKind)


def random_errors(
    graph: Graph,
    rate: float,
    kinds: Sequence[ErrorKind],
    rng: random.Random,
    *,
    progress: Progress = silent,
) -> list[EdgeEdit]:
    """On average `rate` errors an edge, each of a random kind and on a pair of its own.

    There are fewer only if the graph has no room for more. Bidirected edges can only go missing.
    """
    # Rounding at random keeps a low rate from meaning no error at all on a small graph.
    wanted = int(rate * graph.edge_count + rng.random())
    flaws = _Flaws(graph, rng)
    makers = {"missing": flaws.drop, "extra": flaws.invent, "reversed": flaws.turn}
    open_kinds = list(kinds)
    edits: list[EdgeEdit] = []
    while len(edits) < wanted and open_kinds:
        progress(len(edits) / wanted, "Making errors")
        kind = rng.choice(open_kinds)
        if edit := makers[kind]():
            edits.append(edit)
        else:
            open_kinds.remove(kind)
    return edits


class _Flaws:
    """Each method makes one more error, or gives None if it cannot."""

    def __init__(self, graph: Graph, rng: random.Random) -> None:
        bits = graph.bits
        self._names, self._index, self._rng = bits.names, bits.index, rng
        self._children = list(bits.children)
        self._strangers = [
            bits.everything & ~(1 << own | bits.parents[own] | bits.children[own])
            for own in range(len(bits.names))
        ]
        self._intact = [(edge, False) for edge in graph.edges]
        self._intact += [(edge, True) for edge in graph.bidirected]

    def drop(self) -> EdgeEdit | None:
        if not self._intact:
            return None
        (source, target), bidirected = self._intact.pop(self._rng.randrange(len(self._intact)))
        if not bidirected:
            self._children[self._index[source]] ^= 1 << self._index[target]
        return EdgeEdit("delete", source, target, bidirected)

    def invent(self) -> EdgeEdit | None:
        weights = [mask.bit_count() for mask in self._strangers]
        if not any(weights):
            return None
        (source,) = self._rng.choices(range(len(weights)), weights)
        target = self._rng.choice(list(indices(self._strangers[source])))
        if closure(self._children, 1 << target) >> source & 1:
            source, target = target, source
        self._strangers[source] ^= 1 << target
        self._strangers[target] ^= 1 << source
        self._children[source] |= 1 << target
        return EdgeEdit("add", self._names[source], self._names[target])

    def turn(self) -> EdgeEdit | None:
        intact = self._intact
        for place in range(len(intact)):
            # A shuffle that goes only as far as the first edge that can be turned.
            drawn = self._rng.randrange(place, len(intact))
            intact[place], intact[drawn] = intact[drawn], intact[place]
            edge, bidirected = intact[place]
            source, target = self._index[edge[0]], self._index[edge[1]]
            others = self._children[source] & ~(1 << target)
            if not bidirected and not closure(self._children, others) >> target & 1:
                self._children[source] = others
                self._children[target] |= 1 << source
                del intact[place]
                return EdgeEdit("reverse", *edge)
        return None
