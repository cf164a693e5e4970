"""Every faster form of the loss gives what `causal_core.loss` does, which counts pairs rightly."""

import random

import numpy as np
import pytest

from causal_core.methods import Constraints
from causal_core.methods.aims.guard import guards
from causal_core.methods.aims.objective import QUESTION, terms_of
from causal_core.methods.baselines import TransitSearch
from causal_core.methods.greedy import Greedy
from causal_core.methods.problem import Problem, random_slices
from causal_core.methods.search import aim_kernel, annealing_kernel
from causal_core.methods.search.aim_annealer import AimAnnealer, Sided
from causal_core.methods.search.annealer import EXPONENTIAL, Annealer
from causal_core.methods.search.annealing_kernel import CLASHES, ENERGY, ONE, PLACE
from causal_core.methods.search.branch_and_bound import Prover
from causal_core.progress import silent
from causal_core.summary import Summary
from tests.methods import plain
from tests.methods.questions import random_study
from tests.support.graphs import random_graph

SEEDS = pytest.mark.parametrize("seed", range(6))


def problem_of(seed, size):
    graph = random_graph(seed, size, density=2.5 / size, bidirected=0.8 / size * (seed % 2))
    return Problem(graph, Constraints(together=[*graph.bidirected[:1], graph.edges[0]]))


def loss(problem, labels):
    return Summary(problem.graph, problem.clusters(labels)).added_edges


@SEEDS
def test_summaries_and_labels_count_the_canonical_pairs(seed):
    problem = problem_of(seed, 20)
    labels = random_slices(problem, 5, random.Random(seed))
    counted = plain.added_edges(problem.graph, problem.clusters(labels))
    assert loss(problem, labels) == problem.loss(labels) == counted


@SEEDS
def test_greedy_costs_and_merge_records(seed):
    problem = problem_of(seed, 20)
    greedy = Greedy(problem)
    greedy.fold(4)
    assert sum(merge.added_edges for merge in greedy.merges) == loss(problem, greedy.labels())
    if not problem.graph.bidirected:
        pair = greedy.costs.lowest(1)[0]
        before = loss(problem, greedy.labels())
        greedy.costs.merge(pair.one, pair.other)
        assert pair.score == loss(problem, greedy.labels()) - before


@SEEDS
def test_branch_and_bound_and_transit_reach_the_lowest_loss(seed):
    problem = problem_of(seed, 7)
    graph, k = problem.graph, min(3, problem.unit_count)
    start = random_slices(problem, k, random.Random(seed))
    lowest = Prover(problem, 10**7, silent).minimize(start, k)
    assert loss(problem, lowest) == plain.optima(graph, problem.constraints)[k]
    free = Problem(graph := graph.replace(bidirected=()))
    transit = [
        Summary(graph, clusters).added_edges
        for clusters, _ in plain.all_summaries(graph)
        if len(clusters) == 5 and all(plain.is_transit(graph, c) for c in clusters if c[1:])
    ]
    found = TransitSearch(free, 1, silent).best(5)
    assert (None if found is None else loss(free, found)) == min(transit, default=None)


@SEEDS
def test_the_annealing_kernel(seed):
    problem, k = problem_of(seed, 70), 4 + 5 * seed
    annealer, start = Annealer(problem), random_slices(problem, k, random.Random(seed))
    state = annealer.state(start, k, seed)
    annealer.soften(state, 0.0)
    allowances = np.full(annealing_kernel.DRAWS, 20 * ONE)
    annealing_kernel.anneal(annealer.network, state, allowances, 0, 200_000, start.copy())
    assert state.totals[ENERGY] == (loss(problem, state.labels) - loss(problem, start)) * ONE != 0


@pytest.mark.parametrize("seed", range(12))
def test_the_aims_kernel_counts_its_terms_and_clashes_too(seed):
    graph, question = random_study(seed, size=70)
    graph = graph.replace(groups={"some": graph.nodes[:20], "more": graph.nodes[20:30]})
    scores = plain.random_scores(graph.nodes, seed)
    rules = Constraints(together=[graph.edges[0]], similarity=scores)
    guard = next(guards(Problem(graph, rules), "meaning", question, None))
    problem, k = guard.problem, 4 + 2 * seed
    terms, annealer = terms_of(guard, QUESTION, k, 500), AimAnnealer(problem)

    def reached(state, tallies):
        columns = state.clusters[:, PLACE], tallies.clusters[:, aim_kernel.SIDE]
        return Sided(*(column[state.labels] for column in columns))

    slices = Sided(random_slices(problem, k, random.Random(seed)), guard.proofs[0])
    state, tallies = annealer.loaded(terms, slices, k, seed)
    start, stages = reached(state, tallies), np.array([[40 * ONE, 0, ONE, 0]])
    arrays = annealer.network, state, terms, tallies, stages, EXPONENTIAL
    aim_kernel.anneal_terms(*arrays, 200_000, np.array(start))
    end, (energy, clashes) = reached(state, tallies), state.totals[[ENERGY, CLASHES]]
    assert plain.acyclic(graph, problem.clusters(end.labels))
    assert energy == annealer.energy(terms, end) - annealer.energy(terms, start) != 0
    assert clashes == annealer.clashes(terms, end, k)
