import random

import pytest

from causal_core.errors import CycleError, InputError
from causal_core.graph import Graph
from causal_core.inference.identification import in_words, lost_independences
from causal_core.summary import Summary, unfolded
from causal_core.workspace.examples import example_workspace
from tests.support.graphs import G1, d_separated, lettered, random_graph, random_partition

H1 = lettered(G1, "A BC D E")
H2 = lettered(G1, "A C BD E")
H3 = lettered(G1, "ABC D E")
H4 = lettered(G1, "A BC DE")


def basis(summary):
    return ["|".join(map("".join, (s.first, s.second, s.given))) for s in summary.basis()]


def test_worked_bases():
    assert basis(unfolded(G1)) == ["C|B|A", "D|A|BC", "E|ABC|D"]
    assert basis(H2) == ["E|AC|BD"]
    assert basis(H3) == ["E|ABC|D"]
    assert basis(H4) == ["DE|A|BC"]


def test_worked_added_edges_and_separations():
    assert (H1.added_edges, H3.added_edges) == (1, 2)
    assert set(H3.canonical().edges) - set(G1.edges) == {("B", "C"), ("A", "D")}
    assert H1.separated({"B"}, {"E"}, given={"D"})
    assert H1.separated({"C"}, {"E"}, given={"B", "D"})
    assert not H1.separated({"B"}, {"C"}, given={"A"})


def test_worked_superiority():
    assert H1.superior_to(H3) and H1.superior_to(H4) and H3.superior_to(H2)
    assert not H3.superior_to(H4) and not H4.superior_to(H3) and not H3.superior_to(H1)


def test_the_papers_redshift_summary_adds_23_edges():
    clusters = [
        ["Query Template", "Returned Rows", "Returned Bytes", "Num Columns"],
        ["Num Joins", "Num Tables"],
        ["Result Cache Hit", "Execution Time"],
        ["Planning Time", "Lock Wait Time"],
        ["Compile Time", "Elapsed Time"],
    ]
    summary = Summary(example_workspace("redshift").graph, clusters)
    assert (summary.graph.edge_count, summary.added_edges, len(summary.edges)) == (23, 23, 7)


def test_a_wrong_partition_is_refused_with_its_cause():
    with pytest.raises(CycleError, match="cycle"):
        lettered(G1, "AD B C E")
    with pytest.raises(InputError, match="No cluster holds E"):
        lettered(G1, "ABCD")
    with pytest.raises(InputError, match="“B” is in two"):
        lettered(G1, "AB BCDE")


def test_bidirected_edges_spread_over_and_inside_clusters():
    graph = Graph(bidirected=[("a", "b"), ("c", "d")])
    summary = lettered(graph, "abc d")
    assert summary.bidirected == ((0, 1),)
    assert (len(summary.canonical().bidirected), summary.added_edges) == (6, 3 + 6 - 2)


def test_what_the_teaching_summary_loses_in_words():
    assert [in_words(lost) for lost in lost_independences(H1)] == [
        "C is independent of B, given A."
    ]
    assert not list(lost_independences(H1, about="E"))


@pytest.mark.parametrize("seed", range(60))
def test_a_summary_states_what_its_canonical_dag_does_and_no_more_than_the_graph(seed):
    graph, rng = random_graph(seed, size=9, bidirected=0.06 * (seed % 2)), random.Random(seed)
    partition = random_partition(graph, rng.randint(2, 9), seed)
    summary = Summary(graph, partition)
    canonical = summary.canonical()
    assert summary == Summary(graph, [group[::-1] for group in partition[::-1]])
    assert all(source < target for source, target in summary.edges)
    assert canonical.is_dag and set(graph.edges) <= set(canonical.edges)
    assert canonical.edge_count - graph.edge_count == summary.added_edges
    for kept in summary.basis():
        assert d_separated(canonical, kept.first, kept.second, kept.given)
    for lost in lost_independences(summary):
        assert d_separated(graph, lost.first, lost.second, lost.given)
        assert not any(d_separated(canonical, lost.first, [one], lost.given) for one in lost.second)
    for _ in range(15):
        first, second, *given = rng.sample(graph.nodes, rng.randint(2, 8))
        separated = summary.separated([first], [second], given=given)
        assert separated == d_separated(canonical, [first], [second], given)
        assert not separated or d_separated(graph, [first], [second], given)
