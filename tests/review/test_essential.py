"""Which claims an adjustment set rests on, against every graph that the other claims allow."""

import random
from functools import partial
from itertools import combinations, permutations, product

import networkx as nx
import pytest

from causal_core.graph import Graph
from causal_core.question import Question
from causal_core.review import biasing_walks
from causal_core.review.claims import claims_of
from causal_core.review.essential import essential_claims
from causal_core.summary import Summary, unfolded
from tests.support.graphs import random_graph, random_partition


def valid(nodes, edges, hidden, question, adjusted):
    """The adjustment criterion or, for a direct effect, the single door, by networkx.

    Without a set, whether there is no effect at all.
    """
    dag = nx.DiGraph(list(edges))
    dag.add_nodes_from(nodes)
    treatments, outcomes = set(question.treatments), set(question.outcomes)
    if adjusted is None:
        joined = dag.has_edge if question.direct else partial(nx.has_path, dag)
        return not any(joined(*pair) for pair in product(treatments, outcomes))
    if question.direct:
        causal = outcomes
    else:
        proper = dag.copy()
        proper.remove_edges_from(list(dag.in_edges(treatments)))
        after = set().union(*(nx.descendants(proper, name) for name in treatments))
        causal = after & outcomes.union(*(nx.ancestors(proper, name) for name in outcomes))
    carrying = {end for start in treatments for end in dag[start]} & causal
    if carrying.union(*(nx.descendants(dag, name) for name in carrying)) & set(adjusted):
        return False
    dag.remove_edges_from(list(product(treatments, causal)))
    dag.add_edges_from((pair, end) for pair in hidden for end in pair)
    return nx.is_d_separator(dag, treatments, outcomes, set(adjusted))


def pairs_of(claim):
    return product(claim.first, claim.second) if claim.second else combinations(claim.first, 2)


def can_fail(graph, doubted, question, adjusted):
    """More edges never mend a set, so the fullest graph of each order stands for the rest."""
    free = {frozenset(p) for c in doubted if c.kind != "hidden cause" for p in pairs_of(c)}
    hidden = [*graph.bidirected, *(p for c in doubted if c.covers_hidden for p in pairs_of(c))]
    kept = [edge for edge in graph.edges if frozenset(edge) not in free]
    fullest = {
        frozenset(pair for pair in combinations(order, 2) if frozenset(pair) in free)
        for order in permutations(graph.nodes)
        if all(order.index(a) < order.index(b) for a, b in kept)
    }
    return not all(
        valid(graph.nodes, [*kept, *more], hidden, question, adjusted) for more in fullest
    )


def case(seed):
    rng = random.Random(seed)
    graph = random_graph(seed, size=6, density=0.35, bidirected=0.06)
    names = rng.sample(graph.nodes, 3)
    question = rng.choice(
        [
            Question((names[0],), (names[1],)),
            Question((names[0],), (names[1],)),
            Question((names[0],), (names[1],), direct=True),
            Question((names[0], names[2]), (names[1],)),
        ]
    )
    rest = [name for name in graph.nodes if name not in question.treatments + question.outcomes]
    sets = [chosen for size in range(5) for chosen in combinations(rest, size)]
    rng.shuffle(sets)
    sets = [None] * (seed % 4 == 0) + sets
    summary = Summary(graph, random_partition(graph, rng.randint(3, 6), seed))
    return graph, question, sets, claims_of(summary, [c[0] for c in summary.clusters])


@pytest.mark.parametrize("seed", range(60))
def test_the_essential_claims_suffice_and_none_is_spare(seed):
    graph, question, sets, claims = case(seed)
    works = {s: valid(graph.nodes, graph.edges, graph.bidirected, question, s) for s in sets}
    for adjusted in sets[:6]:
        assert (essential_claims([], graph, question, adjusted) is not None) == works[adjusted]
    for adjusted in [s for s in sets if works[s]][:1]:
        found = essential_claims(claims, graph, question, adjusted)
        assert not can_fail(graph, found.spared, question, adjusted)
        assert {*found.risks, *found.spared} == set(claims)
        for claim, risk in found.risks.items():
            assert risk.links
            assert risk.alone == can_fail(graph, [claim], question, adjusted)
            assert risk.alone or can_fail(graph, [*found.spared, claim], question, adjusted)


def essentials(graph, adjusted):
    claims = claims_of(unfolded(graph), graph.order)
    found = essential_claims(claims, graph, Question(("t",), ("y",)), adjusted)
    return {"".join(sorted(c.first + c.second)): risk for c, risk in found.risks.items()}


def test_two_errors_that_are_harmless_alone_are_not_both_spared():
    risks = essentials(Graph(["ty"], nodes=["w"]), ())
    assert {ends: risk.alone for ends, risk in risks.items()} == {"ty": True, "tw": False}


def test_a_cause_of_the_treatment_must_not_touch_the_outcome():
    risks = essentials(Graph(["zt", "zy", "ty", "wt"]), ("z",))
    assert risks["wy"].alone and risks["wy"].links == (("w", "y", "directed"),)


def test_a_search_that_gives_up_spares_no_claim(monkeypatch):
    monkeypatch.setattr(biasing_walks, "MAX_STATES", 0)
    risks = essentials(Graph(["zt", "zy", "ty", "wt"]), ("z",))
    assert len(risks) == 6 and not any(risk.links for risk in risks.values())
