from itertools import combinations, pairwise

import numpy as np
import pytest

from causal_core.errors import InputError
from causal_core.merge import Merge
from causal_core.methods.constraints import Constraints
from causal_core.methods.manual import Move, after_merge, try_merge, try_move, violations
from causal_core.methods.problem.refusals import PathRefusal, RuleRefusal, SimilarityRefusal
from causal_core.similarity.matrix import SimilarityMatrix
from causal_core.summary import Summary, unfolded
from tests.methods import plain
from tests.support.graphs import G1, random_graph, random_partition

H1 = Summary(G1, [["A"], ["B", "C"], ["D"], ["E"]])


def case(seed):
    graph = random_graph(seed, 9, density=0.25, bidirected=0.1)
    graph = graph.replace(latent=graph.nodes[: seed % 3])
    return graph, plain.random_rules(graph, seed), Summary(graph, random_partition(graph, 6, seed))


def is_path(graph, clusters):
    return all(
        any(source in one and target in other for source, target in graph.edges)
        for one, other in pairwise(clusters)
    )


def test_a_and_d_may_not_merge():
    refusal = try_merge(unfolded(G1), 3, 0)
    assert refusal == PathRefusal((("A",), ("B",), ("D",)))
    assert "A -> B -> D" in refusal.message


def test_a_learner_can_build_h3():
    summary = unfolded(G1)
    for pair in ((1, 2), (0, 1)):
        summary = after_merge(summary, try_merge(summary, *pair))
    assert (summary.clusters[0], summary.added_edges) == (("A", "B", "C"), 2)
    plain.check_steps(summary)
    with pytest.raises(InputError, match="does not have"):
        after_merge(summary, summary.merges[0])


def test_refusals_name_the_least_similar_pair_or_the_rule():
    scores = np.ones((5, 5))
    scores[0, 1:3] = scores[1:3, 0] = 0.4, 0.2
    rules = Constraints(similarity=SimilarityMatrix("ABCDE", scores), threshold=0.5)
    assert try_merge(H1, 0, 1, rules) == SimilarityRefusal(("A", "C"), 0.2, 0.5)
    assert try_merge(H1, 2, 3, Constraints(alone=["E"])) == RuleRefusal("alone", ("E", "D"))
    together = Constraints(together=[["B", "C"]])
    assert try_move(H1, "B", None, together) == RuleRefusal("together", ("B", "C"))
    assert "0.499, below" in SimilarityRefusal(("A", "B"), 0.499, 0.5).message


@pytest.mark.parametrize("pair", [(0, 0), (0, 4), (-1, 2), ("A", 1)])
def test_wrong_indices_are_refused(pair):
    with pytest.raises(InputError):
        try_merge(H1, *pair)


@pytest.mark.parametrize("seed", range(15))
def test_every_merge_is_priced_or_refused_with_a_true_witness(seed):
    graph, rules, summary = case(seed)
    for (one, left), (other, right) in combinations(enumerate(summary.clusters), 2):
        answer, option = (
            try_merge(summary, one, other, rules),
            plain.merged(summary.clusters, left, right),
        )
        if not plain.acyclic(graph, option):
            assert (answer.path[0], answer.path[-1]) == (left, right)
            assert len(answer.path) > 2 and is_path(graph, answer.path)
        elif all(plain.may_share(graph, rules, a, b) for a in left for b in right):
            assert isinstance(answer, Merge)
            assert answer.added_edges == plain.added_edges(graph, option) - summary.added_edges
        else:
            assert not plain.may_share(graph, rules, *answer.pair)


@pytest.mark.parametrize("seed", range(8))
def test_every_move_is_priced_or_shows_its_cycle(seed):
    graph, _, summary = case(seed)
    for name in graph.nodes:
        for target in (*range(6), None):
            option = [[other for other in c if other != name] for c in (*summary.clusters, ())]
            option[-1 if target is None else target].append(name)
            answer = try_move(summary, name, target)
            if plain.acyclic(graph, option):
                change = plain.added_edges(graph, option) - summary.added_edges
                assert answer == Move(Summary(graph, filter(None, option)), change)
            else:
                assert answer.path[0] == answer.path[-1] and is_path(graph, answer.path)


def test_a_move_into_a_forbidden_cluster_is_refused():
    assert try_move(H1, "E", 2, Constraints(apart=[["D", "E"]])) == RuleRefusal("apart", ("E", "D"))


def test_violations_are_reported_exactly_when_there_are_some():
    verdicts = set()
    for seed in range(40):
        graph, rules, summary = case(seed)
        verdicts.add(obeyed := plain.obeys(graph, rules, summary.clusters))
        assert (violations(summary, rules) == ()) == obeyed
    assert verdicts == {True, False}
    alone, split = violations(H1, Constraints(alone=["B"], together=[["D", "E"]]))
    assert "“B” is kept alone" in alone and "“D” and “E” are kept together" in split
