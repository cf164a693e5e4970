"""The paper's bounds: how the estimate varies with the order inside the treatment's cluster."""

import random
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, combinations

import pandas as pd

from causal_core.bitgraph import BitGraph
from causal_core.errors import InputError
from causal_core.inference.estimation import bounds_sentences as sentences
from causal_core.inference.estimation.analysis import Analysis
from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.dataset import align_data, varying_selected
from causal_core.inference.estimation.design import make_design
from causal_core.inference.estimation.estimators import fit_interval
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.methods import BY_ADJUSTMENT, Among, Method
from causal_core.inference.estimation.plan import as_measured
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.identification import (
    MaskedQuestion,
    Names,
    masked,
    nearest_set,
    smallest_adjustment_set,
)
from causal_core.progress import Progress, silent
from causal_core.question import Question
from causal_core.summary import Summary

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
    among: Among = "all",
    cluster: str | None = None,
    weights: str | None = None,
    missing: Mapping[str, Iterable[object]] | None = None,
    progress: Progress = silent,
) -> Bounds | None:
    """One estimate for each subset of the observed cluster mates that might precede the treatment.

    The range holds the summary's own estimate. None if the treatment has no such mates or no
    subset gives an estimate.
    """
    analysis = Analysis.of(method, contrast, among, cluster, weights)
    aligned = align_data(summary.graph, data, missing=missing, keep=analysis.columns)
    question = Question.of(treatment, outcome)
    return summary_bounds(summary, aligned, question, analysis, progress=progress)


def summary_bounds(
    summary: Summary,
    data: pd.DataFrame,
    question: Question,
    analysis: Analysis,
    *,
    own: float | None = None,
    progress: Progress = silent,
) -> Bounds | None:
    """`cluster_bounds` on aligned data. `own` is the estimate that is shown for the summary."""
    if analysis.method not in BY_ADJUSTMENT or not question.is_simple:
        raise InputError(sentences.ADJUSTMENT_ONLY)
    question = as_measured(summary, data, question)
    asked, bits = masked(summary, question), summary.bits
    treatment, outcome = question.treatments[0], question.outcomes[0]
    cluster = summary.clusters[summary.cluster_of(treatment)]
    others = bits.mask(cluster) & ~asked.ends
    unmoved = others & (asked.hidden | asked.selected)
    mates = tuple(name for name in cluster if bits.mask([name]) & others & ~unmoved)
    if not mates:
        return None
    sets = list(_sets_by_order(asked, cluster, mates))
    # The graph's own order may have another set than the one tried for it here.
    default = smallest_adjustment_set(summary, question) if own is None and asked.causal else None
    wanted = [names for names in dict.fromkeys([*sets, default]) if names is not None]
    fits: dict[Names | None, Interval] = {}
    for done, names in enumerate(wanted):
        progress(done / len(wanted), "Trying other orders in the treatment's cluster")
        free = (name for name in names if name not in summary.graph.selected)
        adjusted = (*free, *varying_selected(summary.graph, data))
        with suppress(NoEstimateError):
            fits[names] = fit_interval(data, treatment, outcome, adjusted, analysis)
    if not fits:
        return None
    estimates = [fit.estimate for fit in fits.values()] + ([] if own is None else [own])
    if not asked.causal:
        estimates.append(0.0)
    low, high = min(estimates), max(estimates)
    failed, sampled = sum(names not in fits for names in sets), len(sets) < 2 ** len(mates)
    complete = not (failed or sampled or unmoved)
    binary = make_design(data, treatment, outcome, (), analysis).outcome.binary
    span = sentences.span(low, high, next(iter(fits.values())), binary=binary)
    said = [
        sentences.headline(treatment, mates, span, complete=complete),
        sentences.unmoved(treatment, bits.names_of(unmoved)),
        sentences.gaps(len(sets), failed=failed, sampled=sampled),
        sentences.outcome_first(treatment, outcome) if outcome in cluster else "",
    ]
    return Bounds(low, high, mates, complete, " ".join(filter(None, said)))


def _sets_by_order(asked: MaskedQuestion, cluster: Names, mates: Names) -> Iterator[Names | None]:
    """For each subset of the mates, a set that is valid if just those precede the treatment."""
    bits, treatment = asked.bits, asked.name(asked.treatment)
    earlier = [n for n in cluster[: cluster.index(treatment)] if n != asked.name(asked.outcome)]
    for subset in _subsets(mates, tuple(name for name in earlier if name in mates)):
        before = [*(name for name in earlier if name not in mates), *subset, treatment]
        reordered = replace(asked, bits=_reordered(bits, list(dict.fromkeys([*before, *cluster]))))
        chosen = nearest_set(reordered, bits.mask(subset)) if reordered.causal else None
        yield None if chosen is None else bits.names_of(chosen)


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
