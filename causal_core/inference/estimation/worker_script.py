"""The script behind `worker`, and the only code that imports DoWhy and causal-learn.

A request is a line of JSON followed by a matrix of floats; the reply is a line of JSON. For DoWhy
the columns are the treatment, the outcome and the adjusted ones. Users' names never get here.
"""

import json
import os
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
_REFUTERS: dict[str, dict[str, object]] = {
    "placebo_treatment_refuter": {"placebo_type": "permute"},
    "random_common_cause": {},
    "data_subset_refuter": {"subset_fraction": 0.8},
}


def _fit(matrix: Matrix, method: str) -> tuple[Any, Any, Any]:
    """DoWhy gets the smallest graph that calls for these columns, since it is slow on real ones."""
    import networkx as nx
    import pandas as pd
    from dowhy import CausalModel
    from sklearn.linear_model import LogisticRegression

    adjusted = [f"z{index}" for index in range(matrix.shape[1] - 2)]
    data = pd.DataFrame(matrix, columns=["t", "y", *adjusted])
    graph = nx.DiGraph([("t", "y"), *((name, end) for name in adjusted for end in "ty")])
    model = CausalModel(data, "t", "y", graph=graph)
    estimand = model.identify_effect(method_name="maximal-adjustment")
    name = "backdoor.linear_regression"
    settings: dict[str, object] = {}
    if method != "regression" and adjusted:
        # DoWhy's own penalty and its clipping at 5% would both leave confounding in.
        name = "backdoor.propensity_score_weighting"
        settings = {"min_ps_score": 1e-12, "max_ps_score": 1 - 1e-12}
        if method == "given scores":
            settings["propensity_score_column"] = "z0"
        else:
            settings["propensity_score_model"] = LogisticRegression(C=1e6, max_iter=500)
    fitted = model.estimate_effect(
        estimand, method_name=name, effect_modifiers=[], method_params=settings
    )
    return model, estimand, fitted


def estimate(matrix: Matrix, method: str) -> dict[str, float]:
    fitted = _fit(matrix, method)[2]
    result = {"estimate": float(fitted.value)}
    if method == "regression":
        result["error"] = float(np.ravel(fitted.get_standard_error())[0])
    return result


def refute(matrix: Matrix, method: str, refuter: str, rounds: int, seed: int) -> dict[str, float]:
    model, estimand, fitted = _fit(matrix, method)
    # Left in place, the first fit's scores would be reused by every round.
    model._data = model._data.iloc[:, : matrix.shape[1]]
    refutation = model.refute_estimate(
        estimand,
        fitted,
        method_name=refuter,
        num_simulations=rounds,
        random_state=np.random.RandomState(seed),
        **_REFUTERS[refuter],
    )
    return {"before": float(fitted.value), "after": float(refutation.new_effect)}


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
    estimate(np.random.default_rng(0).random((30, 3)), "regression")


def main() -> None:
    tasks: dict[str, Callable[..., object]] = {
        task.__name__: task for task in (load, estimate, refute, discover)
    }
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
            reply = {"error": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    main()
