import numpy as np
import pandas as pd
import pytest

import causal_core as cc
from causal_core.graph import Graph
from causal_core.inference.estimation.simulation import LinearModel
from causal_core.summary import Summary
from tests.inference.oracles import random_question, random_summary

TRIANGLE = Graph([("Z", "T"), ("Z", "Y"), ("T", "Y")])


def confounded(rows=5_000):
    """The effect is 2, and no adjustment gives 3.5."""
    z, own, noise = np.random.default_rng(0).normal(size=(3, rows))
    return pd.DataFrame({"Z": z, "T": z + own, "Y": 2 * (z + own) + 3 * z + noise})


def test_the_bounds_span_treatment_first_and_the_truth():
    bounds = cc.cluster_bounds(Summary(TRIANGLE, [["Z", "T", "Y"]]), confounded(), "T", "Y")
    assert [bounds.low, bounds.high] == pytest.approx([2, 3.5], abs=0.08)
    assert (bounds.mates, bounds.complete) == (("Z",), True)
    assert "if it comes before T, the effect is 0" in bounds.sentence
    assert cc.cluster_bounds(Summary(TRIANGLE, [["Z"], ["T", "Y"]]), confounded(), "T", "Y") is None


def test_bounds_over_many_mates_say_that_they_are_partial():
    graph = Graph([("T", "Y"), *((f"z{n}", end) for n in range(12) for end in "TY")])
    summary = Summary(graph, [[name for name in graph.nodes if name != "Y"], ["Y"]])
    bounds = cc.cluster_bounds(summary, LinearModel(graph).sample(300), "T", "Y")
    assert not bounds.complete
    assert "may be wider" in bounds.sentence


@pytest.mark.parametrize("latent", [["U"], []], ids=["latent", "without a column"])
def test_bounds_that_skip_an_unmeasured_mate_are_not_complete(latent):
    graph = Graph([*TRIANGLE.edges, ("T", "U"), ("U", "Y")], latent=latent)
    bounds = cc.cluster_bounds(Summary(graph, [["Z", "T", "U"], ["Y"]]), confounded(), "T", "Y")
    assert not bounds.complete
    assert "not complete: the cluster also holds U" in bounds.sentence
    assert "Whichever" not in bounds.sentence


def test_the_bounds_hold_the_summarys_own_estimate():
    compared = 0
    for seed in range(60):
        graph, treatment, outcome, others = random_question(seed, bidirected=0, latents=0)
        graph = graph.replace(adjusted=others[:1] if seed % 2 else ())
        summary, data = random_summary(graph, seed), LinearModel(graph, seed=seed).sample(80)
        if bounds := cc.cluster_bounds(summary, data, treatment, outcome):
            own = cc.estimate_effect(summary, data, treatment, outcome).estimate
            assert bounds.low - 1e-9 <= own <= bounds.high + 1e-9, seed
            compared += 1
    assert compared > 15


def test_a_yes_or_no_outcome_is_bounded_in_the_units_of_its_estimate():
    data = confounded().assign(Y=lambda table: (table.Y > 0) * 1.0)
    summary = Summary(TRIANGLE, [["Z", "T"], ["Y"]])
    bounds = cc.cluster_bounds(summary, data, "T", "Y")
    assert f"from about {bounds.low * 100:.1f} to " in bounds.sentence
    assert "percentage points" in bounds.sentence
    with pytest.raises(cc.InputError, match="by adjustment"):
        cc.cluster_bounds(summary, data, "T", "Y", method="instrument")
