"""How often the estimates' intervals hold the truth, how often they warn in vain, and their speed.

Run: python -m benchmarks.estimates coverage|warnings|speed [--runs N]
All data is simulated, from fixed seeds.
"""

import argparse
import time
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks._studies import STUDIES, Study, clean_table
from causal_core import NoEstimateError, estimate_effect
from causal_core.inference.estimation import (
    BY_ADJUSTMENT,
    METHODS,
    Analysis,
    Effect,
    Method,
    fit_interval,
)

ROWS = 2_000


def estimate(study: Study, method: Method) -> Effect:
    return estimate_effect(study.graph, study.table, "T", "Y", **{"method": method} | study.options)


def holds_truth(study: Study, method: Method) -> bool | None:
    """None where there is no estimate. Adjusting skips the diagnostics, which change no number."""
    try:
        if "method" in study.options:
            interval = estimate(study, method).interval if method == "doubly-robust" else None
        else:
            analysis = Analysis(method=method, **study.options)
            interval = fit_interval(study.table, "T", "Y", study.confounders, analysis)
    except NoEstimateError:
        return None
    return interval and interval.low <= study.truth <= interval.high


def coverage(runs: int) -> Iterator[list[str]]:
    yield ["Data", "The app's default", *(METHODS[each] for each in BY_ADJUSTMENT[1:])]
    for place, (title, make) in enumerate(STUDIES.items()):
        studies = [make(np.random.default_rng([place, run]), ROWS) for run in range(runs)]
        held = ([holds_truth(each, method) for each in studies] for method in BY_ADJUSTMENT)
        cells = ("–" if set(each) == {None} else f"{each.count(True) / runs:.0%}" for each in held)
        yield [title, *cells]


def warnings(runs: int) -> Iterator[list[str]]:
    yield ["Clean linear tables with any note", *(METHODS[each] for each in BY_ADJUSTMENT)]
    for binary in (True, False):
        for rows in (200, 2_000):
            rngs = (np.random.default_rng([rows, run]) for run in range(runs))
            tables = [clean_table(rng, rows, binary=binary) for rng in rngs]
            cells = [
                f"{np.mean([bool(estimate(each, method).notes) for each in tables]):.1%}"
                if binary or method != "weighting"
                else "–"
                for method in BY_ADJUSTMENT
            ]
            yield [f"{'Two groups' if binary else 'A dose'}, {rows:,} rows", *cells]


def speed(_: int) -> Iterator[list[str]]:
    yield ["CPU time (wall time)", *(METHODS[each] for each in BY_ADJUSTMENT)]
    for rows in (10_000, 1_000_000):
        for confounders, levels, binary in ((5, 0, True), (10, 100, True), (10, 100, False)):
            rng = np.random.default_rng(0)
            study = clean_table(rng, rows, binary=binary, confounders=confounders)
            title = f"{rows:,} rows, {'two groups' if binary else 'a dose'}, {confounders} numbers"
            if levels:
                study.table["Z site"] = pd.Categorical(rng.integers(levels, size=rows).astype(str))
                title += f" and a category of {levels} levels"
            yield [title, *(_timed(study, method) for method in BY_ADJUSTMENT)]


def _timed(study: Study, method: Method) -> str:
    cpu, wall = time.process_time(), time.perf_counter()
    try:
        estimate(study, method)
    except NoEstimateError:
        return "–"
    return f"{time.process_time() - cpu:.1f} s ({time.perf_counter() - wall:.1f} s)"


if __name__ == "__main__":
    tables = {table.__name__: table for table in (coverage, warnings, speed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("--runs", type=int, default=200)
    arguments = parser.parse_args()
    for number, cells in enumerate(tables[arguments.table](arguments.runs)):
        print(f"| {' | '.join(cells)} |", flush=True)
        if not number:
            print("|" + "---|" * len(cells))
