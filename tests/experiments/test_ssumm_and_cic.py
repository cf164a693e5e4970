import json
from itertools import combinations
from math import log2

import networkx as nx
import numpy as np
import pytest

from causal_core.cli import main
from causal_core.errors import CycleError
from causal_core.experiments.comparison import compare_methods, ssumm
from causal_core.experiments.comparison.ssumm_sketch import pair_cost, summary_bits
from causal_core.graph import Graph
from causal_core.inference.estimation import LinearModel
from causal_core.methods import Constraints, Recipe, violations
from causal_core.summary import Summary
from tests.support.graphs import G1, random_graph


def test_bit_counts_by_hand():
    # 8 variables in 4 clusters take 8 · 2 bits, and each kept pair 2 · 2 + log₂ 4.
    assert summary_bits(8, 4, [4, 1, 2]) == 16 + 3 * 6
    # 2 edges of 4: kept they take 6 + 4 · H(½) bits, and dropped 2 · 2 · 3.
    assert pair_cost(2, 4, 6, 8) == (10, True)
    assert pair_cost(1, 2, 6, 8) == (6, False)
    assert pair_cost(7, 16, 6, 8) == (42, False)


def test_two_full_layers_fold_without_loss():
    sketch = ssumm(Graph([(a, b) for a in "abcd" for b in "wxyz"]))
    assert sketch.budget == 16 * 3
    assert not sketch.dropped_edges and not sketch.cyclic
    assert all(
        set(cluster) <= set("abcd") or set(cluster) <= set("wxyz") for cluster in sketch.clusters
    )


@pytest.mark.parametrize("seed", range(40))
def test_ssumm_meets_its_budget_and_tells_what_it_lost(seed):
    graph = random_graph(seed, 2 + seed % 19, (0.05, 0.25, 0.6)[seed % 3], bidirected=0.03)
    sketch = ssumm(graph, seed=seed)
    assert sketch == ssumm(graph, seed=seed)
    assert sorted(name for cluster in sketch.clusters for name in cluster) == sorted(graph.nodes)
    home = {name: at for at, cluster in enumerate(sketch.clusters) for name in cluster}
    links = {frozenset(edge) for edge in graph.edges + graph.bidirected}
    kept = links - {frozenset(edge) for edge in sketch.dropped_edges + sketch.dropped_bidirected}
    pairs = [frozenset(map(home.get, link)) for link in kept]
    n, s, w = len(home), len(sketch.clusters), max(map(pairs.count, pairs), default=1)
    assert sketch.bits == pytest.approx(n * log2(s) + len(set(pairs)) * (2 * log2(s) + log2(w)))
    assert sketch.bits <= 0.5 * 2 * len(links) * log2(n)
    arrows = [(home[a], home[b]) for a, b in graph.edges if frozenset((a, b)) in kept]
    folded = nx.DiGraph([(a, b) for a, b in arrows if a != b])
    assert sketch.cyclic != nx.is_directed_acyclic_graph(folded)


def partitions(names, k):
    if len(names) == k or k == 1:
        yield [[name] for name in names] if k > 1 else [list(names)]
        return
    first, rest = names[0], names[1:]
    yield from ([[first], *others] for others in partitions(rest, k - 1))
    for others in partitions(rest, k):
        yield from ([*others[:at], [first, *others[at]], *others[at + 1 :]] for at in range(k))


def cic_score(summary, correlation):
    def tc(names):
        places = [summary.graph.nodes.index(name) for name in names]
        return -0.5 * np.log(np.linalg.det(correlation[np.ix_(places, places)]))

    total = 0
    for at, own in enumerate(summary.clusters):
        parents = [name for a, b in summary.edges if b == at for name in summary.clusters[a]]
        shared = tc([*own, *parents]) - tc(own) - tc(parents)
        total += tc(own) + shared - sum(tc([x, y]) for x in own for y in parents)
    return total


@pytest.mark.parametrize("seed", range(6))
def test_cic_finds_the_best_score_of_all_valid_summaries(seed):
    graph, k = random_graph(seed, 7, 0.35), 3 + seed % 2
    order = graph.order
    rules = Constraints(apart=[order[2:4]], together=[order[:2]]) if seed > 2 else Constraints()
    data = LinearModel(graph, seed=seed).sample(300)
    correlation, scores = data[list(graph.nodes)].corr().to_numpy(), []
    for clusters in partitions(order, k):
        try:
            summary = Summary(graph, clusters)
        except CycleError:
            continue
        if not violations(summary, rules):
            scores.append(cic_score(summary, correlation))
    recipe = Recipe(k=k, constraints=rules, seed=seed)
    found = compare_methods(graph, recipe, methods=["cic"], data=data).summaries["cic"]
    assert len(found.clusters) == k and not violations(found, rules) and not found.optimal
    assert cic_score(found, correlation) == pytest.approx(max(scores))


def test_cic_says_why_it_has_no_result_and_what_it_left_out():
    def compared(graph, data):
        return compare_methods(graph, Recipe(k=3), methods=["cic"], data=data)

    data = LinearModel(G1).sample(100)
    large = Graph(nodes=map(str, range(151)))
    assert "there is none" in compared(G1, None).skipped["cic"]
    assert "more complete rows" in compared(G1, data.head(4)).skipped["cic"]
    assert "fix another" in compared(G1, data.assign(E=data["A"] - data["B"])).skipped["cic"]
    assert "cannot finish" in compared(large, data).skipped["cic"]
    assert "no usable column for C" in compared(G1, data.drop(columns="C")).remarks[0]


def test_the_command_gives_both_systems(tmp_path, capsys):
    file = tmp_path / "graph.txt"
    file.write_text("\n".join(f"{a} -> {b}" for a, b in combinations("abcde", 2) if a + b != "ac"))
    assert main(["compare", str(file), "-k", "3", "--simulate", "--format", "json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert {"clusters", "cyclic", "dropped_edges"} <= record["ssumm"].keys()
    assert record["methods"]["cic"].keys() == record["methods"]["best"].keys()
    assert "skipped" in record["methods"]["question"]
    assert main(["compare", str(file), "-k", "3", "--methods", "cic", "ssumm"]) == 0
    assert "CIC (reconstructed): no result" in capsys.readouterr().out
