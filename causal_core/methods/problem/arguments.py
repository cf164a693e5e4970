"""Checks on what callers pass to the methods."""

from numbers import Integral

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.problem.encoding import Problem


def problem_of(graph: object, constraints: Constraints | None) -> Problem:
    if isinstance(graph, Graph):
        return Problem(graph, constraints)
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"Give a Graph or a networkx DiGraph, not {type(graph).__name__}. "
            "read_graph reads one from a file."
        )
    return Problem(Graph.from_networkx(graph), constraints)  # type: ignore[arg-type]


def whole_number(value: object, what: str, *, within: tuple[int, int] | None = None) -> int:
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    number = int(value) if isinstance(value, Integral) else 0
    if not whole or (within and not within[0] <= number <= within[1]):
        span = f" from {within[0]:,} to {within[1]:,}" if within else ""
        raise InputError(
            f"{what} must be a whole number{span}, not {number if whole else value!r}."
        )
    return number


def checked_k(problem: Problem, k: object) -> int:
    return whole_number(k, "The number of clusters k", within=(1, len(problem.names)))
