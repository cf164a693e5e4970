"""A starting graph from data, by causal-learn's PC algorithm."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from causal_core.errors import InputError, LimitError
from causal_core.graph import Edge, Graph
from causal_core.inference.estimation import worker
from causal_core.inference.estimation.column_shapes import MAX_LEVELS, Shapes
from causal_core.inference.estimation.dataset import align_data, column_type, complete_rows
from causal_core.inference.estimation.refusal import describe_gaps
from causal_core.progress import Progress, silent
from causal_core.wording import count, listing

MAX_COLUMNS = 100
MAX_ROWS = 50_000
_MIN_ROWS = 30
_DEPTH = 3


@dataclass(frozen=True)
class Discovery:
    """Edges whose direction the data cannot tell are undirected."""

    graph: Graph
    notes: tuple[str, ...]


def discover_graph(
    data: pd.DataFrame, *, alpha: float = 0.01, progress: Progress = silent
) -> Discovery:
    """`alpha` is the level of each test: a lower one keeps fewer edges."""
    if not 0 < alpha < 1:
        raise InputError(f"The level of the tests must lie between 0 and 1, not {alpha}.")
    if data.shape[1] > MAX_COLUMNS:
        raise LimitError(
            f"A graph can be suggested for up to {MAX_COLUMNS} columns, and the data has "
            f"{data.shape[1]:,}. Choose the ones that matter."
        )
    rows, notes = _usable(align_data(Graph(nodes=map(str, data.columns)), data))
    columns = [
        (shapes.name, values)
        for shapes in (Shapes(rows[name]) for name in rows.columns)
        for values in ([shapes.values] if shapes.is_number else shapes.indicators())
    ]
    owners = [name for name, _ in columns]
    matrix = np.array([values for _, values in columns]).reshape(-1, len(rows)).T
    names = list(dict.fromkeys(owners))
    marks = worker.run(
        "discover",
        matrix.T @ matrix / len(rows),
        text="Searching for a graph",
        slow=True,
        progress=progress,
        groups=[[i for i, owner in enumerate(owners) if owner == name] for name in names],
        rows=len(rows),
        alpha=alpha,
        depth=_DEPTH,
    )
    edges: list[Edge] = []
    undirected: list[Edge] = []
    for (a, one), (b, other) in combinations(enumerate(names), 2):
        # causal-learn marks the tail of an edge with -1 in its row and the head with 1.
        if marks[a][b] and marks[a][b] == marks[b][a]:
            undirected.append((one, other))
        elif marks[a][b]:
            edges.append((one, other) if marks[a][b] == -1 else (other, one))
    notes.append(
        "This is a starting point. It assumes roughly linear relations and no hidden common "
        "causes, and directions are often wrong: check each edge against what you know."
    )
    return Discovery(Graph(edges, nodes=names, undirected=undirected), tuple(notes))


def _usable(data: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Without constant columns, which PC would link to everything, and without identifiers."""
    notes = []
    if len(data) > MAX_ROWS:
        data = data.sample(MAX_ROWS, random_state=0)
        notes.append(f"The search used a sample of {MAX_ROWS:,} rows.")
    labels = [
        name
        for name in data.columns
        if column_type(data[name]) == "category"
        and data[name].nunique() > min(MAX_LEVELS, len(data) / 5)
    ]
    rows, lacking = complete_rows(data, tuple(name for name in data.columns if name not in labels))
    if len(rows) < _MIN_ROWS:
        gaps = f" Values are missing in {describe_gaps(lacking)}." if lacking else ""
        raise InputError(
            f"To suggest a graph, the data needs at least {_MIN_ROWS} complete rows, "
            f"and it has {len(rows)}.{gaps}"
        )
    constants = [name for name in rows.columns if rows[name].nunique() < 2]
    if rows.shape[1] - len(constants) < 2:
        raise InputError("To suggest a graph, the data needs at least two columns that vary.")
    if lacking:
        notes.append(f"Dropped {count(len(data) - len(rows), 'row')} for missing values.")
    if labels:
        notes.append(f"Left out for having too many levels: {listing(labels)}.")
    if constants:
        notes.append(f"Left out for being constant: {listing(constants)}.")
    return rows.drop(columns=constants), notes
