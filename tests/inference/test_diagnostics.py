"""Balance, sensitivity, and the doubts about a table's columns."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as formula
from pytest import approx

from causal_core import Graph, estimate_effect
from causal_core.inference.estimation import align_data, levels_of, likely_cluster, review_column
from tests.inference.test_estimation import TRIANGLE, triangle

RNG = np.random.default_rng(0)
NORMAL = RNG.normal(size=1000)


def test_balance_is_the_standardised_difference_and_weighting_removes_it():
    table = triangle(binary=True)
    groups = table.groupby("T").Z
    found = estimate_effect(TRIANGLE, table, "T", "Y", method="doubly-robust").diagnostics
    (balance,) = found.balance
    assert balance.before == approx(groups.mean().diff()[1] / groups.var(ddof=0).mean() ** 0.5)
    assert balance.after < 0.05
    middles = np.convolve(found.overlap.edges, [0.5, 0.5], "valid")
    assert middles @ found.overlap.upper == approx(
        (1 / (1 + np.exp(-groups.get_group(1)))).mean(), abs=0.02
    )


def test_a_confounder_of_the_stated_strength_undoes_the_estimate():
    table = triangle(500)
    found = estimate_effect(TRIANGLE, table, "T", "Y").diagnostics.sensitivity
    cause, effect = formula.ols("T ~ Z", table).fit(), formula.ols("Y ~ T + Z", table).fit()
    # Cinelli and Hazlett's bias formula, and partial R² from t statistics.
    bias = effect.bse["T"] * np.sqrt(effect.df_resid * found.to_zero**2 / (1 - found.to_zero))
    assert bias == approx(effect.params["T"])
    shares = [
        fit.tvalues["Z"] ** 2 / (fit.tvalues["Z"] ** 2 + fit.df_resid) for fit in (cause, effect)
    ]
    assert found.strongest == ("Z", approx(shares[0]), approx(shares[1]))
    assert 0 < found.to_unclear < found.to_zero


def column(values, **codes):
    extra = [float(code[1:].replace("_", "-")) for code, rows in codes.items() for _ in range(rows)]
    return pd.Series([*values, *extra], name="X", dtype=float)


@pytest.mark.parametrize(
    ("values", "codes"),
    [
        (column(NORMAL > 0, c9=20), ["9"]),
        (column(NORMAL > 0, c7=4, c8=2, c9=20), ["7", "8", "9"]),
        (column(RNG.integers(1, 6, 1000), c9=15), ["9"]),
        (column(RNG.integers(1, 8, 1000), c9=15), ["9"]),
        (column(NORMAL, c999=1), ["999"]),
        (column(NORMAL, c_99=3, c999=3), ["-99", "999"]),
        (column(RNG.integers(18, 91, 1000), c99=20), ["99"]),
        (column(RNG.integers(18, 91, 1000), c_9=5, c_1=5), ["-9", "-1"]),
        (column((80 + 15 * NORMAL).round(1), c99=30), ["99"]),
        (column(np.exp(10 + NORMAL).round(), c9999999=9), ["9999999"]),
        (pd.Series(["1", "2", "3", "99"] * 9, name="X", dtype="category"), ["99"]),
        (pd.Series(["Yes", "No", "Don't know"] * 9, name="X", dtype="category"), ["Don't know"]),
        (column(NORMAL), []),
        (column(RNG.integers(0, 10, 1000)), []),
        (column(RNG.integers(0, 100, 1000)), []),
        (column(RNG.integers(7, 10, 1000)), []),
        (column(RNG.integers(-3, 4, 1000)), []),
        (column(RNG.integers(-1, 2, 1000)), []),
        (column(RNG.poisson(2.5, 1000)), []),
        (column((3 * NORMAL).round()), []),
        (column([*(20 * NORMAL), *RNG.integers(0, 20, 300)]), []),
        (column([]), []),
    ],
)
def test_likely_missing_codes(values, codes):
    assert [code for code, _ in review_column(values).codes] == codes


def test_few_whole_numbers_are_counted_without_the_codes():
    assert review_column(column(RNG.integers(1, 6, 500), c99=5)).few_values == 5
    assert review_column(column(NORMAL > 0, c9=5)).few_values == 0
    assert review_column(column([0.5, 1.5, 2.5] * 9)).few_values == 0


def test_value_labels_keep_their_order_and_their_codes():
    labels = pd.Categorical(["Quit", "Smoker", "Refused"], ["Smoker", "Quit", "Refused"], True)
    table = pd.DataFrame({"T": labels})
    table.attrs["codes"] = {"T": {"Smoker": 0, "Quit": 1, "Refused": 9}}
    graph, missing = Graph(nodes=["T"]), {"T": [9]}
    assert levels_of(align_data(graph, table, missing=missing)["T"]) == ["Smoker", "Quit"]
    numbers = align_data(graph, table, missing=missing, types={"T": "number"})["T"]
    assert list(numbers) == approx([1, 0, np.nan], nan_ok=True)
    assert table["T"].notna().all()


def test_a_treatment_given_to_whole_groups_is_noticed():
    household = np.arange(1000) // 4
    village = household // 10
    table = pd.DataFrame(
        {"T": village % 2, "Y": NORMAL, "household": household, "village": village}
    )
    effect = estimate_effect(Graph([("T", "Y")]), table, "T", "Y")
    assert "--cluster village" in effect.notes[0]
    assert not estimate_effect(Graph([("T", "Y")]), table, "T", "Y", cluster="village").notes
    amount = RNG.integers(8, size=1000)
    derived = table.assign(T=(amount > 0) * 1, amount=amount, row=range(1000))
    assert likely_cluster(derived, derived["T"], derived["Y"]) is None


def warnings_on(table):
    graph = Graph([("Z", "T"), ("Z", "Y"), ("T", "Y")])
    return " ".join(str(n) for n in estimate_effect(graph, table, "T", "Y").remarks if n.warning)


def trial(rows=1200):
    z, chance, noise = np.random.default_rng(3).normal(size=(3, rows))
    return pd.DataFrame({"Z": z, "T": (chance > 0) * 1.0, "Y": 120 + 5 * z + 10 * noise})


def test_clinics_that_differ_in_treatment_and_outcome_are_noticed():
    rng, table = np.random.default_rng(0), trial().assign(clinic_id=np.arange(1200) // 40)
    assert not warnings_on(table)
    table["T"] = (rng.random(1200) < np.where(table.clinic_id % 2, 0.85, 0.15)) * 1.0
    table["Y"] += 10 * rng.normal(size=30)[table.clinic_id]
    assert "--cluster clinic_id" in warnings_on(table)


def test_dropped_rows_get_a_warning_if_they_differ_from_the_rest():
    table = trial()
    assert not warnings_on(table.assign(Y=table.Y.mask(table.index % 8 == 0)))
    assert "differ from the rest in Z" in warnings_on(table.assign(Y=table.Y.mask(table.Z > 1.2)))


def test_zeros_far_below_a_measurement_may_be_missing_but_not_those_of_earnings():
    table, some = trial(), np.arange(1200) % 25 == 0
    assert "--missing Y 0" in warnings_on(table.assign(Y=table.Y.mask(some, 0)))
    assert not review_column(np.exp(table.Z).mask(some, 0)).codes


def test_a_slip_of_the_unit_is_pointed_out_but_not_a_long_tail():
    table = trial()
    assert "Z holds 4,000 in 1 row" in warnings_on(table.assign(Z=[4000, *table.Z[1:]]))
    assert not warnings_on(table.assign(Y=np.exp(table.Y / 10 - 12)))
