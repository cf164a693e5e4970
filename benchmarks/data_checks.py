"""How often the tests against data contradict a true graph, and how often they find a lost edge.

python -m benchmarks.data_checks [--runs N] [--rows N ...] [--seed N]
"""

import argparse
import random
import time

from benchmarks._mechanisms import KINDS, random_dag, simulate
from causal_core.inference.estimation.data_checks import check_independences
from causal_core.summary import unfolded

MAX_FALSE_ALARMS = 0.1


def contradicts_the_truth(kind: str, rows: int, seed: int) -> bool:
    graph = random_dag(seed)
    checks = check_independences(unfolded(graph), simulate(graph, kind, rows, seed)).checks
    return any(check.contradicted for check in checks)


def finds_the_lost_edge(kind: str, rows: int, seed: int, *, weak: bool = False) -> bool:
    """Only a contradiction of that very pair counts."""
    graph = random_dag(seed)
    lost = random.Random(seed).choice(graph.edges)
    data = simulate(graph, kind, rows, seed, weak=lost if weak else None)
    flawed = graph.replace(edges=[edge for edge in graph.edges if edge != lost])
    checks = check_independences(unfolded(flawed), data).checks
    return any(c.contradicted and {*c.first, *c.second} == set(lost) for c in checks)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=100)
    parser.add_argument("--rows", type=int, nargs="+", default=[20_000])
    parser.add_argument("--seed", type=int, default=1_000, help="that of the first run")
    arguments = parser.parse_args()
    seeds, worst = range(arguments.seed, arguments.seed + arguments.runs), 0.0
    for rows in arguments.rows:
        print(f"\n{rows:,} simulated rows, {len(seeds)} random graphs of 8 variables\n")
        print("| Links | True graph contradicted | Lost edge found | Weak lost edge found |")
        print("|---|---|---|---|")
        for kind in KINDS:
            alarms = sum(contradicts_the_truth(kind, rows, seed) for seed in seeds)
            found = (
                sum(finds_the_lost_edge(kind, rows, seed, weak=weak) for seed in seeds)
                for weak in (False, True)
            )
            shares = " | ".join(f"{hits / len(seeds):.0%}" for hits in (alarms, *found))
            print(f"| {kind} | {shares} |", flush=True)
            worst = max(worst, alarms / len(seeds))
    print(f"\nMost false alarms: {worst:.0%}. CPU seconds: {time.process_time():.0f}.")
    return int(worst > MAX_FALSE_ALARMS)


if __name__ == "__main__":
    raise SystemExit(main())
