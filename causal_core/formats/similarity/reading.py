"""Similarity scores from a table: a matrix, a list of pairs, or variables with their groups."""

import os
from dataclasses import dataclass
from math import comb, isnan

import numpy as np

from causal_core.errors import FormatError
from causal_core.formats.similarity.cells import Variables
from causal_core.formats.similarity.lists import read_list
from causal_core.formats.similarity.square import is_matrix, read_matrix
from causal_core.formats.table import read_table, write_csv
from causal_core.formats.text import quoted, read_bytes
from causal_core.graph import Graph
from causal_core.similarity import SimilarityMatrix
from causal_core.wording import count


@dataclass(frozen=True)
class SimilarityImport:
    matrix: SimilarityMatrix
    """Over the graph's variables. A pair that the file leaves out has no score."""
    notes: tuple[str, ...]
    """What was understood, then what was assumed and what did not match."""
    unmatched: tuple[str, ...]
    """Names in the file that are no variable of the graph."""
    missing: tuple[str, ...]
    """Variables of the graph that the file does not name."""


def read_similarity(path: str | os.PathLike[str], graph: Graph) -> SimilarityMatrix:
    """The scores in a CSV, TSV or xlsx file, for the variables of this graph."""
    return import_similarity(read_bytes(path), graph).matrix


def import_similarity(content: bytes | str, graph: Graph) -> SimilarityImport:
    """The scores in a file's content, with an account of how it was read."""
    table, variables = read_table(content), Variables(graph)
    read = read_matrix if is_matrix(table.rows, variables) else read_list
    reading = read(table.rows, variables)
    known, named = set(graph.nodes), set(reading.names)
    unmatched = tuple(name for name in reading.names if name not in known)
    missing = tuple(name for name in graph.nodes if name not in named)
    if len(known & named) < 2:
        raise FormatError(
            "Fewer than two names in the file are variables of this graph. "
            f"The file has {quoted(reading.names)}; the graph has {quoted(graph.nodes)}."
        )
    scores = SimilarityMatrix(reading.names, reading.scores).aligned(graph.nodes)
    unscored = int(np.isnan(scores).sum()) // 2
    if unscored == comb(len(known), 2):
        raise FormatError("The file has no score for any two variables of this graph.")
    notes = [*reading.notes, *table.assumptions]
    if unmatched:
        notes.append(f"Not in the graph, so left out: {quoted(unmatched, most=20)}.")
    if missing:
        notes.append(f"In the graph but not in the file: {quoted(missing, most=20)}.")
    if unscored:
        notes.append(
            f"No score for {count(unscored, 'pair')}. "
            "Such a pair cannot share a cluster while a threshold is set."
        )
    return SimilarityImport(SimilarityMatrix(graph.nodes, scores), tuple(notes), unmatched, missing)


def write_similarity(matrix: SimilarityMatrix) -> str:
    """A square CSV table that reads back the same. A pair with no score is an empty cell."""
    rows = (
        [name, *(None if isnan(score) else score for score in row.tolist())]
        for name, row in zip(matrix.names, matrix.scores, strict=True)
    )
    return write_csv([["", *matrix.names], *rows])
