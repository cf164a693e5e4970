"""What holds for every method: arguments, progress, repeatability and soundness."""

import os
import random
import subprocess
import sys
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from causal_core.errors import CycleError, InputError, LimitError, Stopped
from causal_core.graph import Graph
from causal_core.methods.errors import NoTransitSummaryError
from causal_core.methods.summarize import METHODS, summarize
from tests.methods import plain
from tests.support.graphs import AWKWARD_NAMES, G1, ROOT, d_separated, random_graph


def run(code, **environment):
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


@pytest.mark.parametrize("k", [0, -1, 6, 2.5, "3", None, True])
def test_a_wrong_k_says_the_range(k):
    with pytest.raises(InputError, match="from 1 to 5"):
        summarize(G1, k)


@pytest.mark.parametrize(
    ("graph", "options", "error", "words"),
    [
        (G1, {"method": "fast"}, InputError, "best, cagres"),
        (G1, {"effort": 0}, InputError, "effort"),
        (G1, {"seed": None}, InputError, "seed"),
        (Graph(), {}, InputError, "no variables"),
        ("model.dot", {}, InputError, "read_graph"),
        (Graph([("a", "b"), ("b", "a")]), {}, CycleError, "a -> b -> a"),
        (Graph(nodes=map(str, range(5_001))), {}, LimitError, "5,000"),
    ],
)
def test_bad_arguments_are_explained(graph, options, error, words):
    with pytest.raises(error, match=words):
        summarize(graph, 1, **options)


def test_networkx_graphs_and_numpy_numbers_are_taken():
    summary = summarize(nx.DiGraph(G1.edges), np.int64(4), seed=np.int64(-7))
    assert summary.clusters[1] == ("B", "C")


@pytest.mark.parametrize("method", METHODS)
def test_names_stay_as_they_are(method):
    graph = Graph(pairwise(AWKWARD_NAMES))
    summary = summarize(graph, 3, method=method)
    assert [name for cluster in summary.clusters for name in cluster] == AWKWARD_NAMES
    assert (summary.method, len(summary.clusters), len(summary.merges)) == (method, 3, 7)
    assert summarize(Graph(nodes=["x"]), 1, method=method).clusters == (("x",),)


@pytest.mark.parametrize("method", METHODS)
def test_progress_is_a_share_and_can_stop_the_work(method):
    graph, shares = Graph(pairwise("abcdefghijklmnop")), []

    def stop(share, text):
        raise Stopped

    summarize(graph, 12, method=method, progress=lambda share, text: shares.append(share))
    assert shares and all(0 <= share <= 1 for share in shares)
    with pytest.raises(Stopped):
        summarize(graph, 12, method=method, progress=stop)


@pytest.mark.parametrize("method", ["best", "cagres", "ksnap", "random"])
def test_what_a_summary_separates_is_separated_in_the_graph(method):
    separated = 0
    for seed in range(8):
        graph, rng = random_graph(seed, 10, density=0.2, bidirected=0.03), random.Random(seed)
        summary = summarize(graph, 7, method=method, seed=seed)
        for _ in range(40):
            one, other, *given = rng.sample(graph.nodes, rng.randint(2, 6))
            if summary.separated([one], [other], given=given):
                assert d_separated(graph, [one], [other], given)
                separated += 1
    assert separated > 20


def test_ksnap_merges_twins_and_then_the_densest_pair():
    assert summarize(G1, 4, method="ksnap").clusters[1] == ("B", "C")
    # Two edges among three variables beat the one edge between D and E.
    thirds = {summarize(G1, 3, method="ksnap", seed=seed).clusters for seed in range(12)}
    assert thirds == {(("A", "B", "C"), ("D",), ("E",)), (("A",), ("B", "C", "D"), ("E",))}


def test_the_papers_flights_figures():
    graph = plain.shared_graph("flights")
    assert summarize(graph, 7).added_edges == 4
    assert summarize(graph, 7, method="cagres").added_edges <= 7


def test_an_unfinished_transit_search_does_not_deny():
    # Any of the many roots may join their child, which makes too many clusters to list.
    graph = Graph([(f"root{number}", "sink") for number in range(40)], nodes=["far", "away"])
    with pytest.raises(NoTransitSummaryError, match="may exist") as caught:
        summarize(graph, 2, method="transit")
    assert not caught.value.proven


def test_every_process_gives_the_same_result():
    code = """
from causal_core.methods import Constraints, Recipe
from causal_core.methods.summarize import summarize
from tests.support.graphs import random_graph
graph = random_graph(0, 26, density=0.1, bidirected=0.02)
rules = Constraints(alone={"v1", "v2"}, together=[{"v3", "v4"}], apart=[{"v5", "v6", "v7"}])
for method in ("best", "cagres", "ksnap", "random"):
    print(summarize(graph, 12, method=method, seed=5, constraints=rules).merges)
graph = graph.replace(exposure=["v1"], outcome=["v2"], groups={"g": graph.nodes[8:14]})
for aim in ("meaning", "question"):
    print(Recipe(k=12, aim=aim, seed=5, constraints=rules).fold(graph).summary.merges)
"""
    assert run(code, PYTHONHASHSEED="1") == run(code, PYTHONHASHSEED="2") != ""


def test_cagres_does_not_import_numba():
    code = """
import sys
from causal_core.graph import Graph
from causal_core.methods import manual, summarize
from causal_core.methods.feasibility import fewest_clusters
from causal_core.methods.search import compiling
from causal_core.methods.suggest import k, threshold
summarize.summarize(Graph([("a", "b")]), 1, method="cagres")
print("numba" in sys.modules)
"""
    assert run(code).strip() == "False"


def test_warm_up_leaves_nothing_to_compile_in_the_app():
    code = """
from causal_core.methods.search import compiling
from causal_core.methods.search.aim_kernel import anneal_terms, load
from causal_core.methods.search.annealing_kernel import anneal, polish
from causal_core.methods.search.branch_and_bound_kernel import explore
from causal_core.methods.summarize import summarize
from tests.support.graphs import random_graph
compiling.warm_up()
graph = random_graph(0, 16, bidirected=0.05).replace(exposure=["v1"], outcome=["v2"])
summarize(graph, 9, aim="meaning")
for loop in (anneal, polish, explore, anneal_terms, load):
    print(len(loop.stats.cache_hits), len(loop.stats.cache_misses))
"""
    assert run(code).split() == ["1", "0"] * 5


def test_with_nowhere_to_cache_it_compiles_and_says_so():
    code = """
from causal_core.methods.search.compiling import NOTICE
from causal_core.methods.summarize import summarize
from tests.support.graphs import G1
texts = []
summary = summarize(G1, 3, progress=lambda share, text: texts.append(text))
print(summary.added_edges, NOTICE in texts)
"""
    # This locator serves only notebooks, so numba finds no folder to write to.
    assert run(code, NUMBA_CACHE_LOCATOR_CLASSES="IPythonCacheLocator").split() == ["2", "True"]
