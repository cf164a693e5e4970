"""Timing, memory and tables for the benchmarks of the methods. Memory needs Linux or macOS."""

import resource
import sys
import time
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

from benchmarks._synthetic import Recipe
from causal_core.errors import DagfoldError
from causal_core.formats.graph.reading import read_graph
from causal_core.graph import Graph
from causal_core.methods.search.compiling import warm_up
from causal_core.methods.summarize import summarize


@dataclass(frozen=True)
class Run:
    added: int | None
    """None if the method did not reach k."""
    proven: bool
    seconds: float

    def __str__(self) -> str:
        loss = "none" if self.added is None else f"{self.added:,}{'*' * self.proven}"
        return f"{loss} ({self.seconds:.2f})"


def measure(graph: Graph, k: int, method: str, *, seed: int = 0, effort: int = 1) -> Run:
    start = time.process_time()
    try:
        summary = summarize(graph, k, method=method, seed=seed, effort=effort)
    except DagfoldError:
        return Run(None, False, time.process_time() - start)
    return Run(summary.added_edges, summary.optimal, time.process_time() - start)


def measure_alone(source: Path | Recipe, k: int, method: str) -> tuple[Run, int]:
    """In a process of its own, with that process's peak memory in MB."""
    with ProcessPoolExecutor(1, mp_context=get_context("forkserver")) as pool:
        return pool.submit(_with_memory, source, k, method).result()


def _with_memory(source: Path | Recipe, k: int, method: str) -> tuple[Run, int]:
    if method == "best":
        warm_up()
    run = measure(read_graph(source) if isinstance(source, Path) else source.graph(), k, method)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return run, peak >> (20 if sys.platform == "darwin" else 10)


def print_row(cells: Iterable[object]) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_header(title: str, columns: list[str]) -> None:
    print(f"\n{title}\n")
    print_row(columns)
    print("|" + "---|" * len(columns))
