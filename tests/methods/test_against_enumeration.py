"""Every method on small random graphs, against the list of all their summaries."""

import pytest

from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import ConstraintError, NoTransitSummaryError, UnreachableKError
from causal_core.methods.feasibility.fewest_clusters import smallest_k
from causal_core.methods.summarize import summarize
from tests.methods import plain
from tests.support.graphs import random_graph


def case(seed):
    graph = random_graph(seed, 7, density=0.15 * (1 + seed % 3), bidirected=0.15 * (seed % 2))
    graph = graph.replace(latent=graph.nodes[: seed % 5 // 2])
    rules = plain.random_rules(graph, seed) if seed % 7 else Constraints()
    return graph, rules, plain.optima(graph, rules)


CASES = range(50)


@pytest.mark.parametrize("seed", CASES)
def test_exact_finds_the_optimum_or_proves_there_is_none(seed):
    graph, rules, lowest = case(seed)
    if not lowest:
        with pytest.raises(ConstraintError, match="contradict"):
            summarize(graph, 3, method="exact", constraints=rules)
        return
    for k in range(1, 8):
        if k in lowest:
            summary = summarize(graph, k, method="exact", constraints=rules)
            assert (summary.added_edges, summary.optimal) == (lowest[k], True)
            assert plain.obeys(graph, rules, summary.clusters)
            plain.check_steps(summary)
        else:
            with pytest.raises(UnreachableKError, match="impossible") as caught:
                summarize(graph, k, method="exact", constraints=rules)
            nearest = min(lowest, key=lambda reachable: abs(reachable - k))
            assert caught.value.proven
            assert len(caught.value.summary.clusters) == nearest
    quick = smallest_k(graph, rules)
    assert quick.k == min(lowest) if quick.proven else quick.k >= min(lowest)


@pytest.mark.parametrize("method", ["cagres", "ksnap", "random"])
def test_merging_methods_obey_and_never_call_the_possible_impossible(method):
    reached = stuck = 0
    for seed in CASES:
        graph, rules, lowest = case(seed)
        for k in (2, 4) if lowest else ():
            try:
                summary = summarize(graph, k, method=method, seed=seed, constraints=rules)
                assert len(summary.clusters) == k
                reached += 1
            except UnreachableKError as error:
                assert ("impossible" in str(error)) == error.proven
                assert not (error.proven and k in lowest)
                summary, stuck = error.summary, stuck + 1
            assert plain.obeys(graph, rules, summary.clusters)
            assert not summary.optimal
            plain.check_steps(summary)
    assert reached > 20 and stuck > 5


@pytest.mark.parametrize("seed", range(24))
def test_transit_takes_the_best_division_into_transit_clusters(seed):
    graph, rules, lowest = case(seed)
    rules = rules if lowest and seed % 2 else Constraints()
    clusters = {cluster for option, _ in plain.all_summaries(graph) for cluster in option}
    transit = {c for c in clusters if len(c) == 1 or plain.is_transit(graph, c)}
    for k in range(1, 1 + max(plain.optima(graph, rules))):
        losses = [
            loss
            for option, loss in plain.all_summaries(graph)
            if len(option) == k and transit.issuperset(option) and plain.obeys(graph, rules, option)
        ]
        try:
            summary = summarize(graph, k, method="transit", constraints=rules)
            assert summary.added_edges == min(losses)
            assert all(len(c) == 1 or plain.is_transit(graph, c) for c in summary.clusters)
        except NoTransitSummaryError as error:
            assert error.proven and not losses
            summary = error.summary
        assert plain.obeys(graph, rules, summary.clusters)


@pytest.mark.parametrize("seed", range(12))
def test_among_equal_losses_the_most_coherent_wins(seed):
    graph = random_graph(seed, 7, density=0.08 * (seed % 4))
    scores, k = plain.random_scores(graph.nodes, seed), 2 + seed % 5
    lowest = plain.optima(graph, Constraints())[k]
    ties = [c for c, loss in plain.all_summaries(graph) if (len(c), loss) == (k, lowest)]
    summary = summarize(graph, k, constraints=Constraints(similarity=scores))
    assert summary.added_edges == lowest
    highest = max(plain.coherence(scores, clusters) for clusters in ties)
    assert plain.coherence(scores, summary.clusters) == pytest.approx(highest)
