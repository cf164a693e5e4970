from dataclasses import replace
from itertools import combinations

import pytest

from causal_core.errors import CycleError, InputError
from causal_core.graph import Graph
from causal_core.workspace import edits
from causal_core.workspace.current_summary import constraints_of, fold, folding_key
from causal_core.workspace.document import Settings, Workspace
from causal_core.workspace.examples import EXAMPLES, example_workspace
from causal_core.workspace.orienting import orient_rest
from tests.support.graphs import G1, random_graph


def test_an_edge_or_a_reversal_that_closes_a_cycle_is_refused():
    with pytest.raises(CycleError) as refused:
        edits.connect(G1, ("E", "B", "directed"))
    assert refused.value.cycle == ("E", "B", "D", "E")
    with pytest.raises(CycleError):
        edits.reverse(Graph([("a", "b"), ("b", "c"), ("a", "c")]), ("a", "c", "directed"))
    with pytest.raises(InputError, match="no edge A → E"):
        edits.reverse(G1, ("A", "E", "directed"))


def test_rewriting_keeps_positions_and_says_what_changed():
    placed = G1.replace(positions={"A": (1, 2), "E": (3, 4)})
    edit = edits.rewrite(placed, Graph([*G1.edges[:4], ("A", "F")]))
    assert edit.text == "Added F and A → F; deleted E"
    assert edit.graph.positions == {"A": (1, 2)}
    assert edits.rewrite(placed, Graph([*G1.edges[:4], ("D", "F")])).renamed == ("E", "F")
    assert edits.rewrite(placed, Graph(G1.edges[::-1])).graph is placed


def colliders(graph):
    joined = set(map(frozenset, graph.edges))
    return {
        (frozenset(pair), child)
        for child in graph.nodes
        for pair in combinations(graph.parents(child), 2)
        if frozenset(pair) not in joined
    }


@pytest.mark.parametrize("seed", range(40))
def test_orienting_a_pattern_gives_an_equivalent_dag(seed):
    dag = random_graph(seed, size=9, density=0.35)
    fixed = {(parent, child) for pair, child in colliders(dag) for parent in pair}
    loose = [tuple(sorted(edge)) for edge in dag.edges if edge not in fixed]
    edit = orient_rest(dag.replace(edges=sorted(fixed), undirected=loose))
    assert edit.graph.is_dag and edit.graph.edge_count == dag.edge_count
    assert colliders(edit.graph) == colliders(dag)
    assert "collider" not in edit.text


def test_orienting_a_square_admits_the_new_collider():
    edit = orient_rest(Graph(undirected=["ab", "bc", "cd", "da"]))
    assert edit.graph.is_dag and "new collider" in edit.text


def test_rules_skip_deleted_variables_and_the_users_group_overrides_a_role():
    settings = Settings(alone=("gone",), together=(("A", "B", "gone"),), apart=(("C", "gone"),))
    graph = G1.replace(exposure=["A"], outcome=["E"])
    rules = constraints_of(Workspace(graph=graph, settings=settings))
    assert (rules.alone, rules.together, rules.apart) == (("E",), (("A", "B"),), ())


def test_clusters_fixed_by_hand_give_way_when_the_graph_outgrows_them():
    held = Workspace(graph=G1, manual_clusters=(("A",), ("B", "C", "D", "E")))
    assert fold(held).summary.clusters == held.manual_clusters
    grown = replace(held, graph=edits.add_variable(G1, "F").graph)
    assert folding_key(grown) != folding_key(held)
    assert "do not fit" in fold(grown).problem
    assert folding_key(replace(held, graph=edits.move(G1, {"A": (5, 5)}).graph)) == folding_key(
        held
    )


@pytest.mark.parametrize("key", EXAMPLES)
def test_each_example_reaches_its_k(key):
    workspace = example_workspace(key)
    folded = fold(workspace)
    assert (len(folded.summary.clusters), folded.problem) == (workspace.settings.k, "")
