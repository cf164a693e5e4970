"""Which clusters to split when the graph has an answer that its summary has lost."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

from causal_core.errors import CycleError
from causal_core.inference.identification import sentences
from causal_core.inference.identification.adjustment import nearest_set
from causal_core.inference.identification.hedge import find_hedge
from causal_core.inference.identification.masked_question import Model, masked
from causal_core.merge import Cluster
from causal_core.progress import Progress, silent
from causal_core.question import Question
from causal_core.summary import Summary

_REJOIN_UP_TO = 12


@dataclass(frozen=True)
class Split:
    """Splitting `clusters` (indices in the old summary) gives `summary`, which has the answer."""

    clusters: tuple[int, ...]
    parts: tuple[Cluster, ...]
    summary: Summary
    sentence: str


def suggest_split(
    summary: Summary, question: Question, *, progress: Progress = silent
) -> Split | None:
    """A split of one cluster if one is enough, into few parts. None if nothing was lost."""

    def by_adjustment(model: Model) -> bool:
        asked = masked(model, question)
        return not asked.causal or nearest_set(asked) is not None

    def by_any_route(model: Model) -> bool:
        asked = masked(model, question)
        return not asked.causal or not (asked.selected or asked.direct or find_hedge(asked))

    answers = next((test for test in (by_adjustment, by_any_route) if test(summary.graph)), None)
    unseen = {*summary.graph.latent, *question.unmeasured}
    if answers is None or answers(summary) or unseen & {*question.treatments, *question.outcomes}:
        return None

    def restores(clusters: Iterable[Cluster]) -> bool:
        progress(0.5, "Looking for a cluster to split")
        with suppress(CycleError):
            return answers(Summary(summary.graph, clusters))
        return False

    def enough(cuts: Sequence[str]) -> bool:
        return restores(_cut_before(summary.clusters, set(cuts)))

    options = sorted((cluster[1:] for cluster in summary.clusters if cluster[1:]), key=len)
    cuts = next(filter(enough, options), None) or [name for each in options for name in each]
    pieces = _cut_before(summary.clusters, set(_needed([], list(cuts), enough)))
    finer = Summary(summary.graph, _rejoin(summary, pieces, restores))
    parts = tuple(part for part in finer.clusters if part not in summary.clusters)
    split = tuple(sorted({summary.cluster_of(part[0]) for part in parts}))
    whole = [summary.clusters[index] for index in split]
    sentence = sentences.split(whole, parts, adjustment=answers is by_adjustment)
    return Split(split, parts, finer, sentence)


def _cut_before(clusters: Iterable[Cluster], cuts: set[str]) -> list[Cluster]:
    """Runs of a cluster in the graph's order never form a cycle, and more cuts never lose more."""
    pieces: list[list[str]] = []
    for cluster in clusters:
        for name in cluster:
            if name in cuts or name == cluster[0]:
                pieces.append([])
            pieces[-1].append(name)
    return [tuple(piece) for piece in pieces]


def _needed(kept: list[str], cuts: list[str], enough: Callable[[list[str]], bool]) -> list[str]:
    """A minimal part of `cuts` that is enough together with `kept`, found by halving."""
    if enough(kept):
        return []
    if len(cuts) == 1:
        return cuts
    first, second = cuts[: len(cuts) // 2], cuts[len(cuts) // 2 :]
    later = _needed(kept + first, second, enough)
    return _needed(kept + later, first, enough) + later


def _rejoin(
    summary: Summary, pieces: list[Cluster], restores: Callable[[list[Cluster]], bool]
) -> list[Cluster]:
    """Put runs of one cluster together again where that loses nothing."""
    parts = [piece for piece in pieces if piece not in summary.clusters]
    for one, other in combinations(parts if len(parts) <= _REJOIN_UP_TO else [], 2):
        if summary.cluster_of(one[0]) == summary.cluster_of(other[0]):
            joined = [one + other, *(piece for piece in pieces if piece not in (one, other))]
            if restores(joined):
                return _rejoin(summary, joined, restores)
    return pieces
