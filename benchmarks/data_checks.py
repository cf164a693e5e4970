"""How often the tests against data contradict a true graph, and how often they find a lost edge.

python -m benchmarks.data_checks [--runs N] [--seed N]
"""

import argparse
import random
import time
from functools import partial
from statistics import fmean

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


COLUMNS = {
    "False alarm, 500 rows": partial(contradicts_the_truth, rows=500),
    "False alarm, 20,000 rows": partial(contradicts_the_truth, rows=20_000),
    "Lost edge found, 500 rows": partial(finds_the_lost_edge, rows=500),
    "Weak lost edge found, 500 rows": partial(finds_the_lost_edge, rows=500, weak=True),
    "Weak lost edge found, 5,000 rows": partial(finds_the_lost_edge, rows=5_000, weak=True),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1_000, help="that of the first run")
    arguments = parser.parse_args()
    seeds, worst = range(arguments.seed, arguments.seed + arguments.runs), 0.0
    print(f"Simulated data from {len(seeds)} random graphs of 8 variables\n")
    print(f"| Links | {' | '.join(COLUMNS)} |\n|{'---|' * (len(COLUMNS) + 1)}")
    for kind in KINDS:
        shares = [fmean(run(kind, seed=seed) for seed in seeds) for run in COLUMNS.values()]
        print(f"| {kind} | {' | '.join(f'{share:.0%}' for share in shares)} |", flush=True)
        worst = max(worst, *shares[:2])
    print(f"\nMost false alarms: {worst:.0%}. CPU seconds: {time.process_time():.0f}.")
    return int(worst > MAX_FALSE_ALARMS)


if __name__ == "__main__":
    raise SystemExit(main())
