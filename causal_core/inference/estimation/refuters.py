"""DoWhy's refuters: changes to the data after which a sound estimate behaves in a known way."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean

import numpy as np
import pandas as pd

from causal_core.errors import InputError
from causal_core.formats.data import label
from causal_core.graph import Graph
from causal_core.inference.estimation import effect_sentences, refusal, worker
from causal_core.inference.estimation.analysis import Analysis
from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.dataset import align_data, column_type
from causal_core.inference.estimation.design import Design, make_design
from causal_core.inference.estimation.estimators import adjust, interval_of
from causal_core.inference.estimation.methods import BY_ADJUSTMENT, Among, Method
from causal_core.inference.estimation.simulation import Floats
from causal_core.progress import Progress, portion, silent

MAX_ROWS = 20_000


@dataclass(frozen=True)
class Refutation:
    """`passed`: the mean of the new estimates is within one standard error of `expected`."""

    name: str
    estimate: float
    expected: float
    passed: bool
    sentence: str


def refute_effect(
    data: pd.DataFrame,
    treatment: str,
    outcome: str,
    adjusted: Iterable[str],
    *,
    method: Method = "regression",
    contrast: Contrast | None = None,
    among: Among = "all",
    cluster: str | None = None,
    weights: str | None = None,
    missing: Mapping[str, Iterable[object]] | None = None,
    rounds: int = 20,
    seed: int = 0,
    progress: Progress = silent,
) -> tuple[Refutation, ...]:
    """Run three refuters, on a sample of the rows if there are many."""
    analysis = Analysis.of(method, contrast, among, cluster, weights)
    names = Graph(nodes=adjusted).nodes
    variables = Graph(nodes=(treatment, outcome, *names))
    data = align_data(variables, data, missing=missing, keep=analysis.columns)
    return refute(data, treatment, outcome, names, analysis, rounds, seed, progress)


def refute(
    data: pd.DataFrame,
    treatment: str,
    outcome: str,
    adjusted: Iterable[str],
    analysis: Analysis,
    rounds: int = 20,
    seed: int = 0,
    progress: Progress = silent,
) -> tuple[Refutation, ...]:
    """`refute_effect` for aligned data."""
    if rounds < 2:
        raise InputError(f"The refuters need at least 2 rounds, not {rounds}.")
    if analysis.method not in BY_ADJUSTMENT:
        raise refusal.no_refuters()
    sample = MAX_ROWS if len(data) > MAX_ROWS else None
    if sample:
        data = data.sample(sample, random_state=seed % 2**32)
    design = make_design(data, treatment, outcome, adjusted, analysis)
    interval = interval_of(design, adjust(design, analysis.method).effect).scaled(design.unit)
    columns, options = _without_names(design)
    doses, results = design.treatment.doses, []
    for done, (refuter, (name, change)) in enumerate(effect_sentences.REFUTERS.items()):
        found = worker.run(
            "refute",
            np.column_stack(list(columns.values())),
            text=f"The check “{name}”",
            slow=design.rows > 5_000,
            progress=portion(progress, done / 3, (done + 1) / 3),
            columns=list(columns),
            categories=options["categories"],
            analysis=options["analysis"],
            before=interval.estimate,
            refuter=refuter,
            rounds=rounds,
            seed=seed % 2**32,
        )
        if not found:
            raise refusal.too_few_to_refute(name)
        estimate, expected = fmean(found), interval.estimate if done else 0.0
        error = max((interval.high - interval.low) / 4, abs(expected) * 1e-6)
        if not done:  # A shuffled treatment explains nothing, so its fit is noisier.
            usual = design.response.std() / design.treated.std() / np.sqrt(design.rows)
            error = max(error, float(np.std(found)), 0 if doses else usual * design.unit)
        sentence = effect_sentences.refutation(change, interval, estimate, expected, sample)
        passed = bool(abs(estimate - expected) <= error)
        results.append(Refutation(name, estimate, expected, passed, sentence))
    return tuple(results)


def _without_names(design: Design) -> tuple[dict[str, Floats], dict[str, object]]:
    """The design as numbers, and what the worker needs to fit it again."""
    columns = {"t": design.treatment.values, "y": design.outcome.values, "w": design.weights}
    categories = []
    for place, column in enumerate(design.columns):
        if column_type(column) == "category":
            categories.append(f"z{place}")
            column = pd.Series(pd.factorize(column)[0])
        columns[f"z{place}"] = column.to_numpy(float)
    if design.clusters is not None:
        columns["c"] = design.clusters.astype(float)
    doses = design.treatment.doses
    analysis = {
        "method": design.analysis.method,
        "among": design.analysis.among,
        "contrast": {"levels": doses and [label(dose) for dose in doses]},
        "cluster": "c" if "c" in columns else None,
        "weights": "w",
    }
    return columns, {"categories": categories, "analysis": analysis}
