"""The estimators against statsmodels, and against simulated studies with a known effect."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as formula
from pytest import approx

from benchmarks._studies import STUDIES, clean_table
from benchmarks.estimates import estimate, holds_truth
from causal_core import Contrast, Graph, NoEstimateError, estimate_effect
from causal_core.inference.estimation import BY_ADJUSTMENT, Analysis, fit_interval
from causal_core.inference.estimation.fitting import propensity, terms
from tests.inference.test_estimation import TRIANGLE, ends, triangle


def simulated(title, rows=2000, seed=0):
    (make,) = (make for name, make in STUDIES.items() if name.startswith(title))
    return make(np.random.default_rng(seed), rows)


@pytest.mark.parametrize("title", STUDIES)
def test_the_default_holds_the_truth(title):
    # At 95% coverage, four misses in eight come once in 2,700 tries.
    studies = (STUDIES[title](np.random.default_rng(seed), 2000) for seed in range(8))
    assert sum(holds_truth(study, "doubly-robust") for study in studies) >= 5


def test_clean_linear_tables_seldom_get_a_note():
    tables = [clean_table(np.random.default_rng(n), 500, binary=n % 2) for n in range(40)]
    assert sum(bool(estimate(table, "regression").notes) for table in tables) < 4


def test_clusters_and_weights_agree_with_statsmodels():
    table = simulated("Treatment given").table.assign(w=np.arange(2000) % 5 + 1.0)
    fit = formula.wls("Y ~ T + Z0", table, weights=table.w).fit(
        cov_type="cluster", cov_kwds={"groups": table.village}, use_t=True
    )
    found = fit_interval(table, "T", "Y", ["Z0"], Analysis(cluster="village", weights="w"))
    assert found.estimate == approx(fit.params["T"])
    assert ends(found)[1:] == approx(list(fit.conf_int().loc["T"]), abs=0.005)


@pytest.mark.parametrize("among", ["all", "treated"])
@pytest.mark.parametrize("method", ["regression", "weighting"])
def test_a_weight_counts_like_repeated_rows(method, among):
    table = triangle(600, binary=True).assign(w=np.arange(600) % 3 * 1.0)
    repeated = table.loc[table.index.repeat(table.w)]
    asked = {"method": method, "among": among}
    weighted = estimate_effect(TRIANGLE, table, "T", "Y", weights="w", **asked)
    assert weighted.estimate == approx(
        estimate_effect(TRIANGLE, repeated, "T", "Y", **asked).estimate
    )
    assert weighted.rows_used == 400


@pytest.mark.parametrize("method", BY_ADJUSTMENT)
def test_the_effect_among_the_treated_differs_from_that_among_all(method):
    table = simulated("The effect varies", 8000).table
    found = fit_interval(table, "T", "Y", ["Z0"], Analysis(method=method, among="treated"))
    assert found.estimate == approx(1 + 2 * table.Z0[table["T"] == 1].mean(), abs=0.12)


def test_neither_the_order_of_rows_nor_units_nor_chunks_matter(monkeypatch):
    study, robust = simulated("Two confounders"), Analysis(method="doubly-robust")
    expected = ends(fit_interval(study.table, "T", "Y", study.confounders, robust))
    changed = study.table.sample(frac=1, random_state=0).assign(Z0=lambda t: t.Z0 * 1e9 + 5e9)
    monkeypatch.setattr(terms, "_CHUNK", 300)
    assert ends(fit_interval(changed, "T", "Y", study.confounders, robust)) == approx(expected)
    assert ends(estimate(study, "doubly-robust").interval) == approx(expected)
    monkeypatch.setattr(propensity, "MAX_GROUP_ROWS", 600)
    sampled = fit_interval(changed, "T", "Y", study.confounders, robust)
    assert ends(sampled) == approx(expected, abs=0.04)


def test_a_curve_is_drawn_only_where_it_bends():
    assert estimate(simulated("A dose, with"), "doubly-robust").curve is None
    bent = estimate(simulated("A dose that levels off: the", 8000), "doubly-robust")
    truth = 3 * np.log(np.array(bent.curve.doses) / bent.curve.reference)
    assert [each.estimate for each in bent.curve.changes] == approx(truth, abs=0.3)
    assert "not a straight line" in bent.sentence


def test_regression_compares_doses_that_no_row_has():
    study = simulated("A dose that levels off: 2")
    effect = estimate(study, "regression")
    assert (effect.estimate, effect.rows_used) == (approx(study.truth, abs=0.25), 2000)
    assert effect.sentence.startswith("Setting T to 2 rather than 0.7 raises Y")


@pytest.mark.parametrize("method", BY_ADJUSTMENT)
def test_risks_and_their_ratio(method):
    table = simulated("Rare binary", 6000).table
    effect = estimate_effect(Graph([("T", "Y")]), table, "T", "Y", method=method)
    (others, treated), (n0, n1) = table.groupby("T").Y.agg(["mean", "size"]).T.to_numpy()
    margin = 1.96 * np.sqrt((1 - treated) / treated / n1 + (1 - others) / others / n0)
    assert [effect.risks.treated, effect.risks.untreated] == approx([treated, others], rel=1e-3)
    assert ends(effect.risks.ratio) == approx(
        treated / others * np.exp([0, -margin, margin]), rel=0.05
    )


def test_no_events_in_a_group_gives_no_ratio_and_a_warning():
    table = simulated("Rare binary").table.assign(Y=lambda t: t.Y * (1 - t["T"]))
    effect = estimate_effect(Graph([("T", "Y")]), table, "T", "Y", method="doubly-robust")
    assert effect.risks.ratio is None
    assert "occurs in 0 rows in one group" in effect.notes[0]


def instrumented(strength, rows=1500):
    rng = np.random.default_rng(1)
    z, hidden, offer = *rng.normal(size=(2, rows)), rng.integers(2, size=rows) * 1.0
    t = strength * offer + z + hidden + rng.normal(size=rows)
    y = 2 * t + z + hidden + rng.normal(size=rows)
    return pd.DataFrame({"I": offer, "Z": z, "T": t, "Y": y, "w": rng.uniform(1, 5, rows)})


INSTRUMENTED = Graph([("I", "T"), *TRIANGLE.edges], bidirected=[("T", "Y")])


@pytest.mark.parametrize(("adjusted", "weights"), [(None, None), ([], None), (None, "w")])
def test_the_instrument_gives_two_stage_least_squares(adjusted, weights):
    table = instrumented(1)
    options = {"method": "instrument", "adjusted": adjusted, "weights": weights}
    effect = estimate_effect(INSTRUMENTED, table, "T", "Y", **options)
    given, w = " + Z" * (adjusted is None), table[weights] if weights else 1.0
    first = formula.wls(f"T ~ I{given}", table, weights=w).fit(cov_type="HC1")
    second = formula.wls(f"Y ~ T{given}", table.assign(T=first.predict()), weights=w).fit()
    assert effect.estimate == approx(second.params["T"])
    assert effect.first_stage.strength == approx(first.tvalues["I"] ** 2, rel=0.01)
    assert not any(note.warning for note in effect.remarks)


def test_a_weak_instrument_is_called_so_and_a_false_one_refused():
    weak = estimate_effect(INSTRUMENTED, instrumented(0.1), "T", "Y", method="instrument")
    assert any("I is a weak instrument" in note for note in weak.notes)
    with pytest.raises(NoEstimateError, match="Z is no instrument"):
        estimate_effect(
            INSTRUMENTED, instrumented(1), "T", "Y", method="instrument", instrument="Z"
        )


def test_the_front_door_is_pearls_formula_where_all_is_yes_or_no():
    rng = np.random.default_rng(0)
    hidden = rng.random(5000) < 0.5
    t = rng.random(5000) < 0.2 + 0.4 * hidden
    m = rng.random(5000) < 0.2 + 0.6 * t
    y = rng.random(5000) < 0.1 + 0.7 * m * hidden
    table = pd.DataFrame({"T": t, "M": m, "Y": y}, dtype=float)
    carried = table.groupby(["M", "T"]).Y.mean().unstack() @ [1 - t.mean(), t.mean()]
    expected = (m[t].mean() - m[~t].mean()) * (carried[1] - carried[0])
    graph = simulated("Front door").graph
    for coded in (table, table.assign(M=np.where(m, "high", "low"))):
        effect = estimate_effect(graph, coded, "T", "Y", method="front-door")
        assert (effect.estimate, effect.mediators) == (approx(expected, abs=1e-4), ("M",))
    assert effect.interval.low < 0.6 * 0.35 < effect.interval.high < effect.unadjusted.low


def test_the_front_door_through_two_mediators_of_a_dose():
    hidden, *noise = np.random.default_rng(0).normal(size=(5, 3000))
    t = hidden + noise[0]
    a, b = t + noise[1], -2 * t + noise[2]
    table = pd.DataFrame({"T": t, "A": a, "B": b, "Y": 3 * a + b + 2 * hidden + noise[3]})
    graph = Graph([("T", "A"), ("T", "B"), ("A", "Y"), ("B", "Y")], bidirected=[("T", "Y")])
    assert estimate_effect(graph, table, "T", "Y", method="front-door").estimate == approx(
        1, abs=0.15
    )


def test_rows_without_counterparts_are_left_out_once_they_are_many():
    rng = np.random.default_rng(0)
    z = rng.normal(size=3000)
    t = (6 * z > rng.logistic(size=3000)) * 1.0
    table = pd.DataFrame({"Z": z, "T": t, "Y": t + z**3 + rng.normal(size=3000)})
    effect = estimate_effect(TRIANGLE, table, "T", "Y", method="doubly-robust")
    assert effect.rows_used == approx((np.abs(6 * z) < np.log(99)).sum(), rel=0.15)
    assert "among the rows that have counterparts" in effect.sentence
    assert effect.interval.low < 1 < effect.interval.high


def test_one_treated_cluster_is_refused():
    table = simulated("Treatment given").table.assign(T=lambda t: (t.village == 3) * 1.0)
    with pytest.raises(NoEstimateError, match="a single village"):
        estimate_effect(Graph([("T", "Y")]), table, "T", "Y", cluster="village")


@pytest.mark.parametrize("seed", range(30))
def test_odd_small_tables_give_finite_numbers_or_a_refusal(seed):
    rng = np.random.default_rng(seed)
    rows = int(rng.choice([14, 40, 200]))

    def column():
        z = rng.normal(size=rows)
        shapes = [z, z > 0, z.round(), np.exp(4 * z), z.clip(0), z > 1, (2 * z).round().clip(-1, 1)]
        return shapes[rng.integers(len(shapes))] * 1.0

    table = pd.DataFrame({name: column() for name in "ZTYAB"}).assign(c=rng.integers(6, size=rows))
    if seed % 3 == 0:
        table["Y"] = table["T"] + table.Z * (seed % 2)
    names = ("A", "B", "Z") if seed % 5 < 3 else ("Z",)
    graph = Graph([("T", "Y"), *((name, end) for name in names for end in "TY")])
    for method in BY_ADJUSTMENT:
        options = {"method": method, "cluster": "c" if seed % 4 == 0 else None}
        try:
            effect = estimate_effect(graph, table, "T", "Y", contrast=Contrast(), **options)
        except NoEstimateError as refusal:
            assert sorted(refusal.adjustment) == list(names)
        else:
            assert np.isfinite([*ends(effect.interval), *ends(effect.unadjusted)]).all()
            assert "nan" not in repr(effect)


def test_a_slope_that_differs_between_groups_is_no_curve():
    effect = estimate(simulated("A dose that acts more strongly"), "doubly-robust")
    assert effect.curve is None and effect.estimate == approx(1, abs=0.1)
    assert "slope varied" in effect.account.methods


def test_a_dose_that_acts_at_a_threshold():
    z, own, noise = np.random.default_rng(0).normal(size=(3, 4000))
    table = pd.DataFrame({"Z": z, "T": z + own, "Y": 2 * (z + own > 0.3) + z + noise / 2})
    across = Analysis(method="doubly-robust", contrast=Contrast(levels=("0.7", "-0.1")))
    assert fit_interval(table, "T", "Y", ["Z"], across).estimate == approx(2, abs=0.25)


def test_a_slope_for_each_of_many_regions():
    rng = np.random.default_rng(0)
    region, age = rng.integers(15, size=2000), rng.normal(size=2000)
    pull = np.linspace(-1, 1, 15)[region] * age
    t = (pull > rng.logistic(size=2000)) * 1.0
    table = pd.DataFrame({"A": age, "T": t, "Y": t + pull + rng.normal(size=2000)})
    table["R"] = pd.Categorical(region.astype(str))
    found = fit_interval(table, "T", "Y", ["A", "R"], Analysis(method="doubly-robust"))
    assert found.estimate == approx(1, abs=0.13)


def test_an_instrument_of_many_levels_is_not_drawn_to_the_plain_comparison():
    def error(rng):
        judge, (hidden, noise) = rng.integers(100, size=1000), rng.normal(size=(2, 1000))
        t = rng.normal(size=100)[judge] + hidden
        table = pd.DataFrame({"I": judge.astype(str), "T": t, "Y": t + 2 * hidden + noise})
        graph = Graph([("I", "T"), ("T", "Y")], bidirected=[("T", "Y")])
        return estimate_effect(graph, table, "T", "Y", method="instrument").estimate - 1

    # Two-stage least squares is off by 0.18 here.
    assert abs(np.mean([error(np.random.default_rng(seed)) for seed in range(10)])) < 0.07
