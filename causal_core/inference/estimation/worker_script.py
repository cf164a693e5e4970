"""The script behind `worker`, and the only code that imports DoWhy and causal-learn.

A request is a line of JSON followed by a matrix of floats; the reply is a line of JSON.
Users' names never get here.
"""

import json
import os
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
_REFUTERS: dict[str, dict[str, object]] = {
    "placebo_treatment_refuter": {"placebo_type": "permute"},
    "random_common_cause": {},
    "data_subset_refuter": {"subset_fraction": 0.8},
}


def _model(data: Any, edges: list[tuple[str, str]]) -> tuple[Any, Any]:
    """DoWhy gets the smallest graph that calls for these columns, since it is slow on real ones."""
    import networkx as nx
    from dowhy import CausalModel

    model = CausalModel(data, "t", "y", graph=nx.DiGraph([("t", "y"), *edges]))
    return model, model.identify_effect(method_name="maximal-adjustment")


def refute(
    matrix: Matrix,
    columns: list[str],
    categories: list[str],
    analysis: dict[str, Any],
    before: float,
    refuter: str,
    rounds: int,
    seed: int,
) -> list[float]:
    """DoWhy changes the data, and our own estimator is fitted again. Gives each new estimate."""
    import pandas as pd
    from dowhy.causal_estimator import CausalEstimate, CausalEstimator

    from causal_core.inference.estimation import Analysis, Contrast, NoEstimateError, fit_interval

    data = pd.DataFrame(matrix, columns=columns).astype(dict.fromkeys(categories, "category"))
    analysis["contrast"] = Contrast(**analysis["contrast"])
    how = Analysis(**analysis)
    model, estimand = _model(data, [(n, end) for n in columns if n[0] == "z" for end in "ty"])
    estimand.set_identifier_method("backdoor")
    found: list[float] = []

    class Refit(CausalEstimator):  # type: ignore[misc]
        def fit(self, *_: object, **__: object) -> None:
            """`estimate_effect` gets the same rows, and does the fitting."""

        def estimate_effect(self, rows: Any, **_: object) -> SimpleNamespace:
            asked = self._target_estimand
            names = asked.treatment_variable[0], "y", asked.get_adjustment_set()
            with suppress(NoEstimateError):  # A subset may leave a group too small.
                found.append(fit_interval(rows, *names, how).estimate)
            return SimpleNamespace(value=found[-1] if found else before)

    estimator = Refit(estimand)
    estimator._effect_modifier_names, estimator._target_units = [], "ate"
    fitted = CausalEstimate(data, ["t"], ["y"], before, estimand, None, 0, 1)
    fitted.add_estimator(estimator)
    model.refute_estimate(
        estimand,
        fitted,
        method_name=refuter,
        num_simulations=rounds,
        random_state=np.random.RandomState(seed),
        **_REFUTERS[refuter],
    )
    return found


def discover(
    matrix: Matrix, groups: list[list[int]], rows: int, alpha: float, depth: int
) -> list[list[int]]:
    """PC from a correlation matrix, in which each variable is a group of columns."""
    from causallearn.search.ConstraintBased.PC import pc
    from causallearn.utils.cit import CIT_Base, register_ci_test

    def test(_: object, one: int, other: int, given: Any = None) -> float:
        known = [column for variable in given or () for column in groups[variable]]
        return _association(matrix, groups[one], groups[other], known, rows)

    register_ci_test("groups", type("Groups", (CIT_Base,), {"__call__": test, "method": "groups"}))
    placeholder = np.zeros((len(groups), len(groups)))
    found = pc(placeholder, alpha, "groups", show_progress=False, max_k=depth)
    marks: list[list[int]] = found.G.graph.tolist()
    return marks


def _association(
    matrix: Matrix, one: list[int], other: list[int], known: list[int], rows: int
) -> float:
    """The p-value of Bartlett's test that two groups have no partial canonical correlation."""
    from scipy.special import chdtrc

    def whitening(block: Matrix) -> Matrix:
        values, vectors = np.linalg.eigh(block)
        return np.asarray(vectors[:, values > 1e-9] / np.sqrt(values[values > 1e-9]))

    both, split = one + other, len(one)
    explained = matrix[np.ix_(both, known)] @ whitening(matrix[np.ix_(known, known)])
    left = matrix[np.ix_(both, both)] - explained @ explained.T
    first, second = whitening(left[:split, :split]), whitening(left[split:, split:])
    if not first.size or not second.size:
        return 0.0  # The known columns fix one side, so the test says nothing: keep the edge.
    strengths = np.linalg.svd(first.T @ left[:split, split:] @ second, compute_uv=False)
    sizes = first.shape[1], second.shape[1]
    spare = max(rows - explained.shape[1] - 1 - (sum(sizes) + 1) / 2, 0)
    statistic = -spare * np.log((1 - strengths**2).clip(1e-300)).sum()
    return float(chdtrc(sizes[0] * sizes[1], statistic))


def load(_: Matrix) -> None:
    import_module("dowhy")


def main() -> None:
    tasks: dict[str, Callable[..., object]] = {
        task.__name__: task for task in (load, refute, discover)
    }
    if (home := str(Path(__file__).parents[3])) not in sys.path:
        sys.path.insert(0, home)  # A checkout need not be installed.
    # Whatever the libraries print must not get between the replies.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    while line := sys.stdin.buffer.readline():
        request = json.loads(line)
        rows, columns = request["shape"]
        matrix = np.frombuffer(sys.stdin.buffer.read(8 * rows * columns)).reshape(rows, columns)
        try:
            reply = {"result": tasks[request["task"]](matrix, **request["options"])}
        except Exception as error:  # The libraries raise errors of every type.
            traceback.print_exc()
            reply = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    main()
