"""A question put to whole clusters, so that no answer rests on the order inside one."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from causal_core.bitgraph import BitGraph, closure, indices, neighbours
from causal_core.graph import Graph
from causal_core.merge import Cluster
from causal_core.methods.aims.sides import Side
from causal_core.question import Question


class ClusterQuestion:
    """Masks have a bit for each cluster.

    `held` variables are adjusted for in any case, like the graph's selected ones. A cluster with
    only some members held blocks no path, and opens those that collide in it.
    """

    def __init__(
        self,
        graph: Graph,
        clusters: Sequence[Cluster],
        question: Question,
        held: Iterable[str] = (),
    ) -> None:
        self.clusters, self.direct = clusters, question.direct
        self._owner = {name: at for at, cluster in enumerate(clusters) for name in cluster}
        self.bits = self._quotient(graph)
        self.treatment = self.holding(question.treatments)
        self.outcome = self.holding(question.outcomes)
        self.ends = self.treatment | self.outcome
        self.held = set(held)
        given = self.held | set(graph.selected).difference(question.treatments)
        self.touched = self.holding(given)
        self.free = [[name for name in cluster if name not in given] for cluster in clusters]
        self.fixed = sum(1 << at for at, names in enumerate(self.free) if not names)
        self.hidden = self.holding({*graph.latent, *question.unmeasured} - given)

    def holding(self, names: Iterable[str]) -> int:
        """The clusters that hold any of these variables."""
        return sum({1 << self._owner[name] for name in names})

    def _quotient(self, graph: Graph) -> BitGraph:
        parents, children, spouses = ([0] * len(self.clusters) for _ in range(3))
        kinds = (graph.edges, children, parents), (graph.bidirected, spouses, spouses)
        for edges, forwards, backwards in kinds:
            for source, target in edges:
                if (one := self._owner[source]) != (other := self._owner[target]):
                    forwards[one] |= 1 << other
                    backwards[other] |= 1 << one
        names = tuple(cluster[0] for cluster in self.clusters)
        return BitGraph(names, tuple(parents), tuple(children), tuple(spouses))

    @cached_property
    def causal(self) -> int:
        """The clusters on the paths that make up the effect, less the treatments."""
        bits, treatment = self.bits, self.treatment
        if self.direct:
            return neighbours(bits.children, treatment) & self.outcome
        leading = closure(bits.parents, self.outcome, avoiding=treatment)
        return bits.descendants(treatment) & leading & ~treatment

    @cached_property
    def forbidden(self) -> int:
        return self.bits.descendants(self.outcome if self.direct else self.causal)

    @cached_property
    def adjustable(self) -> int:
        return self.bits.everything & ~(self.forbidden | self.ends | self.hidden)

    def back_door_children(self, cluster: int) -> int:
        effect = self.outcome if self.direct else self.causal
        return self.bits.children[cluster] & ~(effect if self.treatment >> cluster & 1 else 0)

    def sides(self, adjusted: int) -> list[Side] | None:
        """Each cluster's side, or None unless adjusting for these and the held ones is valid."""
        bits, given = self.bits, adjusted | self.fixed
        barred = self.forbidden | self.outcome
        if (adjusted | self.touched) & barred or self.treatment & (barred | self.touched):
            return None
        within = bits.ancestors(self.ends | given | self.touched)
        near = fresh = self.treatment
        while fresh:
            reached = neighbours(bits.parents, fresh) & ~given | neighbours(bits.spouses, fresh)
            for cluster in indices(fresh & ~given):
                reached |= self.back_door_children(cluster)
            fresh = reached & within & ~near
            near |= fresh
        if near & barred:
            return None
        claims = (
            (self.treatment, Side.TREATMENT),
            (~within, Side.AFTER),
            (near & given, Side.HELD_NEAR),
            (near, Side.NEAR),
            (given, Side.HELD_FAR),
            (self.forbidden & self.outcome, Side.OUTCOME),
            (self.forbidden, Side.CAUSAL),
            (-1, Side.FAR),
        )
        return [next(s for mask, s in claims if mask >> at & 1) for at in range(len(self.free))]

    def adjustment(self, adjusted: int) -> set[str]:
        """The variables that one adjusts for, with these clusters."""
        return self.held.union(*(self.free[cluster] for cluster in indices(adjusted)))
