"""Every method on one graph under the same constraints, with the paper's measures."""

import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean

import numpy as np

from causal_core.errors import InputError
from causal_core.experiments.causal_pairs import CausalPairs, causal_pairs
from causal_core.experiments.edge_edits import Table
from causal_core.graph import Graph
from causal_core.inference.identification import minimal_adjustment_set
from causal_core.methods import METHOD_NAMES, METHODS, Constraints, Recipe, UnreachableKError
from causal_core.methods.problem import Problem, checked_k
from causal_core.progress import Progress, portion, silent
from causal_core.similarity import SimilarityMatrix
from causal_core.summary import Independence, Summary
from causal_core.wording import count, listing

SIMULATED_ROWS = 2_000
_REHEARSED = threading.Event()


@dataclass(frozen=True)
class Entry:
    """One method's result."""

    summary: Summary
    seconds: float
    """Processor time, which other work on the machine does not lengthen."""
    set_size: float | None
    """The mean size of its minimal adjustment sets over the causal pairs that have one."""
    without_set: int
    """Causal pairs for which the graph has an adjustment set and this summary has none."""
    basis: tuple[Independence, ...]


@dataclass(frozen=True)
class Comparison:
    graph: Graph
    k: int
    seed: int
    entries: Mapping[str, Entry]
    skipped: Mapping[str, str]
    """For each method without a result, the reason."""
    implied: Mapping[str, Mapping[str, float]]
    """`implied[a][b]` is the share of b's recursive basis that a implies; 1 if it is empty."""
    pairs: CausalPairs

    @property
    def summaries(self) -> dict[str, Summary]:
        return {method: entry.summary for method, entry in self.entries.items()}

    @property
    def note(self) -> str:
        """What the set sizes are a mean of."""
        if self.graph_set_size is None:
            return "The graph has no effect to find by adjustment, so there are no set sizes."
        scope = self.pairs.scope(len(self.pairs.sets), "that have an adjustment set")
        own = f"{self.graph_set_size:.2f}"
        return f"Set size is the mean over {scope}; on the graph itself it is {own}."

    @property
    def graph_set_size(self) -> float | None:
        return fmean(map(len, self.pairs.sets.values())) if self.pairs.sets else None

    @property
    def sentence(self) -> str:
        size = count(self.k, "cluster")
        if not self.entries:
            return f"No method found a summary of {size} under these constraints."
        loss = {METHOD_NAMES[name]: e.summary.added_edges for name, e in self.entries.items()}
        least = min(loss.values())
        winners = [name for name in loss if loss[name] == least]
        rest = sorted((name for name in loss if loss[name] > least), key=loss.__getitem__)
        proven = any(entry.summary.optimal for entry in self.entries.values())
        verb = "adds" if len(winners) == 1 else "add"
        others = listing(f"{loss[name]:,} for {name}" for name in rest)
        return (
            f"With {size}, {listing(winners)} {verb} {count(least, 'edge')}"
            f"{', the fewest possible' if proven else ''}{f', against {others}' if rest else ''}."
        )

    def table(self, overlaps: Mapping[str, float] | None = None, *, data: str = "") -> Table:
        """`data` says in a few words what the overlaps were measured on."""
        header = ["method", "added edges", "seconds", "mean adjustment set size"]
        header += ["pairs without a set", *([f"mean interval overlap ({data})"] * bool(overlaps))]
        header += [f"implies of {METHOD_NAMES[name]}" for name in self.entries]
        rows: Table = [(*header, "why there is no result")]
        for name, entry in self.entries.items():
            size = None if entry.set_size is None else round(entry.set_size, 2)
            shares = [*([overlaps[name]] if overlaps else []), *self.implied[name].values()]
            measures = entry.summary.added_edges, round(entry.seconds, 4), size, entry.without_set
            rows.append((METHOD_NAMES[name], *measures, *(round(s, 3) for s in shares), None))
        blank = [None] * (len(header) - 1)
        return rows + [(METHOD_NAMES[name], *blank, why) for name, why in self.skipped.items()]


def most_pairs(graph: Graph) -> int:
    """Every causal pair up to 63 variables; a sample where each answer takes longer."""
    return 2_000 if len(graph.nodes) <= 100 else 300


def compare_methods(
    graph: Graph,
    k: int,
    *,
    methods: Sequence[str] = METHODS,
    seed: int = 0,
    constraints: Constraints | None = None,
    effort: int = 1,
    earlier: Comparison | None = None,
    progress: Progress = silent,
) -> Comparison:
    """`earlier`, a comparison of other methods with the same arguments, is added to."""
    if not methods or not set(methods) <= set(METHODS):
        raise InputError(f"Choose one or more methods among {listing(METHODS)}.")
    graph.require_dag()
    checked_k(Problem(graph, constraints), k)
    if earlier is None:
        stage = portion(progress, 0.0, 0.05)
        pairs = causal_pairs(graph, most=most_pairs(graph), seed=seed, progress=stage)
        earlier = Comparison(graph, k, seed, {}, {}, {}, pairs)
    entries, skipped = dict(earlier.entries), dict(earlier.skipped)
    chosen, rules = list(dict.fromkeys(methods)), constraints or Constraints()
    for number, method in enumerate(chosen):
        stage = _stage(portion(progress, 0.05, 0.95), method, number, len(chosen))
        recipe = Recipe(k=k, method=method, seed=seed, constraints=rules, effort=effort)
        result = _timed(graph, recipe, portion(stage, 0.0, 0.9))
        if isinstance(result, str):
            skipped[method] = result
        else:
            entries[method] = _measured(*result, earlier.pairs, portion(stage, 0.9, 1.0))
    entries = {method: entries[method] for method in METHODS if method in entries}
    implied = _implied(entries, portion(progress, 0.95, 1.0))
    return replace(earlier, entries=entries, skipped=skipped, implied=implied)


def _stage(progress: Progress, method: str, number: int, methods: int) -> Progress:
    name = METHOD_NAMES[method]
    return lambda share, text: progress((number + share) / methods, f"{name}: {text}")


def _measured(summary: Summary, seconds: float, pairs: CausalPairs, progress: Progress) -> Entry:
    sizes = []
    for done, pair in enumerate(pairs.sets):
        progress(done / len(pairs.sets), "Finding its adjustment sets")
        if (names := minimal_adjustment_set(summary, *pair)) is not None:
            sizes.append(len(names))
    size = fmean(sizes) if sizes else None
    return Entry(summary, seconds, size, len(pairs.sets) - len(sizes), summary.basis())


def _implied(entries: Mapping[str, Entry], progress: Progress) -> dict[str, dict[str, float]]:
    shares: dict[str, dict[str, float]] = {method: {} for method in entries}
    for number, (method, other) in enumerate(product(entries, repeat=2)):
        held = []
        for statement in entries[other].basis:
            progress(number / len(entries) ** 2, "Comparing the independences")
            held.append(entries[method].summary.implies(statement))
        shares[method][other] = fmean(held) if held else 1.0
    return shares


def _timed(graph: Graph, recipe: Recipe, progress: Progress) -> tuple[Summary, float] | str:
    """A summary with its time, or the reason why there is none."""
    method = recipe.method
    if method == "exact":
        from causal_core.methods.search import MAX_UNITS  # Late, for it imports numba.

        units = Problem(graph, recipe.constraints).unit_count
        if units > MAX_UNITS and 1 < recipe.k < units:
            return (
                f"It cannot finish: the complete search handles up to {MAX_UNITS} variables, and "
                f"this graph has {len(graph.nodes):,}."
            )
    if method in ("best", "exact"):
        _rehearse(portion(progress, 0.0, 0.0))
    start = time.thread_time()
    try:
        summary = recipe.summarize(graph, progress=progress)
    except UnreachableKError as error:
        return str(error)
    seconds = time.thread_time() - start
    if method == "exact" and not summary.optimal:
        return (
            f"It did not finish: after {seconds:.1f} s its budget of work ran out before it had "
            f"ruled out every other grouping. The best it had seen adds "
            f"{count(summary.added_edges, 'edge')}. A higher effort lets it search longer."
        )
    return summary, seconds


def _rehearse(progress: Progress) -> None:
    """Run every compiled loop once, so that no method's time holds compiling or loading it."""
    if _REHEARSED.is_set():
        return
    names = [str(number) for number in range(16)]
    graph = Graph(zip(names, names[2:], strict=False))
    rules = Constraints(similarity=SimilarityMatrix(names, np.eye(len(names))))
    Recipe(k=4, constraints=rules).summarize(graph, progress=progress)
    _REHEARSED.set()
