"""Testing a summary against data: each missing edge claims an independence."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import pandas as pd

from causal_core.inference.estimation.dataset import align_data, complete_rows
from causal_core.inference.estimation.independence_test import Association, association
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.identification import Names, Separators
from causal_core.progress import Progress, silent
from causal_core.summary import Independence, Summary
from causal_core.wording import count, listing

LEVEL = 0.05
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
    """The partial correlation of the most clearly related pair of columns."""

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
    gappy = set(data.columns[data.isna().any()])
    observed = summary.bits.mask(data.columns)
    checks: list[DataCheck] = []
    tested: list[tuple[tuple[int, int], Independence, Association]] = []
    for done, pair in enumerate(pairs[:MAX_CHECKS]):
        progress(done / len(pairs), f"{done:,} of {len(pairs):,}")
        claim = _claim(summary, observed, pair)
        if claim is None:
            sentence = "Not testable: it needs variables that have no column."
            first, second = (summary.clusters[index] for index in pair)
            checks.append(DataCheck(pair, first, second, (), sentence))
        elif found := _test(data, claim, gappy):
            tested.append((pair, claim, found))
        else:
            sentence = "Not testable: there are too few rows, or one side has no variation left."
            checks.append(DataCheck(pair, claim.first, claim.second, claim.given, sentence))
    corrected = 0.0
    for rank, (pair, claim, found) in enumerate(sorted(tested, key=lambda each: each[2].p_value)):
        corrected = max(corrected, min(1.0, found.p_value * (len(tested) - rank)))
        sentence = _describe(claim, found, corrected < LEVEL)
        sides = claim.first, claim.second, claim.given
        checks.append(DataCheck(pair, *sides, sentence, corrected, found.strength))
    checks.sort(key=lambda c: (not c.contradicted, c.p_value is None, -abs(c.strength)))
    sentence = _overview(checks, len(tested))
    if len(pairs) > MAX_CHECKS:
        sentence += f" Only the first {MAX_CHECKS:,} pairs were looked at."
    if sampled:
        sentence += f" The tests used a sample of {MAX_ROWS:,} rows."
    return DataChecks(tuple(checks), sentence)


def _unlinked(summary: Summary) -> Iterator[tuple[int, int]]:
    linked, size = {*summary.edges, *summary.bidirected}, len(summary.clusters)
    pairs = ((first, first + gap) for gap in range(1, size) for first in range(size - gap))
    return (pair for pair in pairs if pair not in linked)


def _claim(summary: Summary, observed: int, pair: tuple[int, int]) -> Independence | None:
    """What the missing edge says about the observed variables, if anything."""
    bits = summary.bits
    selected = bits.mask(summary.graph.selected)
    observed &= ~selected
    first, second = (bits.mask(summary.clusters[index]) & observed for index in pair)
    if not first or not second:
        return None
    given = Separators(bits, second, first, allowed=observed, required=selected).nearest()
    return None if given is None else Independence(*map(bits.names_of, (first, second, given)))


def _test(data: pd.DataFrame, claim: Independence, gappy: set[str]) -> Association | None:
    sides = claim.first, claim.second, claim.given
    if not gappy.isdisjoint(names := (*claim.first, *claim.second, *claim.given)):
        data = complete_rows(data, names)[0]
    with suppress(NoEstimateError):
        return association(*([data[name] for name in side] for side in sides))
    return None


def _describe(claim: Independence, found: Association, contradicted: bool) -> str:
    given = f" given {listing(claim.given, most=3)}" if claim.given else ""
    if contradicted:
        return (
            f"{found.pair[0]} and {found.pair[1]} should be independent{given}, but are related "
            f"in the data (partial correlation {found.strength:.2f})."
        )
    first, second = listing(claim.first, most=3), listing(claim.second, most=3)
    return f"The data shows no clear relation of {first} to {second}{given}."


def _overview(checks: list[DataCheck], tested: int) -> str:
    if not checks:
        return "Every two clusters are joined by an edge, so there is no independence to test."
    if not tested:
        return "None of the independences can be tested with this data."
    contradicted = sum(check.contradicted for check in checks)
    sentence = (
        f"The data contradicts {contradicted or 'none'} of {count(tested, 'tested independence')}."
    )
    untested = len(checks) - tested
    return sentence + (f" {untested:,} more cannot be tested." if untested else "")
