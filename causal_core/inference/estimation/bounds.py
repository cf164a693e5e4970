"""The paper's bounds: how the estimate varies with the order inside the treatment's cluster."""

import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, combinations

import pandas as pd

from causal_core.bitgraph import BitGraph
from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.dataset import align_data, unobserved_in
from causal_core.inference.estimation.design import make_design
from causal_core.inference.estimation.effect import Method, quick_fit
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.identification import Names, ask, nearest_set
from causal_core.progress import Progress, silent
from causal_core.summary import Summary
from causal_core.wording import count, listing

MAX_SUBSETS = 256
_SAMPLED = 60


@dataclass(frozen=True)
class Bounds:
    """The lowest and highest point estimate. Unless `complete`, the true range may be wider."""

    low: float
    high: float
    mates: Names
    complete: bool
    sentence: str


def cluster_bounds(
    summary: Summary,
    data: pd.DataFrame,
    treatment: str,
    outcome: str,
    *,
    method: Method = "regression",
    contrast: Contrast | None = None,
    progress: Progress = silent,
) -> Bounds | None:
    """One estimate for each subset of the observed cluster mates that might precede the treatment.

    None if the treatment has no such mates or no subset gives an estimate.
    """
    data = align_data(summary.graph, data)
    question = ask(summary, treatment, outcome, unobserved_in(summary.graph, data))
    bits, cluster = summary.bits, summary.clusters[summary.cluster_of(treatment)]
    free = bits.mask(cluster) & ~(question.ends | question.hidden | question.selected)
    mates = tuple(name for name in cluster if bits.mask([name]) & free)
    earlier = [name for name in cluster[: cluster.index(treatment)] if name != outcome]
    subsets = list(_subsets(mates, tuple(name for name in earlier if name in mates)))
    found: list[Interval] = []
    for done, subset in enumerate(subsets if mates else ()):
        progress(done / len(subsets), "Trying other orders in the treatment's cluster")
        before = [*(name for name in earlier if name not in mates), *subset, treatment]
        order = list(dict.fromkeys([*before, *cluster]))
        reordered = replace(question, bits=_reordered(bits, order))
        chosen = nearest_set(reordered, bits.mask(subset)) if reordered.causal else None
        if chosen is not None:
            with suppress(NoEstimateError):
                names = bits.names_of(chosen)
                design = make_design(data, treatment, outcome, names, contrast or Contrast())
                found.append(quick_fit(design, method))
    if not found:
        return None
    low, high = min(each.estimate for each in found), max(each.estimate for each in found)
    least, most = found[0].show(low), found[0].show(high)
    sentence = (
        f"Whichever of its cluster mates ({listing(mates, most=3)}) come before {treatment}, the "
        + (f"estimate is {least}." if least == most else f"estimate is from {least} to {most}.")
    )
    if failed := len(subsets) - len(found):
        sentence += f" No estimate was possible for {failed} of {count(len(subsets), 'subset')}."
    sampled = len(subsets) < 2 ** len(mates)
    if sampled:
        sentence += f" Only {len(subsets)} subsets were tried, so the full range may be wider."
    return Bounds(low, high, mates, not (failed or sampled), sentence)


def _subsets(mates: Names, earlier: Names) -> Iterator[Names]:
    """All of them if they are few; else the extremes, the graph's own and a fixed sample."""
    if 2 ** len(mates) <= MAX_SUBSETS:
        return chain.from_iterable(combinations(mates, size) for size in range(len(mates) + 1))
    rng = random.Random(0)

    def drawn() -> Names:
        share = rng.random()
        return tuple(name for name in mates if rng.random() < share)

    return iter(dict.fromkeys([(), mates, earlier, *(drawn() for _ in range(_SAMPLED))]))


def _reordered(bits: BitGraph, order: list[str]) -> BitGraph:
    """The canonical DAG with one cluster's inner edges following `order`."""
    members, earlier = bits.mask(order), 0
    parents, children = list(bits.parents), list(bits.children)
    for name in order:
        index = bits.index[name]
        parents[index] = parents[index] & ~members | earlier
        earlier |= 1 << index
        children[index] = children[index] & ~members | members & ~earlier
    return replace(bits, parents=tuple(parents), children=tuple(children))
