"""`dagfold effect` on real studies with published answers, and on simulated traps."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from causal_core import read_graph
from causal_core.cli import main
from causal_core.inference.estimation import LinearModel
from tests.support.graphs import shared

TRAPS = Path(__file__).parent / "traps"
ROBUST = "--estimator doubly-robust"


@pytest.fixture
def effect(capsysbinary):
    def run(graph, data, flags=""):
        status = main(["effect", str(graph), str(data), *flags.split(), "--format", "json"])
        printed = capsysbinary.readouterr()
        return printed.err.decode() if status else json.loads(printed.out)

    return run


@pytest.fixture
def study(effect):
    def run(graph, data, flags=""):
        found = effect(shared(f"studies/{graph}.dagitty"), shared(f"studies/{data}"), flags)
        return found if isinstance(found, str) else found["original"]

    return run


@pytest.fixture
def trap(effect):
    return lambda name, flags="": effect(TRAPS / f"{name}.dagitty", TRAPS / f"{name}.csv", flags)[
        "original"
    ]


def said(side):
    return " ".join(side["notes"])


def covers(side, truth):
    return side["interval"][0] < truth < side["interval"][1]


@pytest.mark.parametrize("kind", ["csv", "dta", "sav", "xpt", "rds"])
def test_nhefs_gives_the_published_weight_gain(study, kind):
    found = study("nhefs", f"nhefs.{kind}", ROBUST)
    assert [found["estimate"], *found["interval"]] == approx([3.4, 2.4, 4.5], abs=0.3)
    assert (found["unadjusted"], found["rows_used"]) == (approx(2.54, abs=0.01), 1566)


def test_nhefs_with_999_is_pointed_out_and_changed_only_when_asked(study):
    found = study("nhefs", "nhefs_999.csv")
    assert found["estimate"] == approx(25, abs=0.5)
    assert "999 in 63 rows" in said(found) and "--missing wt82_71 999" in said(found)
    mended = study("nhefs", "nhefs_999.csv", "--missing wt82_71 999")
    assert mended["estimate"] == approx(study("nhefs", "nhefs.csv")["estimate"])
    assert "may be a code" not in said(mended)


def test_nhefs_death_comes_with_both_risks(study):
    found = study("nhefs_death", "nhefs.csv", ROBUST)
    assert [found["estimate"], *found["interval"]] == approx([-0.002, -0.048, 0.044], abs=0.008)
    risks = found["risks"]
    assert risks["treated"] - risks["untreated"] == approx(found["estimate"])
    assert risks["ratio"] == approx(risks["treated"] / risks["untreated"])
    assert "percentage points" in found["explanation"] and "risk ratio" in found["explanation"]


def test_401k_needs_curves_and_weighting_says_so(study):
    found = study("401k", "401k.csv", ROBUST)
    assert found["estimate"] == approx(9.0, abs=1) and covers(found, 9.0)
    assert not found["notes"]
    weighted = study("401k", "401k.csv", "--estimator weighting")
    assert weighted["estimate"] == approx(0, abs=0.5)
    assert ROBUST in said(weighted)


def test_training_among_the_treated_matches_the_experiment(study):
    found = study("lalonde", "nsw_cps.csv", f"{ROBUST} --among treated")
    # Within half of the experiment's own standard error, which is about 670.
    assert found["estimate"] == approx(1794, abs=335)
    assert found["interval"][1] - found["interval"][0] < 4500
    for flags, released in (("", 699), ("--estimator weighting", -1248)):
        found = study("lalonde", "nsw_cps.csv", flags)
        assert found["estimate"] == approx(released, abs=1)
        assert "--among treated" in said(found)


def test_card_by_its_instrument(study):
    assert "--estimator instrument" in study("card", "card.csv")
    found = study("card", "card.csv", "--estimator instrument")
    assert (found["estimate"], found["instrument"]["name"]) == (approx(0.122, abs=0.003), "nearc4")
    # The reference takes the six codes for marital status as a category, as the note suggests.
    assert "--category married" in said(found)
    exact = study("card", "card.csv", "--estimator instrument --category married")
    assert exact["estimate"] == approx(0.122, abs=0.0005)
    assert "weak" not in said(found)


@pytest.mark.parametrize("flags", ["", ROBUST])
def test_thornton_by_village(study, flags):
    found = study("thornton", "thornton.csv", f"--cluster villnum {flags}")
    assert found["interval"] == approx([0.408, 0.496], abs=0.003)


def test_a_selected_variable_that_varies_is_adjusted_for(trap):
    for flags in ("", "--adjust S", "--adjust", ROBUST):
        found = trap("selected_varies", flags)
        assert covers(found, 0) and found["adjustment"] == ["S"]
        assert "S as selected" in said(found)


@pytest.mark.parametrize(("name", "released"), [("u_shape", 0.81), ("region_codes", 0.44)])
def test_a_curved_confounder_fools_only_the_straight_fits_and_they_say_so(trap, name, released):
    assert covers(trap(name, ROBUST), 0)
    for flags in ("", "--estimator weighting"):
        found = trap(name, flags)
        assert found["estimate"] == approx(released, abs=0.01)
        assert ROBUST in said(found)


def test_coded_categories_are_pointed_out(trap):
    assert "--category Z" in said(trap("region_codes"))
    assert "--category" not in said(trap("region_codes", "--number Z"))
    assert covers(trap("region_codes", "--category Z"), 0)
    assert "--category T" in said(line := trap("drug_codes")) and "straight line" in said(line)
    curve = trap("drug_codes", ROBUST)["curve"]
    assert [point["change"] for point in curve] == approx([0, 10, 10, 0], abs=0.15)
    assert covers(trap("drug_codes", "--category T --levels 2 1"), 10)


@pytest.mark.parametrize(("name", "fix"), [("treatment_9", "T 9"), ("confounder_999", "Z 999")])
def test_a_missing_code_is_named_with_its_fix(trap, name, fix):
    assert f"--missing {fix}" in said(trap(name))
    assert covers(trap(name, f"--missing {fix}"), 1)


@pytest.mark.parametrize(
    ("name", "together"),
    [("order_confounder", "T Z"), ("order_mediator", "T Z"), ("order_reverse", "T Y")],
)
def test_a_summarys_estimate_says_that_it_rests_on_an_order(effect, tmp_path, name, together):
    graph = TRAPS / f"{name}.dagitty"
    LinearModel(read_graph(graph)).sample(500).to_csv(tmp_path / "data.csv", index=False)
    found = effect(graph, tmp_path / "data.csv", f"-k 2 --together {together} {ROBUST}")
    assert "rests on the order" in said(found["summary"])
    assert "order" not in said(found["original"])
    if bounds := found["bounds"]:
        assert bounds["low"] <= found["summary"]["estimate"] <= bounds["high"]


def test_bounds_that_skip_a_latent_mate_are_not_complete(effect):
    flags = "-k 2 --together T U Z"
    found = effect(TRAPS / "latent_mate.dagitty", TRAPS / "latent_mate.csv", flags)
    assert not found["bounds"]["complete"]
    twin = effect(TRAPS / "latent_mate_twin.dagitty", TRAPS / "latent_mate.csv", flags)
    assert "No adjustment set" in twin


def test_a_summary_for_the_question_keeps_the_estimate(effect, tmp_path):
    graph = TRAPS / "answer_lost.dagitty"
    model = LinearModel(read_graph(graph))
    model.sample(2000).to_csv(tmp_path / "data.csv", index=False)
    found = effect(graph, tmp_path / "data.csv", "-k 6 --aim question")
    assert covers(found["summary"], model.total_effect("C", "M"))


@pytest.fixture
def chain(tmp_path):
    """A acts on Y directly (1) and through B (2 × 3), and on X only through B."""
    rng = np.random.default_rng(0)
    z, *noise = rng.normal(size=(5, 3000))
    a = z + noise[0]
    b = 2 * a + z + noise[1]
    table = pd.DataFrame({"Z": z, "A": a, "B": b, "Y": a + 3 * b + z + noise[2], "X": b + noise[3]})
    table.to_csv(tmp_path / "data.csv", index=False)
    (tmp_path / "graph.txt").write_text("Z -> A\nZ -> B\nZ -> Y\nA -> B\nA -> Y\nB -> Y\nB -> X")
    return tmp_path / "graph.txt", tmp_path / "data.csv"


def test_total_direct_and_joint_effects(effect, chain):
    assert covers(effect(*chain, "--treatment A --outcome Y")["original"], 7)
    direct = effect(*chain, "--treatment A --outcome Y --direct")["original"]
    assert covers(direct, 1) and "directly raises" in direct["explanation"]
    joint = effect(*chain, "--treatments A B --outcomes Y X")["effects"]
    found = {each["treatment"] + each["outcome"]: each["original"]["estimate"] for each in joint}
    assert found == approx({"AY": 1, "BY": 3, "AX": 0, "BX": 1}, abs=0.1)
    assert "with B held fixed" in joint[0]["original"]["explanation"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--cluster nowhere", "no column for “nowhere”"),
        ("--weights X", "must be numbers of 0 or more"),
        ("--missing Q 9", "no variable named “Q”"),
        ("--among treated", "needs a treated group"),
        ("--levels 99 0", "runs from"),
        ("--estimator instrument", "No measured variable is an instrument"),
        ("--estimator front-door", "no front door"),
        ("--estimator front-door --direct", "only by adjustment"),
        ("--estimator instrument --refute", "--refute needs"),
    ],
)
def test_an_impossible_request_names_its_cause(effect, chain, flags, message):
    assert message in effect(*chain, f"--treatment A --outcome Y {flags}")
