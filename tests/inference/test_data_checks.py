import numpy as np
import pandas as pd
import pytest

from benchmarks._mechanisms import random_dag, simulate
from causal_core.errors import InputError, Stopped
from causal_core.graph import Graph
from causal_core.inference.estimation.data_checks import check_independences
from causal_core.inference.estimation.discovery import discover_graph
from causal_core.inference.estimation.simulation import LinearModel
from causal_core.summary import Summary, unfolded
from tests.support.graphs import G1, d_separated, random_graph

CHAIN = Graph([("A", "B"), ("B", "C")])


def test_true_graphs_are_rarely_contradicted_and_each_claim_is_true():
    alarms = tested = 0
    for seed in range(25):
        graph = random_graph(seed, 7, 0.3, 0.05).replace(latent=["v0"])
        data = LinearModel(graph, seed=seed).sample(500, seed=seed)
        found = [c for c in check_independences(unfolded(graph), data).checks if c.p_value]
        assert all(d_separated(graph, c.first, c.second, c.given) for c in found)
        alarms += any(check.contradicted for check in found)
        tested += len(found)
    assert alarms <= 3
    assert tested > 150


def test_a_missing_edge_comes_first_and_names_its_clusters():
    data = LinearModel(G1.replace(edges=[*G1.edges, ("C", "E")])).sample(2000)
    summary = Summary(G1, [["A"], ["B", "C"], ["D"], ["E"]])
    first = check_independences(summary, data).checks[0]
    assert (first.contradicted, first.clusters, first.given) == (True, (1, 3), ("D",))
    assert first.sentence.startswith("C and E should be independent given D")


@pytest.mark.parametrize("direct", [0, 1])
def test_categories_and_curves(direct):
    rng = np.random.default_rng(1)
    a = rng.integers(0, 3, 3000)
    b = np.array([-1, 0, 1])[a] + rng.normal(size=3000)
    c = np.abs(b) + direct * (a == 1) + rng.normal(size=3000) > 1.5
    data = pd.DataFrame({"A": np.array(list("xyz"))[a], "B": b, "C": c})
    assert check_independences(unfolded(CHAIN), data).checks[0].contradicted == bool(direct)


@pytest.mark.parametrize(
    "kind",
    ["Quadratic", "Logistic curves", "Yes/no variables, logistic", "Categories coded 1 to 5"],
)
def test_many_rows_contradict_a_lost_edge_but_not_the_true_graph(kind):
    for seed in range(3):
        graph = random_dag(seed, size=5, density=0.6)
        data = simulate(graph, kind, 20_000, seed)
        assert "contradicts none" in check_independences(unfolded(graph), data).sentence
        flawed = graph.replace(edges=graph.edges[:-1])
        first = check_independences(unfolded(flawed), data).checks[0]
        assert first.contradicted
        assert first.pair in (graph.edges[-1], graph.edges[-1][::-1])


def test_the_strength_is_the_partial_correlation():
    a, own, noise = np.random.default_rng(0).normal(size=(3, 20_000))
    data = pd.DataFrame({"A": a, "B": a + own, "C": a + own + 0.5 * a + noise})
    (check,) = check_independences(unfolded(CHAIN), data).checks
    # Given B, A keeps a variance of 1/2.
    assert check.strength == pytest.approx((0.125 / 1.125) ** 0.5, abs=0.015)
    assert "The relation is moderate (partial correlation 0.3" in check.sentence


def test_a_selected_variable_whose_column_varies_is_held_fixed():
    data = LinearModel(CHAIN).sample(2000)
    (check,) = [
        check
        for check in check_independences(unfolded(CHAIN.replace(selected=["B"])), data).checks
        if check.p_value
    ]
    assert (check.given, check.contradicted) == (("B",), False)


@pytest.mark.parametrize("column", [np.nan, 1.0, "same", 1e300 * np.arange(200), range(200)])
@pytest.mark.parametrize("name", "ABC")
def test_an_odd_column_is_never_a_contradiction(name, column):
    data = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 3)), columns=list("ABC"))
    data.loc[:3, "A"] = np.nan
    data[name] = list(map(str, column)) if isinstance(column, range) else column
    assert not any(
        check.contradicted for check in check_independences(unfolded(CHAIN), data).checks
    )


def test_a_claim_that_needs_an_unobserved_variable_is_not_tested():
    result = check_independences(unfolded(CHAIN), LinearModel(CHAIN).sample(500)[["A", "C"]])
    assert [check.p_value for check in result.checks] == [None]


def test_discovery_finds_the_equivalence_class_and_ignores_constants():
    data = LinearModel(G1, seed=1).sample(5000).assign(Flat=1.0)
    data["E"] = np.where(data.E > 0, "high", np.where(data.E > -1, "mid", "low"))
    found = discover_graph(data)
    assert set(found.graph.edges) == {("B", "D"), ("C", "D"), ("D", "E")}
    assert set(found.graph.undirected) == {("A", "B"), ("A", "C")}
    assert "Left out for being constant: Flat." in found.notes


def test_discovery_refuses_too_little_and_can_be_stopped():
    data = LinearModel(random_graph(0, 40, 0.5)).sample(2000)
    with pytest.raises(InputError, match="at least 30 complete rows"):
        discover_graph(data.head(10))
    calls = iter(range(3))

    def stop(share, text):
        if next(calls, None) is None:
            raise Stopped

    with pytest.raises(Stopped):
        discover_graph(data, progress=stop)
