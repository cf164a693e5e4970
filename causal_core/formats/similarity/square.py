"""A similarity table laid out as a square or triangular matrix."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from causal_core.errors import FormatError
from causal_core.formats.similarity.cells import (
    ROUNDING,
    Reading,
    Scores,
    Variables,
    is_blank,
    numbered,
    read_score,
    two_scores,
)
from causal_core.formats.table import Row, parse_number
from causal_core.formats.text import quoted
from causal_core.wording import count

_SAMPLE = 100


def is_matrix(rows: Sequence[Row], variables: Variables) -> bool:
    """Whether names run across the top, with numbers below them."""
    head = [cell for cell in rows[0].cells if cell.strip()]
    side = {variables.label(row.cells[0]) for row in rows[1:]}
    names = [cell for cell in head if variables.hits([cell]) or variables.label(cell) in side]
    if len(names) < 2 or any(parse_number(c) is not None for c in set(head).difference(names)):
        return False
    body = [c for row in rows[1:_SAMPLE] for c in row.cells[1:_SAMPLE] if not is_blank(c)]
    numbers = sum(parse_number(cell) is not None for cell in body)
    return numbers * 2 > len(body) or (len(names) > 2 and numbers > 0)


def read_matrix(rows: Sequence[Row], variables: Variables) -> Reading:
    rows, remarks = _names_first(rows, variables)
    across, down, body = _labels(rows, variables)
    position = numbered([*across, *down])
    names = list(position)
    notes = [f"Left out for holding no scores: {quoted(remarks)}."] if remarks else []
    column_of = {name: column for column, name in enumerate(across)}
    pairs = zip(down, body, strict=True)
    own = {parse_number(row.cells[column_of[name]]) for name, row in pairs if name in column_of}
    top = next((scale for scale in (10.0, 100.0) if own == {scale}), 1.0)
    if top != 1:
        notes.append(
            f"Each variable scores {top:g} with itself, so scores were divided by {top:g}."
        )
    if own == {0}:
        notes.append(
            "Each variable scores 0 with itself, as in a table of distances. The numbers were "
            "read as similarities, where higher means more alike. Check that this is right."
        )
    scores = np.full((len(names), len(names)), np.nan)
    for name, row in zip(down, body, strict=True):
        scores[position[name], : len(across)] = [
            1.0 if other == name else read_score(cell, row.line, top=top)
            for other, cell in zip(across, row.cells, strict=True)
        ]
    by_rows = np.array(list(map(numbered([*down, *across]).get, names)))
    triangular = any(_blank_zero_half(scores, rank) for rank in (np.arange(len(names)), by_rows))
    for one, other in np.argwhere(np.abs(scores - scores.T) > ROUNDING)[:1]:
        line = body[down.index(names[other])].line
        raise two_scores(names[one], names[other], scores[one, other], scores[other, one], line)
    shape = "triangular matrix, mirrored," if triangular else "matrix"
    understood = f"Read a {shape} of {count(len(names), 'variable')}."
    return Reading(names, np.fmin(scores, scores.T), [understood, *notes])


def _names_first(rows: Sequence[Row], variables: Variables) -> tuple[Sequence[Row], list[str]]:
    """The table with the rows' names first and no column of remarks, and those columns' heads."""
    heads, sample = rows[0].cells, rows[1:_SAMPLE]
    worded = {}
    for column, head in enumerate(heads[1:], 1):
        cells = [row.cells[column] for row in sample if not is_blank(row.cells[column])]
        if cells and not variables.hits([head]) and not any(map(_could_be_score, cells)):
            worded[column] = variables.hits(cells)
    if not worded:
        return rows, []
    moved = max(worded, key=worded.__getitem__)
    first = [moved] if worded[moved] > variables.hits(row.cells[0] for row in sample) else []
    kept = first + [column for column in range(len(heads)) if column not in worded]
    remarks = [heads[column] for column in worded if column not in first]
    return [Row(row.line, tuple(row.cells[column] for column in kept)) for row in rows], remarks


def _labels(rows: Sequence[Row], variables: Variables) -> tuple[list[str], list[str], list[Row]]:
    """The names of the columns and of the rows, and the rows with only their scores."""
    head, body = rows[0], list(rows[1:])
    top = [variables.label(cell) for cell in head.cells]
    side = [variables.label(row.cells[0]) for row in body]
    if all(top) and len(body) == len(top) and all(map(_could_be_score, side)):
        across = down = top
    else:
        # R leaves out the corner cell, so that its header ends one cell early.
        across, down = top[:-1] if top[0] and not top[-1] else top[1:], side
        body = [Row(row.line, row.cells[1:]) for row in body]
        if not set(across) & set(down) and not variables.hits(down):
            if down not in ([str(n + first) for n in range(len(across))] for first in (0, 1)):
                raise FormatError(
                    "The matrix needs a name at the start of each row, or one row for each column."
                )
            down = across  # Row numbers, as pandas and R write them.
    for labels, kind in ((across, "column"), (down, "row")):
        uses = Counter(labels)
        for index, label in enumerate(labels):
            if not label or uses[label] > 1:
                problem = (
                    f"{quoted([label])} names two {kind}s" if label else f"a {kind} has no name"
                )
                line = head.line if kind == "column" else body[index].line
                raise FormatError(f"{problem}. Give each {kind} its own variable.", line=line)
    return across, down, body


def _could_be_score(cell: str) -> bool:
    return is_blank(cell) or parse_number(cell) is not None


def _blank_zero_half(scores: Scores, rank: NDArray[np.int_]) -> bool:
    """Where one triangle holds only zeros and blanks, and the other more, empty the first."""
    upper = np.less.outer(rank, rank)
    for half, opposite in ((upper, upper.T), (upper.T, upper)):
        if not (scores[half] > 0).any() and (scores[opposite] > 0).any():
            scores[half] = np.nan
            return True
    return False
