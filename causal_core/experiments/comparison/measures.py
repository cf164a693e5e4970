"""Every method on one graph under the same constraints, with the paper's measures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean
from typing import TYPE_CHECKING

from causal_core.errors import InputError
from causal_core.experiments.causal_pairs import CausalPairs, causal_pairs
from causal_core.experiments.comparison.contenders import timed
from causal_core.experiments.comparison.sentences import NAMES, cic_leaves_out, finding
from causal_core.experiments.edge_edits import Table
from causal_core.graph import Graph
from causal_core.inference.identification import minimal_adjustment_set
from causal_core.methods import METHOD_NAMES, Recipe
from causal_core.methods.problem import Problem, checked_k
from causal_core.progress import Progress, portion, silent
from causal_core.summary import Independence, Summary
from causal_core.wording import listing

if TYPE_CHECKING:
    import pandas as pd

SIMULATED_ROWS = 2_000
CONTENDERS = tuple(NAMES)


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
    remarks: tuple[str, ...] = ()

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
        losses = {name: entry.summary.added_edges for name, entry in self.entries.items()}
        proven = any(entry.summary.optimal for entry in self.entries.values())
        return finding(self.k, losses, proven=proven)

    def table(self, overlaps: Mapping[str, float] | None = None, *, data: str = "") -> Table:
        """`data` says in a few words what the overlaps were measured on."""
        names = NAMES | METHOD_NAMES  # The released labels, which programs may look for.
        header = ["method", "added edges", "seconds", "mean adjustment set size"]
        header += ["pairs without a set", *([f"mean interval overlap ({data})"] * bool(overlaps))]
        header += [f"implies of {names[name]}" for name in self.entries]
        rows: Table = [(*header, "why there is no result")]
        for name, entry in self.entries.items():
            size = None if entry.set_size is None else round(entry.set_size, 2)
            shares = [*([overlaps[name]] if overlaps else []), *self.implied[name].values()]
            measures = entry.summary.added_edges, round(entry.seconds, 4), size, entry.without_set
            rows.append((names[name], *measures, *(round(s, 3) for s in shares), None))
        blank = [None] * (len(header) - 1)
        return rows + [(names[name], *blank, why) for name, why in self.skipped.items()]


def most_pairs(graph: Graph) -> int:
    """Every causal pair up to 63 variables; a sample where each answer takes longer."""
    return 2_000 if len(graph.nodes) <= 100 else 300


def compare_methods(
    graph: Graph,
    recipe: Recipe,
    *,
    methods: Sequence[str] = CONTENDERS,
    data: "pd.DataFrame | None" = None,
    earlier: Comparison | None = None,
    progress: Progress = silent,
) -> Comparison:
    """Each of `methods` takes the place of the recipe's own method and aim. CIC needs `data`.

    `earlier`, a comparison of other methods with the same recipe, is added to.
    """
    if not set(methods) <= set(CONTENDERS):
        raise InputError(f"Choose methods among {listing(CONTENDERS, most=len(CONTENDERS))}.")
    graph.require_dag()
    problem, seed = Problem(graph, recipe.constraints), recipe.seed
    k = checked_k(problem, recipe.k)
    if earlier is None:
        stage = portion(progress, 0.0, 0.05)
        pairs = causal_pairs(graph, most=most_pairs(graph), seed=seed, progress=stage)
        earlier = Comparison(graph, k, seed, {}, {}, {}, pairs)
    entries, skipped = dict(earlier.entries), dict(earlier.skipped)
    chosen, remarks = list(dict.fromkeys(methods)), earlier.remarks
    for number, method in enumerate(chosen):
        stage = _stage(portion(progress, 0.05, 0.95), method, number, len(chosen))
        result = timed(method, graph, recipe, data, portion(stage, 0.0, 0.9))
        if isinstance(result, str):
            skipped[method] = result
        else:
            entries[method] = _measured(*result, earlier.pairs, portion(stage, 0.9, 1.0))
    entries = {method: entries[method] for method in CONTENDERS if method in entries}
    implied = _implied(entries, portion(progress, 0.95, 1.0))
    if "cic" in chosen and "cic" in entries and data is not None:
        from causal_core.experiments.comparison.cic_search import usable_columns

        used = usable_columns(graph, data)
        if unused := [name for name in graph.nodes if name not in used]:
            remarks += (cic_leaves_out(unused),)
    return replace(earlier, entries=entries, skipped=skipped, implied=implied, remarks=remarks)


def _stage(progress: Progress, method: str, number: int, methods: int) -> Progress:
    name = NAMES[method]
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
