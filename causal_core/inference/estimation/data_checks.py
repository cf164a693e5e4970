"""Testing a summary against data: each missing edge claims an independence."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import pandas as pd

from causal_core.inference.estimation import data_check_sentences as sentences
from causal_core.inference.estimation.column_shapes import Shapes
from causal_core.inference.estimation.dataset import align_data, complete_rows, varying_selected
from causal_core.inference.estimation.independence_test import LEVEL, Association, association
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.identification import Names, Separators
from causal_core.progress import Progress, silent
from causal_core.summary import Independence, Summary

MAX_CHECKS = 2_000
MAX_ROWS = 50_000


@dataclass(frozen=True)
class DataCheck:
    """The claim that `first` and `second`, from the two `clusters`, are independent."""

    clusters: tuple[int, int]
    first: Names
    second: Names
    given: Names
    sentence: str
    p_value: float | None = None
    """Corrected for all the tests by Holm's method. None if the claim cannot be tested."""
    strength: float = 0.0
    """The partial correlation of the most clearly related pair of columns, by their ranks."""
    pair: tuple[str, str] | None = None
    """That pair."""

    @property
    def contradicted(self) -> bool:
        return self.p_value is not None and self.p_value < LEVEL


@dataclass(frozen=True)
class DataChecks:
    """The contradicted claims come first, strongest first, and the untestable ones last."""

    checks: tuple[DataCheck, ...]
    sentence: str


def check_independences(
    summary: Summary, data: pd.DataFrame, *, progress: Progress = silent
) -> DataChecks:
    """One test for each pair of clusters without an edge. For a graph, pass `unfolded(graph)`."""
    data = align_data(summary.graph, data)
    sampled = len(data) > MAX_ROWS
    if sampled:
        data = data.sample(MAX_ROWS, random_state=0)
    pairs = list(islice(_unlinked(summary), MAX_CHECKS + 1))
    test = _tester(data)
    observed, selected = summary.bits.mask(data.columns), summary.bits.mask(summary.graph.selected)
    varying = summary.bits.mask(varying_selected(summary.graph, data))
    checks: list[DataCheck] = []
    tested: list[tuple[tuple[int, int], Independence, Association]] = []
    for done, pair in enumerate(pairs[:MAX_CHECKS]):
        progress(done / len(pairs), f"{done:,} of {len(pairs):,}")
        claim = _claim(summary, pair, observed & ~selected, varying)
        if claim is None:
            first, second = (summary.clusters[index] for index in pair)
            checks.append(DataCheck(pair, first, second, (), sentences.NO_COLUMN))
        elif found := test(claim):
            tested.append((pair, claim, found))
        else:
            sides = claim.first, claim.second, claim.given
            checks.append(DataCheck(pair, *sides, sentences.NO_VARIATION))
    corrected = 0.0
    for rank, (pair, claim, found) in enumerate(sorted(tested, key=lambda each: each[2].p_value)):
        corrected = max(corrected, min(1.0, found.p_value * (len(tested) - rank)))
        sentence = sentences.result(claim, found.pair, found.strength, corrected < LEVEL)
        sides = claim.first, claim.second, claim.given
        checks.append(DataCheck(pair, *sides, sentence, corrected, found.strength, found.pair))
    checks.sort(key=lambda c: (not c.contradicted, c.p_value is None, -abs(c.strength)))
    strengths = [check.strength for check in checks if check.contradicted]
    sentence = sentences.overview(len(checks), len(tested), strengths) + sentences.limits(
        pairs=MAX_CHECKS if len(pairs) > MAX_CHECKS else None, rows=MAX_ROWS if sampled else None
    )
    return DataChecks(tuple(checks), sentence)


def _unlinked(summary: Summary) -> Iterator[tuple[int, int]]:
    linked, size = {*summary.edges, *summary.bidirected}, len(summary.clusters)
    pairs = ((first, first + gap) for gap in range(1, size) for first in range(size - gap))
    return (pair for pair in pairs if pair not in linked)


def _claim(
    summary: Summary, pair: tuple[int, int], observed: int, varying: int
) -> Independence | None:
    """What the missing edge says about the observed variables, if anything.

    Selected variables are held fixed: by the sample itself, or by the test if they are `varying`.
    """
    bits = summary.bits
    selected = bits.mask(summary.graph.selected)
    first, second = (bits.mask(summary.clusters[index]) & observed for index in pair)
    if not first or not second:
        return None
    given = Separators(bits, second, first, allowed=observed, required=selected).nearest()
    if given is None:
        return None
    return Independence(*map(bits.names_of, (first, second, given | varying)))


def _tester(data: pd.DataFrame) -> Callable[[Independence], Association | None]:
    gappy = set(data.columns[data.isna().any()])

    @lru_cache(maxsize=200)
    def whole(name: str) -> Shapes:
        return Shapes(data[name])

    def test(claim: Independence) -> Association | None:
        sides = claim.first, claim.second, claim.given
        names = (*claim.first, *claim.second, *claim.given)
        rows = data if gappy.isdisjoint(names) else complete_rows(data, names)[0]
        shapes = {name: whole(name) if rows is data else Shapes(rows[name]) for name in names}
        with suppress(NoEstimateError):
            return association(*([shapes[name] for name in side] for side in sides))
        return None

    return test
