import csv
import random

import numpy as np
import pytest

from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.problem.cluster_moves import random_slices
from causal_core.methods.problem.encoding import Problem
from causal_core.methods.search import annealing_kernel
from causal_core.methods.search.annealer import Annealer
from causal_core.methods.search.branch_and_bound import Prover
from causal_core.methods.summarize import summarize
from causal_core.progress import silent
from causal_core.similarity.matrix import SimilarityMatrix
from tests.methods import plain
from tests.support.graphs import random_graph, shared


def test_every_stored_optimum_is_found_and_proven():
    with shared("optima.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        summary = summarize(plain.shared_graph(row["graph"]), int(row["k"]))
        assert (summary.added_edges, summary.optimal) == (int(row["added_edges"]), True), row


@pytest.mark.parametrize(("name", "k", "known"), [("child", 5, 52), ("acid", 10, 19)])
def test_exact_proves_graphs_of_about_twenty_variables(name, k, known):
    summary = summarize(plain.shared_graph(name), k, method="exact")
    assert (summary.added_edges, summary.optimal) == (known, True)


def test_best_is_far_below_greedy_at_a_readable_size():
    graph = plain.shared_graph("hepar2")
    summary = summarize(graph, 5)
    assert summary.added_edges <= 1.03 * 988
    assert not summary.optimal


@pytest.mark.parametrize("seed", range(4))
def test_best_obeys_and_is_never_worse_than_cagres(seed):
    graph = random_graph(seed, 28, density=0.1, bidirected=0.02 * (seed % 2))
    rules = Constraints(alone=["v1"], apart=[["v2", "v3", "v4"]], together=[["v5", "v6"]])
    rules, k = (rules, 9) if seed < 2 else (Constraints(), 4 + 5 * seed)
    best, greedy = (
        summarize(graph, k, method=method, seed=seed, constraints=rules)
        for method in ("best", "cagres")
    )
    assert len(best.clusters) == k
    assert best.added_edges <= greedy.added_edges
    assert plain.obeys(graph, rules, best.clusters)
    plain.check_steps(best)


@pytest.mark.parametrize("seed", range(10))
def test_the_annealer_counts_clashes_rightly(seed):
    graph = random_graph(seed, 75, density=0.03, bidirected=0.01 * (seed % 2))
    together = [*graph.bidirected[:1], graph.edges[0]]
    problem = Problem(graph, Constraints(together=together))
    outside = [
        name
        for name in graph.nodes
        if problem.unit_sizes[problem.unit_of[problem.rules.index[name]]] == 1
    ]
    problem = Problem(graph, Constraints(together=together, apart=[outside[::5]]))
    annealer, k = Annealer(problem), 3 + 4 * seed
    start = random_slices(problem, k, random.Random(seed))
    state = annealer.state(start, k, seed)
    annealer.soften(state, 0.0)
    allowances = np.full(annealing_kernel.DRAWS, 20 * annealing_kernel.ONE)
    annealing_kernel.anneal(annealer.network, state, allowances, 0, 500_000, start.copy())
    before, after = problem.clusters(start), problem.clusters(state.labels)
    assert set(before) != set(after) and plain.acyclic(graph, after)
    crowds = [len(set(outside[::5]).intersection(cluster)) for cluster in after]
    assert state.totals[annealing_kernel.CLASHES] == sum(n * (n - 1) // 2 for n in crowds)


def test_a_proof_that_runs_out_of_work_claims_nothing():
    problem = Problem(random_graph(0, 30, density=0.1))
    start = random_slices(problem, 6, random.Random(0))
    prover = Prover(problem, 10_000, silent)
    assert problem.loss(prover.minimize(start, 6)) <= problem.loss(start)
    assert not prover.complete


def test_similarity_sorts_out_equal_leaves_at_no_loss():
    leaves = [f"leaf{number}" for number in range(30)]
    graph = Graph([("hub", leaf) for leaf in leaves])
    kinds = np.arange(30) % 3
    scores = SimilarityMatrix(leaves, kinds[:, None] == kinds)
    summary = summarize(graph, 4, constraints=Constraints(similarity=scores))
    assert summary.added_edges == summarize(graph, 4).added_edges
    assert set(summary.clusters) == {("hub",), *(tuple(leaves[kind::3]) for kind in range(3))}


def test_fourteen_variables_are_proven_even_when_every_choice_ties():
    summary = summarize(random_graph(0, 14, density=0), 5)
    assert (summary.added_edges, summary.optimal) == (4 * 3 + 1, True)
