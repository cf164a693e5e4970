"""Keeping numba's one-time compilation out of the user's way."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from causal_core.graph import Graph
from causal_core.methods.constraints import Constraints
from causal_core.methods.problem import Problem
from causal_core.progress import Progress, silent
from causal_core.similarity import SimilarityMatrix

NOTICE = "Preparing the search for this computer (a few seconds, the first time only)"
_WARMING = threading.Lock()
_MAX_SECONDS = 300


def warm_up() -> None:
    """Make the first search quick. Call it once, in a background thread.

    Compiling holds the GIL and would stall every other thread, so a subprocess fills the cache
    and this process only loads it. If that fails, the loops are compiled here instead.
    """
    paths = [str(Path(__file__).resolve().parents[3]), os.environ.get("PYTHONPATH", "")]
    with _WARMING:
        with suppress(OSError, subprocess.SubprocessError):
            subprocess.run(
                [sys.executable, "-P", "-m", __name__],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_MAX_SECONDS,
                check=False,
            )
        _run_every_kernel()


@contextmanager
def announced(progress: Progress) -> Iterator[None]:
    """Wait for a warm-up that is under way, and report any compiling that happens inside."""
    from numba.core import event

    while not _WARMING.acquire(timeout=0.2):
        progress(0.0, NOTICE)
    _WARMING.release()
    thread = threading.get_ident()

    class Announcer(event.Listener):  # type: ignore[misc]
        depth = 0

        def on_start(self, _: object) -> None:
            # An error from a nested compilation would reach the caller as one of numba's.
            if threading.get_ident() == thread:
                if not self.depth:
                    progress(0.0, NOTICE)
                self.depth += 1

        def on_end(self, _: object) -> None:
            self.depth -= threading.get_ident() == thread

    with event.install_listener("numba:compile", Announcer()):
        yield


def _run_every_kernel() -> None:
    import numpy as np

    from causal_core.methods.search.aim_annealer import AimAnnealer, Sided, idle_terms, stages_of
    from causal_core.methods.search.annealer import Schedule
    from causal_core.methods.search.branch_and_bound import Prover
    from causal_core.methods.search.coherence import Coherence
    from causal_core.methods.search.refinement import refine

    graph = Graph([("a", "b"), ("b", "c")])
    problem = Problem(graph, Constraints(similarity=SimilarityMatrix(graph.nodes, np.eye(3))))
    labels = np.array([0, 0, 1], dtype=np.int64)
    refine(problem, labels, 2, seed=0, work=100, progress=silent)
    Prover(problem, 100, silent).minimize(labels, 2)
    Coherence(problem).polished(labels, seed=0, work=100, progress=silent)
    start, stages = Sided(labels, labels), stages_of(Schedule(1.0, 1.0, 0.0), 0.0)
    AimAnnealer(problem).run(idle_terms(problem), start, 2, stages, work=100, seed=0, tick=abs)


if __name__ == "__main__":
    _run_every_kernel()
