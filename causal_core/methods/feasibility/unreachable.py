"""The explanation when a method does not reach k: what blocks it, and what to relax."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise

from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import NoTransitSummaryError, UnreachableKError
from causal_core.methods.feasibility.lower_bound import strangers
from causal_core.methods.feasibility.packing import pack
from causal_core.methods.problem import Problem, cluster_count
from causal_core.progress import Progress
from causal_core.summary import Summary
from causal_core.wording import count, listing


def too_many(k: int, largest: Summary) -> UnreachableKError:
    most = len(largest.clusters)
    return UnreachableKError(
        f"A summary of {count(k, 'cluster')} is impossible: the variables kept together, with "
        f"those on paths between them, leave at most {most:,}. Lower k to {most:,}, or keep "
        "fewer variables together.",
        k=k,
        summary=largest,
        proven=True,
    )


def too_few(
    problem: Problem, k: int, smallest: Summary, *, proven: bool, progress: Progress
) -> UnreachableKError:
    """`proven` is the method's own finding. A quick bound may prove what the method did not."""
    found, wanted = len(smallest.clusters), count(k, "cluster")
    progress(1.0, "Finding what blocks k")
    witnesses = strangers(problem)
    if len(witnesses) <= k and not proven and cluster_count(pack(problem, k)) <= k:
        message = (
            f"The method “{smallest.method}” got stuck at {count(found, 'cluster')}, although a "
            f"summary of {wanted} exists. {_example(problem, smallest)}"
            f"Use the method “best”, which searches on, or raise k to {found:,}."
        )
        return UnreachableKError(message, k=k, summary=smallest, proven=False)
    if len(witnesses) > k:
        owners = problem.unit_of.tolist()
        names = listing(problem.names[owners.index(unit)] for unit in witnesses[: k + 1])
        proven, verdict = True, f"is impossible: the constraints let no two of {names} share one"
    elif proven:
        verdict = "is impossible under these constraints, as a complete search showed"
    else:
        verdict = "was not found under these constraints, though one may exist"
    ways = list(_relaxations(problem, k, progress)) or ["relax several constraints at once"]
    switch = "" if smallest.method in ("best", "exact") else "use the method “best” and "
    message = (
        f"A summary of {wanted} {verdict}. The smallest found has {found:,}. "
        f"{_example(problem, smallest)}Raise k to {found:,}, or {switch}{', or '.join(ways)}."
    )
    return UnreachableKError(message, k=k, summary=smallest, proven=proven)


def no_transit(problem: Problem, k: int, nearest: Summary, *, proven: bool) -> UnreachableKError:
    wanted = count(k, "transit cluster")
    if proven:
        under = " under these constraints" if problem.constrained or problem.rules.together else ""
        message = f"This graph cannot be divided into {wanted}{under}."
    else:
        message = f"The search for {wanted} ran out of work before it found any; some may exist."
    return NoTransitSummaryError(
        f"{message} A transit cluster's members must share their outside parents and children, "
        "which few groups do. Try another k or another method.",
        k=k,
        summary=nearest,
        proven=proven,
    )


def _example(problem: Problem, summary: Summary) -> str:
    """No path runs between clusters that are next in the order, so only a rule parts them."""
    for one, other in pairwise(map(problem.variables, summary.clusters)):
        for objection in problem.rules.objections(one, other):
            return f"One obstacle: {objection.message} "
    return ""


def _relaxations(problem: Problem, k: int, progress: Progress) -> Iterator[str]:
    """Single changes, each tried and found to let `best` reach k."""
    given = problem.constraints

    def reaches(relaxed: Constraints) -> bool:
        progress(1.0, "Finding what to relax")
        return cluster_count(pack(Problem(problem.graph, relaxed), k, share=0.1)) <= k

    if given.threshold and reaches(replace(given, threshold=0.0)):
        lower = [step / 100 for step in range(100, -1, -1) if step / 100 < given.threshold]
        found = bisect_left(lower, True, key=lambda low: reaches(replace(given, threshold=low)))
        yield f"lower the similarity threshold to {lower[found]:g}"
    if given.alone and reaches(replace(given, alone=())):
        yield f"stop keeping {listing(dict.fromkeys(given.alone), most=3)} alone"
    if given.apart and reaches(replace(given, apart=())):
        yield "stop keeping variables apart"
    if given.exclusive and reaches(replace(given, exclusive=())):
        yield f"let {listing(chain(*given.exclusive), most=3)} merge with other variables"
    if given.together and reaches(replace(given, together=())):
        yield "stop keeping variables together"
    if problem.rules.latent.any() and reaches(replace(given, separate_latents=False)):
        yield "let latents merge with other variables"
