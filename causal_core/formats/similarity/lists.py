"""A similarity table laid out as a list: of pairs with scores, or of variables with groups."""

from collections import defaultdict
from collections.abc import Sequence
from math import isnan

import numpy as np

from causal_core.errors import FormatError
from causal_core.formats.similarity.cells import (
    ROUNDING,
    Reading,
    Variables,
    is_blank,
    loose_key,
    numbered,
    read_score,
    two_scores,
)
from causal_core.formats.table import Row, parse_number
from causal_core.formats.text import name_key, quoted
from causal_core.wording import count

_SCORE_HEADS = ("similarity", "score", "sim", "value", "weight")
_GROUP_HEADS = ("group", "cluster", "category", "theme", "topic", "domain")
_DISTANCE_HEADS = ("dist", "dissim")
_LAYOUTS = (
    "Give a matrix with the variables' names across the top, or three columns "
    "(variable, variable, score), or two columns (variable, group)."
)


def read_list(rows: Sequence[Row], variables: Variables) -> Reading:
    """The columns that hold the graph's names tell the layout, in whatever order they stand."""
    columns = list(zip(*(row.cells for row in rows), strict=True))
    hits = [variables.hits(column) for column in columns]
    if not any(hits):
        words = [cell for row in rows[:4] for cell in row.filled if parse_number(cell) is None]
        found = f"has {quoted(dict.fromkeys(words), most=5)}" if words else "starts with numbers"
        raise FormatError(
            f"No name in the file is a variable of this graph. The file {found}; "
            f"the graph has {quoted(variables.names)}."
        )
    heads = [name_key(cell) for cell in rows[0].cells]
    group = _headed(heads, _GROUP_HEADS, exactly=True)
    score = _headed(heads, _SCORE_HEADS, exactly=True)
    ranked = sorted(set(range(len(heads))) - {group, score}, key=lambda c: (-hits[c], c))
    if group is not None and score is None and ranked and hits[ranked[0]]:
        return _read_groups(rows[1:], ranked[0], group, variables)
    if len(heads) == 2 and len(ranked) == 2:
        if min(hits) >= max(1, len(rows) - 1):
            raise FormatError("The file lists pairs without scores. Add a column of scores.")
        headed = not variables.hits([rows[0].cells[ranked[0]]]) and (
            columns[ranked[1]].count(rows[0].cells[ranked[1]]) == 1
        )
        reading = _read_groups(rows[headed:], ranked[0], ranked[1], variables)
        if headed:
            reading.notes.append(f"Took the first row, {quoted(rows[0].filled)}, as the header.")
        return reading
    if len(heads) > 2 and len(ranked) > 1 and hits[ranked[1]]:
        if score is None:
            score = _score_column(columns, sorted(ranked[2:]), heads)
        first = rows[0].cells[score]
        headed = parse_number(first) is None and (
            heads[score] in _SCORE_HEADS or not variables.hits(rows[0].cells[c] for c in ranked[:2])
        )
        return _read_pairs(rows[headed:], sorted(ranked[:2]), score, variables)
    if (group := _headed(heads, _GROUP_HEADS)) is not None and ranked and group != ranked[0]:
        return _read_groups(rows[1:], ranked[0], group, variables)
    raise FormatError(f"The table's layout is not clear. {_LAYOUTS}")


def _headed(heads: list[str], words: Sequence[str], *, exactly: bool = False) -> int | None:
    fits = str.__eq__ if exactly else str.__contains__
    return next((c for word in words for c, head in enumerate(heads) if fits(head, word)), None)


def _score_column(columns: list[tuple[str, ...]], free: list[int], heads: list[str]) -> int:
    numeric = [c for c in free if any(parse_number(cell) is not None for cell in columns[c])]
    if len(numeric) > 1:
        # Row numbers, as pandas and R write them, stand under an empty header.
        named = [c for c in numeric if _headed([heads[c]], _SCORE_HEADS) is not None]
        numeric = named or [c for c in numeric if heads[c]]
    if len(numeric) != 1:
        raise FormatError("It is not clear which column holds the scores. Head it “score”.")
    if _headed([heads[numeric[0]]], _DISTANCE_HEADS) is not None:
        raise FormatError("The file holds distances. Give similarities, where 1 means alike.")
    return numeric[0]


def _read_pairs(rows: Sequence[Row], ends: list[int], score: int, variables: Variables) -> Reading:
    position = numbered(filter(None, (variables.label(r.cells[c]) for r in rows for c in ends)))
    scores = np.full((len(position), len(position)), np.nan)
    pairs = 0
    for row in rows:
        one, other = (variables.label(row.cells[column]) for column in ends)
        value = read_score(row.cells[score], row.line)
        if isnan(value) or (one and one == other):
            continue
        if not (one and other):
            raise FormatError("a score needs two names beside it.", line=row.line)
        here = position[one], position[other]
        if isnan(scores[here]):
            scores[here] = scores[here[::-1]] = value
            pairs += 1
        elif abs(scores[here] - value) > ROUNDING:
            raise two_scores(one, other, scores[here], value, row.line)
    return Reading(list(position), scores, [f"Read a list of {count(pairs, 'scored pair')}."])


def _read_groups(rows: Sequence[Row], name: int, group: int, variables: Variables) -> Reading:
    rows = [row for row in rows if row.cells[name].strip()]
    position = numbered(variables.label(row.cells[name]) for row in rows)
    groups: defaultdict[str, set[int]] = defaultdict(set)
    for row in rows:
        if not is_blank(row.cells[group]):
            groups[loose_key(row.cells[group])].add(position[variables.label(row.cells[name])])
    if all(len(members) < 2 for members in groups.values()):
        raise FormatError(f"No two variables in the file share a group. {_LAYOUTS}")
    scores = np.full((len(position), len(position)), np.nan)
    for score, members in ((0, set().union(*groups.values())), *((1, m) for m in groups.values())):
        scores[np.ix_(list(members), list(members))] = score
    understood = (
        f"Read {count(len(position), 'variable')} in {count(len(groups), 'group')}. "
        "Two variables score 1 if they share a group, and 0 if not."
    )
    return Reading(list(position), scores, [understood])
