"""The explanation when a method does not reach k: what blocks it, and what to relax."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise

from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import NoTransitSummaryError, UnreachableKError
from causal_core.methods.feasibility import sentences
from causal_core.methods.feasibility.lower_bound import strangers
from causal_core.methods.feasibility.packing import pack
from causal_core.methods.problem import Problem, cluster_count
from causal_core.progress import Progress
from causal_core.summary import Summary
from causal_core.wording import listing


def too_many(k: int, largest: Summary) -> UnreachableKError:
    message = sentences.too_many(k, len(largest.clusters))
    return UnreachableKError(message, k=k, summary=largest, proven=True)


def too_few(
    problem: Problem, k: int, smallest: Summary, *, proven: bool, progress: Progress
) -> UnreachableKError:
    """`proven` is the method's own finding. A quick bound may prove what the method did not."""
    progress(1.0, "Finding what blocks k")
    method, found, obstacle = smallest.method, len(smallest.clusters), _obstacle(problem, smallest)
    witnesses = strangers(problem)
    if len(witnesses) <= k and not proven and cluster_count(pack(problem, k)) <= k:
        message = sentences.stuck(method, k, found, obstacle)
        return UnreachableKError(message, k=k, summary=smallest, proven=False)
    verdict = sentences.SEARCHED if proven else sentences.NOT_FOUND
    if len(witnesses) > k:
        owners = problem.unit_of.tolist()
        names = (problem.names[owners.index(unit)] for unit in witnesses[: k + 1])
        proven, verdict = True, sentences.strangers(names)
    ways = [sentences.RELAXATIONS[rule].format(to) for rule, to in _relaxed(problem, k, progress)]
    message = sentences.too_few(
        method, k, found, verdict=verdict, obstacle=obstacle, relaxations=ways
    )
    return UnreachableKError(message, k=k, summary=smallest, proven=proven)


def no_transit(problem: Problem, k: int, nearest: Summary, *, proven: bool) -> UnreachableKError:
    constrained = problem.constrained or bool(problem.rules.together)
    message = sentences.no_transit(k, proven=proven, constrained=constrained)
    return NoTransitSummaryError(message, k=k, summary=nearest, proven=proven)


def _obstacle(problem: Problem, summary: Summary) -> str:
    """No path runs between clusters that are next in the order, so only a rule parts them."""
    for one, other in pairwise(map(problem.variables, summary.clusters)):
        for objection in problem.rules.objections(one, other):
            return objection.message
    return ""


def _relaxed(problem: Problem, k: int, progress: Progress) -> Iterator[tuple[str, str]]:
    """Single rules, each found to let `best` reach k if relaxed, with the value or the names."""
    given = problem.constraints

    def reaches(relaxed: Constraints) -> bool:
        progress(1.0, "Finding what to relax")
        return cluster_count(pack(Problem(problem.graph, relaxed), k, share=0.1)) <= k

    if given.threshold and reaches(replace(given, threshold=0.0)):
        lower = [step / 100 for step in range(100, -1, -1) if step / 100 < given.threshold]
        found = bisect_left(lower, True, key=lambda low: reaches(replace(given, threshold=low)))
        yield "threshold", f"{lower[found]:g}"
    if given.alone and reaches(replace(given, alone=())):
        yield "alone", listing(dict.fromkeys(given.alone), most=3)
    if given.apart and reaches(replace(given, apart=())):
        yield "apart", ""
    if given.exclusive and reaches(replace(given, exclusive=())):
        yield "exclusive", listing(chain(*given.exclusive), most=3)
    if given.together and reaches(replace(given, together=())):
        yield "together", ""
    if problem.rules.latent.any() and reaches(replace(given, separate_latents=False)):
        yield "separate_latents", ""
