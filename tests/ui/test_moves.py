"""What is said before a variable is dropped must be what happens after."""

import networkx as nx
import pytest

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.summary import Summary
from causal_core.ui.state.current import Current
from causal_core.ui.summarize.moves import moved, offers
from causal_core.workspace.current_summary import fold, names_of
from causal_core.workspace.document import Settings, Workspace
from tests.support.graphs import G1, random_graph


def shown(workspace):
    summary = fold(workspace).summary
    return Current(summary, names_of(workspace, summary))


@pytest.mark.parametrize("seed", range(3))
def test_every_offer_is_the_true_cost_or_a_true_cycle(seed):
    graph = random_graph(seed, size=12, density=0.3)
    workspace = Workspace(graph=graph, settings=Settings(k=5, method="cagres"))
    before, outcomes = shown(workspace), set()
    for name in graph.nodes:
        for offer in offers(workspace, before, name, None):
            home = {n: cluster[0] for cluster in before.summary.clusters for n in cluster}
            home[name] = offer.target or "new"
            arrows = nx.DiGraph((home[a], home[b]) for a, b in graph.edges if home[a] != home[b])
            assert offer.allowed == nx.is_directed_acyclic_graph(arrows)
            outcomes.add(offer.allowed)
            if offer.allowed:
                clusters = moved(workspace, before, name, offer.target).manual_clusters
                rise = len(Summary(graph, clusters).canonical().edges)
                rise -= len(before.summary.canonical().edges)
                assert int(offer.badge.split()[0].replace("−", "-")) == rise
            else:
                assert offer.target is None or nx.is_path(arrows, offer.cycle)
                with pytest.raises(InputError, match="cycle"):
                    moved(workspace, before, name, offer.target)
    assert outcomes == {True, False}


def test_a_move_that_loses_the_adjustment_set_says_so():
    edges = [("Z", "T"), ("Z", "Y"), ("T", "Y"), ("T", "S")]
    settings = Settings(roles_alone=False)
    graph = Graph(edges, exposure=["T"], outcome=["Y"])
    workspace = Workspace(graph=graph, settings=settings, manual_clusters=tuple(map(tuple, "ZTYS")))
    said = {offer.target: offer.badge for offer in offers(workspace, shown(workspace), "Z", None)}
    assert said["T"] == "+1 edge, set lost"


def test_a_chosen_name_follows_its_cluster():
    held = (("A",), ("B", "C"), ("D",), ("E",))
    workspace = Workspace(graph=G1, manual_clusters=held, cluster_names={frozenset("BC"): "Mid"})
    assert shown(moved(workspace, shown(workspace), "D", "B")).names == ("A", "Mid", "E")
