"""Choosing k: the loss at many sizes, and where it stops falling fast."""

from dataclasses import dataclass
from itertools import pairwise
from math import isqrt

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.feasibility import pack, strangers
from causal_core.methods.greedy import Greedy
from causal_core.methods.problem import (
    Ints,
    Problem,
    cluster_count,
    problem_of,
    split_to,
    whole_number,
)
from causal_core.methods.suggest import sentences
from causal_core.progress import Progress, portion, silent

READABLE = 20
"""The most clusters that are suggested, if the constraints allow so few."""
_EVERY_K_UP_TO = 60
_WORK_A_POINT = 80_000_000


@dataclass(frozen=True)
class CurvePoint:
    k: int
    added_edges: int


@dataclass(frozen=True)
class LossCurve:
    points: tuple[CurvePoint, ...]
    """By rising k, from the smallest found. Each is the loss of a real summary; for `best` it
    comes from a brief search, which a full one often beats, the more so on a large graph."""
    suggested: int
    reason: str


def loss_curve(
    graph: Graph,
    *,
    method: str = "best",
    seed: int = 0,
    constraints: Constraints | None = None,
    progress: Progress = silent,
) -> LossCurve:
    if method not in ("best", "exact", "cagres"):
        raise InputError(f"The loss can be charted for best and cagres, not for “{method}”.")
    problem, seed = problem_of(graph, constraints), whole_number(seed, "The seed")
    refined = method != "cagres"
    greedy_share = 0.1 if refined else 1.0
    summaries = _greedy(problem, seed, portion(progress, 0.0, greedy_share))
    if refined:
        summaries = _refined(problem, summaries, seed, portion(progress, greedy_share, 1.0))
    points = tuple(CurvePoint(k, problem.loss(summaries[k])) for k in sorted(summaries))
    return LossCurve(points, *_suggestion(points))


def _sizes(units: int) -> list[int]:
    """Every readable size, then steps of about a quarter."""
    sizes = list(range(1, units if units <= _EVERY_K_UP_TO else READABLE + 1))
    while sizes and (following := sizes[-1] * 5 // 4 + 1) < units:
        sizes.append(following)
    return [*sizes, units]


def _greedy(problem: Problem, seed: int, progress: Progress) -> dict[int, Ints]:
    """One run passes through every size."""
    greedy, summaries = Greedy(problem, seed=seed, recorded=False, progress=progress), {}
    for k in reversed(_sizes(problem.unit_count)):
        greedy.fold(k)
        summaries[greedy.folding.count] = greedy.labels()
    return summaries


def _refined(
    problem: Problem, greedy: dict[int, Ints], seed: int, progress: Progress
) -> dict[int, Ints]:
    """Each size starts from the greedy result or from the size before, whichever is better."""
    from causal_core.methods.search import Budget, search  # Late, for it imports numba.

    labels = min(pack(problem, len(strangers(problem))), greedy[min(greedy)], key=cluster_count)
    smallest = cluster_count(labels)
    sizes = [smallest, *(k for k in _sizes(problem.unit_count) if k > smallest)]
    budget, summaries = Budget.brief(problem, _WORK_A_POINT), {}
    for done, k in enumerate(sizes):
        start = min(greedy.get(k, split := split_to(labels, k)), split, key=problem.loss)
        stage = portion(progress, done / len(sizes), (done + 1) / len(sizes))
        labels = search(problem, k, start, seed=seed, budget=budget, progress=stage).labels
        summaries[k] = labels
    return summaries


def _suggestion(points: tuple[CurvePoint, ...]) -> tuple[int, str]:
    """The knee: the readable size that lies furthest below the line between the extremes."""
    readable = [point for point in points if 2 <= point.k <= READABLE]
    if len(readable) < 3:
        k = (readable or points)[0].k
        return k, sentences.TOO_SMALL if points[-1].k <= 3 else sentences.held_up(k)
    first, last = readable[0], readable[-1]
    if first.added_edges == last.added_edges:
        return first.k, sentences.flat(first.k, last.k)
    knee = min(readable, key=lambda point: point.added_edges + point.k * _saving(first, last))
    if knee in (first, last) or _saving(first, knee) < 1.5 * _saving(knee, last):
        k = min(readable, key=lambda point: abs(point.k - isqrt(2 * points[-1].k))).k
        return k, sentences.no_bend(k)
    before, after = (_saving(*pair) for pair in pairwise((first, knee, last)))
    return knee.k, sentences.bend(knee.k, last.k, before, after)


def _saving(fewer: CurvePoint, more: CurvePoint) -> float:
    return (fewer.added_edges - more.added_edges) / (more.k - fewer.k)
