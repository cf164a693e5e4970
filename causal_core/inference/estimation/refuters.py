"""DoWhy's refuters: changes to the data after which a sound estimate behaves in a known way."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.inference.estimation import worker
from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.dataset import align_data
from causal_core.inference.estimation.design import make_design
from causal_core.inference.estimation.effect import Method, quick_fit
from causal_core.progress import Progress, portion, silent

MAX_ROWS = 20_000
REFUTER_CAVEAT = (
    "These checks catch an unstable fit. Passing them does not show that the graph is right: "
    "they cannot detect a missing confounder."
)
_REFUTERS = {
    "placebo_treatment_refuter": ("Placebo treatment", "With the treatment shuffled"),
    "random_common_cause": ("Random common cause", "With a column of noise adjusted for"),
    "data_subset_refuter": ("Data subset", "On random 80% subsets of the rows"),
}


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
    rounds: int = 20,
    seed: int = 0,
    progress: Progress = silent,
) -> tuple[Refutation, ...]:
    """Run three refuters, on a sample of the rows if there are many."""
    if rounds < 2:
        raise InputError(f"The refuters need at least 2 rounds, not {rounds}.")
    variables = Graph(nodes=adjusted)
    data = align_data(variables.replace(nodes=(treatment, outcome, *variables.nodes)), data)
    sampled = len(data) > MAX_ROWS
    if sampled:
        data = data.sample(MAX_ROWS, random_state=seed % 2**32)
    design = make_design(data, treatment, outcome, variables.nodes, contrast or Contrast())
    interval = quick_fit(design, method)
    matrix = np.column_stack([design.treated, design.response, design.covariates.dense()])
    if method == "weighting":
        matrix = matrix[design.propensity.comparable]
    results = []
    for done, (refuter, (name, change)) in enumerate(_REFUTERS.items()):
        reply = worker.run(
            "refute",
            matrix,
            text=f"The check “{name}”",
            slow=matrix.size > 100_000,
            progress=portion(progress, done / len(_REFUTERS), (done + 1) / len(_REFUTERS)),
            method=method,
            refuter=refuter,
            rounds=rounds,
            seed=seed % 2**32,
        )
        estimate = reply["after"] * design.unit
        expected = 0.0 if done == 0 else reply["before"] * design.unit
        error = max((interval.high - interval.low) / 4, abs(expected) * 1e-6)
        if done == 0:  # A shuffled treatment explains nothing, so its fit is noisier.
            error = max(error, design.unit / design.treated.std() / np.sqrt(len(matrix)))
        sentence = (
            f"{change}, the effect is {interval.show(estimate)}; "
            f"it should be near {interval.show(expected)}."
        )
        if sampled:
            sentence += f" Run on a sample of {MAX_ROWS:,} rows."
        passed = bool(abs(estimate - expected) <= error)
        results.append(Refutation(name, estimate, expected, passed, sentence))
    return tuple(results)
