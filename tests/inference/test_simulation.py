from itertools import pairwise

import numpy as np
import pytest

from causal_core.graph import Graph
from causal_core.inference.estimation.simulation import LinearModel
from tests.inference.oracles import Paths, random_question, subsets
from tests.support.graphs import random_graph


def test_samples_have_the_exact_covariance():
    model = LinearModel(random_graph(1, 8, 0.4, bidirected=0.2), seed=3)
    assert np.allclose(np.diag(model.covariance), 1)
    assert np.allclose(model.sample(100_000).cov(), model.covariance, atol=0.02)


def test_just_the_valid_sets_give_the_total_effect():
    for seed in range(25):
        graph, treatment, outcome, others = random_question(seed, size=6)
        model, paths = LinearModel(graph, seed=seed), Paths(graph, treatment, outcome)
        truth = model.total_effect(treatment, outcome)
        for chosen in subsets(others):
            bias = model.regression_effect(treatment, outcome, chosen) - truth
            assert (abs(bias) < 1e-10) == paths.valid(chosen)


def test_deep_graphs_stay_well_scaled_and_latents_stay_out():
    names = [f"v{index}" for index in range(300)]
    graph = Graph([*pairwise(names), *zip(names, names[2:], strict=False)], latent=["v7"])
    data = LinearModel(graph).sample(2000)
    assert set(names) - set(data) == {"v7"}
    assert data.std().between(0.9, 1.1).all()
    assert data.equals(LinearModel(graph).sample(2000))


def test_a_selected_sample_shows_collider_bias():
    model = LinearModel(Graph([("T", "S"), ("Y", "S")], selected=["S"]))
    data = model.sample(50_000)
    slope = np.polyfit(data["T"], data["Y"], 1)[0]
    assert abs(slope) > 0.2
    assert slope == pytest.approx(model.regression_effect("T", "Y", []), abs=0.02)
