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
    """The method `best` always reaches this many clusters. Unless `proven`, it may reach fewer."""
    proven: bool
    allowed_pairs: int
    """The pairs of variables that no constraint keeps out of one cluster."""
    all_pairs: int


def smallest_k(graph: Graph, constraints: Constraints | None) -> SmallestK:
    problem = Problem(graph, constraints)
    needed = len(strangers(problem))
    found = cluster_count(pack(problem, needed))
    pairs = comb(len(graph.nodes), 2)
    return SmallestK(found, found == needed, pairs - int(problem.rules.conflicts.sum()) // 2, pairs)
