"""CaGreS on a large graph, and against the paper's pseudo-code written plainly on networkx.

python -m benchmarks.cagres_speed FOLDER [--large munin] [--compared andes]
"""

import argparse
import random
import time
from itertools import combinations
from pathlib import Path
from statistics import median

import networkx as nx

from benchmarks._measuring import measure, measure_alone, print_header, print_row
from causal_core.formats.graph.reading import read_graph
from causal_core.graph import Graph
from causal_core.summary import Summary

K = 5
Group = frozenset[str]


def plain_cagres(graph: Graph, k: int) -> Summary:
    """At each step, test and cost every pair. The cost is the same exact one that we use."""
    rng = random.Random(0)
    dag = nx.relabel_nodes(graph.to_networkx(), lambda name: frozenset([name]))
    while len(dag) > k:
        costs = {pair: _cost(dag, *pair) for pair in combinations(dag, 2) if _valid(dag, *pair)}
        lowest = min(costs.values())
        one, other = rng.choice([pair for pair, cost in costs.items() if cost == lowest])
        dag = nx.relabel_nodes(dag, {one: one | other, other: one | other})
        dag.remove_edges_from(list(nx.selfloop_edges(dag)))
    return Summary(graph, dag)


def _valid(dag: "nx.DiGraph[Group]", one: Group, other: Group) -> bool:
    return not any(
        nx.has_path(dag, child, target)
        for source, target in ((one, other), (other, one))
        for child in dag.successors(source)
        if child != target
    )


def _cost(dag: "nx.DiGraph[Group]", one: Group, other: Group) -> int:
    cost = 0 if dag.has_edge(one, other) or dag.has_edge(other, one) else len(one) * len(other)
    for neighbours in (dag.predecessors, dag.successors):
        first, second = set(neighbours(one)) - {other}, set(neighbours(other)) - {one}
        cost += len(other) * sum(map(len, first - second))
        cost += len(one) * sum(map(len, second - first))
    return cost


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--large", default="munin")
    parser.add_argument("--compared", default="andes")
    options = parser.parse_args()
    files = {path.stem: path for path in sorted(options.folder.glob("*"))}
    for name in (options.large, options.compared):
        if name not in files:
            parser.error(f"{options.folder} has no graph named {name}")
    print_header(f"Down to k = {K}", ["graph", "code", "added edges (CPU seconds)", "peak MB"])
    print_row([options.large, "CaGreS", *measure_alone(files[options.large], K, "cagres")])
    graph = read_graph(files[options.compared])
    runs = [measure(graph, K, "cagres") for _ in range(5)]
    seconds = median(run.seconds for run in runs)
    print_row([options.compared, "CaGreS", f"{runs[0].added:,} ({seconds:.3f})", ""])
    start = time.process_time()
    plain = plain_cagres(graph, K)
    slow = time.process_time() - start
    print_row([options.compared, "plain networkx", f"{plain.added_edges:,} ({slow:.1f})", ""])
    print(f"\nCaGreS is {slow / seconds:,.0f} times faster.")


if __name__ == "__main__":
    main()
