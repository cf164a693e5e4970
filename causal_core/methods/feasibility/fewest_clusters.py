"""How far the constraints let a graph fold, quickly enough to follow a slider."""

from dataclasses import dataclass
from math import comb

from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.feasibility.lower_bound import strangers
from causal_core.methods.feasibility.packing import pack
from causal_core.methods.problem import Problem, cluster_count


@dataclass(frozen=True)
class SmallestK:
    k: int
    """The search always reaches this many clusters. Unless `proven`, it may reach fewer."""
    proven: bool
    allowed_pairs: int
    """The pairs of variables that no constraint keeps out of one cluster."""
    all_pairs: int

    @classmethod
    def of(cls, problem: Problem, found: int, needed: int) -> "SmallestK":
        pairs = comb(len(problem.names), 2)
        return cls(found, found == needed, pairs - int(problem.rules.conflicts.sum()) // 2, pairs)


def smallest_k(graph: Graph, constraints: Constraints | None) -> SmallestK:
    return fewest_for(Problem(graph, constraints))


def fewest_for(problem: Problem) -> SmallestK:
    needed = len(strangers(problem))
    return SmallestK.of(problem, cluster_count(pack(problem, needed)), needed)
