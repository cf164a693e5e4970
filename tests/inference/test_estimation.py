import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from causal_core.errors import DagfoldError, InputError, Stopped
from causal_core.formats.data.reading import read_data
from causal_core.formats.graph.reading import read_graph
from causal_core.graph import Graph
from causal_core.inference.estimation import Analysis, fit_interval, regression_interval, worker
from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.effect import estimate_effect
from causal_core.inference.estimation.interval import Interval, interval_overlap
from causal_core.inference.estimation.refusal import NoEstimateError
from causal_core.inference.estimation.refuters import refute_effect
from causal_core.inference.estimation.side_by_side import estimate_side_by_side
from causal_core.inference.estimation.simulation import LinearModel
from causal_core.question import Question
from causal_core.summary import Summary
from tests.inference.oracles import random_question, random_summary
from tests.support.graphs import AWKWARD_NAMES, ROOT, shared

TRIANGLE = Graph([("Z", "T"), ("Z", "Y"), ("T", "Y")])


def triangle(rows=4000, seed=0, binary=False):
    """The effect is 2; with a numeric treatment, no adjustment gives 3.5."""
    rng = np.random.default_rng(seed)
    z = rng.normal(size=rows)
    t = (z > rng.logistic(size=rows)) * 1.0 if binary else z + rng.normal(size=rows)
    return pd.DataFrame({"Z": z, "T": t, "Y": 2 * t + 3 * z + rng.normal(size=rows)})


def ends(interval):
    return [interval.estimate, interval.low, interval.high]


def test_both_redshift_results():
    graph, data = read_graph(shared("graphs/redshift.dot")), read_data(shared("data/redshift.csv"))
    effect = estimate_effect(graph, data, "result_cache_hit", "elapsed_time")
    assert effect.adjustment == ("query_template",)
    assert effect.estimate == pytest.approx(-2_924_893, abs=1)
    assert effect.interval.low < -3_074_613 < -2_775_173 < effect.interval.high
    with pytest.raises(NoEstimateError, match="No overlap: query_template fixes num_joins"):
        estimate_effect(graph, data, "num_joins", "planning_time")


@pytest.mark.parametrize("clusters", [["ZT", "Y"], ["Z", "TY"], ["ZTY"]])
@pytest.mark.parametrize("method", ["regression", "weighting"])
def test_the_truth_is_recovered_whatever_shares_the_treatments_cluster(clusters, method):
    summary = Summary(TRIANGLE, map(list, clusters))
    data = triangle(20_000, binary=method == "weighting")
    effect = estimate_effect(summary, data, "T", "Y", method=method)
    assert effect.adjustment == ("Z",)
    assert effect.estimate == pytest.approx(2, abs=0.1)


def test_summaries_of_random_graphs_recover_the_truth():
    estimated = 0
    for seed in range(40):
        graph, treatment, outcome, _ = random_question(seed, density=0.5)
        model, summary = LinearModel(graph, seed=seed), random_summary(graph, seed)
        result = estimate_side_by_side(
            graph, summary, model.sample(3000), Question.of(treatment, outcome), Analysis()
        )
        for side in result.sides.values():
            if not isinstance(side, NoEstimateError):
                margin = side.interval.high - side.interval.low if side.interval else 0
                assert abs(side.estimate - model.total_effect(treatment, outcome)) <= margin
                estimated += 1
    assert estimated > 50


@pytest.mark.parametrize("levels", [4, 150])
def test_regression_agrees_with_statsmodels(levels):
    import statsmodels.formula.api as formula

    data = triangle(1500).assign(C=[f"c{row % levels}" for row in range(1500)])
    graph = TRIANGLE.replace(edges=[*TRIANGLE.edges, ("C", "T"), ("C", "Y")])
    fit = formula.ols("Y ~ T + Z + G", data.rename(columns={"C": "G"})).fit(cov_type="HC1")
    expected = pytest.approx([fit.params["T"], *fit.conf_int().loc["T"]], abs=3e-4)
    assert ends(regression_interval(data, "T", "Y", ["Z", "C"])) == expected
    assert ends(estimate_effect(graph, data, "T", "Y").interval) == expected


def test_weighting_gives_the_released_number_and_covers_the_truth():
    import statsmodels.api as sm

    def fitted(seed):
        return fit_interval(
            triangle(800, seed, binary=True), "T", "Y", ["Z"], Analysis(method="weighting")
        )

    effect = estimate_effect(TRIANGLE, triangle(800, binary=True), "T", "Y", method="weighting")
    data = triangle(800, binary=True)
    scores = sm.Logit(data["T"], sm.add_constant(data.Z)).fit(disp=0).predict()
    means = [
        np.average(data.Y, weights=w) for w in (data["T"] / scores, (1 - data["T"]) / (1 - scores))
    ]
    assert effect.estimate == pytest.approx(means[0] - means[1])
    covered = sum(each.low < 2 < each.high for each in map(fitted, range(200)))
    assert 176 <= covered <= 198


def test_scale_and_repeated_confounders_do_not_matter():
    data = triangle()
    wild = data.assign(Z=data.Z * 1e12 + 1e15, Twin=-data.Z, Flat=7.0, Y=data.Y * 1e-9)
    expected = pytest.approx(
        ends(regression_interval(data, "T", "Y", ["Z"]).scaled(1e-9)), rel=1e-8, abs=0
    )
    assert ends(regression_interval(wild, "T", "Y", ["Z", "Twin", "Flat"])) == expected


def test_the_kinds_of_treatment():
    rng = np.random.default_rng(0)
    dose = rng.integers(0, 3, 3000)
    data = pd.DataFrame({"T": dose, "Y": dose**2 + rng.normal(0, 0.1, 3000)})
    graph = Graph([("T", "Y")])

    def effect(table, **contrast):
        return estimate_effect(graph, table, "T", "Y", contrast=Contrast(**contrast))

    assert effect(data).sentence.startswith("Raising T by 1 raises Y by 2.0")
    assert effect(data, threshold=1).estimate == pytest.approx(3.5, abs=0.05)
    named = data.assign(T=np.array(["low", "mid", "top"])[dose])
    pair = effect(named, levels=("mid", "top"))
    assert (pair.estimate, pair.rows_used) == (pytest.approx(-3, abs=0.02), (dose > 0).sum())
    assert (
        "to treated rather than untreated"
        in effect(data.assign(T=np.where(dose, "treated", "untreated"))).sentence
    )
    assert "percentage points" in effect(data.assign(Y=np.where(data.Y > 1, "yes", "no"))).sentence
    with pytest.raises(InputError, match="3 levels"):
        effect(named)
    with pytest.raises(InputError, match="never has the value “huge”"):
        effect(named, levels=("huge", "low"))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda data: data.assign(T=1.0), "constant"),
        (lambda data: data.assign(T="same"), "constant"),
        (lambda data: data.assign(Y=0.1), "constant"),
        (lambda data: data.assign(T=3 * data.Z + 1), "singular"),
        (lambda data: data.assign(T=data.Z > 0), "no overlap"),
        (lambda data: data.assign(T=data.Z.round(), Z=data.Z.round().astype(str)), "no overlap"),
        (lambda data: data.head(8), "too few rows"),
        (lambda data: data.assign(T=data.index < 2), "too few rows"),
        (lambda data: data.assign(Z=data.Z.astype(str)), "too many levels"),
        (lambda data: data.drop(columns="Z"), "no adjustment set"),
    ],
)
def test_no_number_where_none_is_justified(change, reason):
    with pytest.raises(NoEstimateError) as refusal:
        estimate_effect(TRIANGLE, change(triangle()), "T", "Y")
    assert refusal.value.reason == reason


def test_an_invalid_set_and_weighting_a_number_are_refused():
    with pytest.raises(NoEstimateError, match="T ← Z → Y is open"):
        estimate_effect(TRIANGLE, triangle(), "T", "Y", adjusted=[])
    with pytest.raises(NoEstimateError, match="Choose a threshold"):
        estimate_effect(TRIANGLE, triangle(), "T", "Y", method="weighting")


def test_no_causal_path_means_no_effect():
    effect = estimate_effect(TRIANGLE, triangle(), "Y", "T")
    assert (effect.estimate, effect.interval) == (0, None)
    assert "implies no effect" in effect.sentence


def test_missing_values_are_counted_and_the_table_is_untouched():
    data = triangle().assign(Unused=np.nan)
    data.loc[:9, "Y"] = np.nan
    data.loc[5:14, "Z"] = np.inf
    before = data.copy()
    effect = estimate_effect(TRIANGLE, data, "T", "Y")
    assert (effect.rows_used, effect.rows_missing) == (3985, 15)
    assert "Y (10) and Z (10)" in effect.notes[0]
    assert data.equals(before)


def test_awkward_names_from_many_threads_at_once():
    def estimate(name):
        graph = Graph([("t", name), ("t", "z 0"), (name, "z 0")])
        data = triangle().set_axis(["T", name, "Z_0"], axis=1)
        return estimate_effect(graph, data, name, "z 0").estimate

    with ThreadPoolExecutor(10) as pool:
        assert list(pool.map(estimate, AWKWARD_NAMES)) == pytest.approx([2] * 10, abs=0.06)


def test_an_estimate_can_be_stopped_and_the_next_one_is_right():
    def stop(share, text):
        if "Modelling" in text:
            raise Stopped

    with pytest.raises(Stopped):
        estimate_effect(
            TRIANGLE, triangle().assign(Y=lambda data: -data.Y), "T", "Y", progress=stop
        )
    assert estimate_effect(TRIANGLE, triangle(), "T", "Y").estimate == pytest.approx(2, abs=0.06)


@pytest.mark.parametrize("method", ["regression", "weighting", "doubly-robust"])
def test_refuters_pass_a_sound_estimate(method):
    results = refute_effect(triangle(1000, binary=True), "T", "Y", ["Z"], method=method, rounds=10)
    assert [each.estimate for each in results] == pytest.approx([0, 2, 2], abs=0.35)
    assert all(each.passed and each.estimate != each.expected for each in results)


def test_a_failure_in_the_worker_keeps_its_error_output():
    with pytest.raises(DagfoldError, match="The test failed: TypeError") as failure:
        worker.run("refute", np.zeros((5, 2)), text="The test")
    assert "Traceback" in failure.value.__notes__[0]


def test_interval_overlap():
    assert interval_overlap(Interval(1, 0, 2), Interval(2, 1, 4)) == 0.25
    assert interval_overlap(Interval(1, 0, 2), Interval(5, 4, 6)) == 0
    assert interval_overlap(Interval(1, 1, 1), Interval(1, 1, 1)) == 1


def test_dowhy_is_never_imported_into_the_callers_process():
    # In a process of its own, because other tests import DoWhy to compare with it.
    code = (
        "import sys, causal_core.inference.identification.advice\n"
        "assert 'pandas' not in sys.modules\n"
        "import causal_core as cc, numpy, pandas\n"
        "rows = numpy.random.default_rng(0).normal(size=(99, 2))\n"
        "table = pandas.DataFrame(rows, columns=['T', 'Y'])\n"
        "assert cc.estimate_effect(cc.Graph([('T', 'Y')]), table, 'T', 'Y').interval\n"
        "assert 'dowhy' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
