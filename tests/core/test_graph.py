import random
from dataclasses import FrozenInstanceError
from itertools import pairwise

import networkx as nx
import pytest

from causal_core.bitgraph import Path
from causal_core.errors import CycleError, InputError, UndirectedEdgesError, UnknownVariableError
from causal_core.graph import Graph
from tests.support.graphs import G1, d_separated, random_graph


def test_graph_is_immutable_and_drops_repeats():
    graph = Graph([("a", "b"), ("a", "b")], bidirected=[("a", "c"), ("c", "a")], nodes=["z"])
    assert (graph.nodes, graph.edge_count) == (("z", "a", "b", "c"), 2)
    with pytest.raises(FrozenInstanceError):
        graph.edges = ()
    with pytest.raises(TypeError):
        graph.positions["a"] = (0, 0)


def test_a_cycle_loads_and_is_named_when_a_dag_is_needed():
    graph = Graph([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    with pytest.raises(CycleError, match="a -> b -> c -> a"):
        graph.require_dag()
    assert Graph([("a", "a")]).cycle == ("a", "a")
    with pytest.raises(UndirectedEdgesError, match="a -- b"):
        Graph(undirected=[("a", "b")]).require_dag()


@pytest.mark.parametrize("seed", range(40))
def test_cycles_agree_with_networkx(seed):
    rng = random.Random(seed)
    graph = Graph([tuple(rng.sample("abcdefgh", 2)) for _ in range(8)])
    assert (graph.cycle is None) == nx.is_directed_acyclic_graph(graph.to_networkx())
    assert set(pairwise(graph.cycle or ())) <= set(graph.edges)


def test_bad_questions_name_the_offender():
    with pytest.raises(UnknownVariableError, match="Did you mean “Smoking”"):
        Graph([("Smoking", "Tar")]).separated({"smokin"}, {"Tar"})
    with pytest.raises(InputError, match="not one text"):
        G1.separated("A", {"E"})
    with pytest.raises(InputError, match="“A” is in two"):
        G1.separated({"A"}, {"E"}, given={"A"})


def test_networkx_keeps_latents_and_refuses_clashing_names():
    graph = Graph([("u", "t")], latent=["u"])
    assert Graph.from_networkx(graph.to_networkx()) == graph
    with pytest.raises(InputError, match="same name"):
        Graph.from_networkx(nx.DiGraph([(1, "1")]))


def is_open(graph, path: Path, given):
    dag = graph.to_networkx()
    for one, arrow, other in zip(path.nodes, path.arrows, path.nodes[1:], strict=False):
        if arrow == "<->":
            assert {one, other} in map(set, graph.bidirected)
        else:
            assert dag.has_edge(*((one, other) if arrow == "->" else (other, one)))
    for node, (before, after) in zip(path.nodes[1:], pairwise(path.arrows), strict=False):
        collider = before.endswith(">") and after.startswith("<")
        conditioned = (nx.descendants(dag, node) | {node} if collider else {node}) & set(given)
        if bool(conditioned) != collider:
            return False
    return len(set(path.nodes)) == len(path.nodes)


@pytest.mark.parametrize("seed", range(40))
def test_separation_and_open_paths_agree_with_networkx(seed):
    graph, rng = random_graph(seed, size=9, bidirected=0.08 * (seed % 2)), random.Random(seed)
    for _ in range(20):
        first, second, *given = rng.sample(graph.nodes, rng.randint(2, 6))
        expected = d_separated(graph, [first], [second], given)
        assert graph.separated([first], [second], given=given) == expected
        path = graph.open_path([first], [second], given=given)
        assert path is None if expected else is_open(graph, path, given)


def test_groups_follow_their_variables():
    graph = Graph([("a", "b"), ("b", "c")], groups={"Early": ["a", "b"], "Late": ["c"], "No": []})
    assert graph.groups == {"Early": ("a", "b"), "Late": ("c",)}
    assert graph.subgraph(["a"]).groups == {"Early": ("a",)}
    assert graph.renamed(str.upper).groups == {"Early": ("A", "B"), "Late": ("C",)}
    assert graph != graph.replace(groups={})
    assert graph.fingerprint == graph.replace(groups={}).fingerprint


@pytest.mark.parametrize(
    ("groups", "cause"),
    [
        ({"One": ["a"], "Two": ["a"]}, "only one"),
        ({"One": ["z"]}, "“z”"),
        ({" ": ["a"]}, "not empty"),
        ({"One": "ab"}, "not one text"),
        ([["a", "b"]], "by name"),
    ],
)
def test_bad_groups_are_refused(groups, cause):
    with pytest.raises(InputError, match=cause):
        Graph([("a", "b")], groups=groups)
