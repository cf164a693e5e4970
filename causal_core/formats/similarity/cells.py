"""What the layouts of a similarity table share: finding variables and reading scores."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from math import nan

import numpy as np
from numpy.typing import NDArray

from causal_core.errors import FormatError, LimitError
from causal_core.formats.table import cell_name, parse_number
from causal_core.formats.text import name_key, quoted
from causal_core.graph import MAX_VARIABLES, Graph

Scores = NDArray[np.float64]

ROUNDING = 0.005
"""How far two scores of one pair may differ."""
_BLANKS = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", ".", "?"})
_POINTS = re.compile(r"(?<=\D)\.|\.$")


@dataclass(frozen=True)
class Reading:
    """Symmetric scores among all the names in the file."""

    names: list[str]
    scores: Scores
    notes: list[str]


def loose_key(name: str) -> str:
    """Also blind to points that are no decimal marks: R heads a column 'Blood.pressure'."""
    return _POINTS.sub("", name_key(name))


class Variables:
    """Finds the variable that a cell means. One variable may be spelled in several ways."""

    def __init__(self, graph: Graph) -> None:
        self.names = graph.nodes
        self._exact = frozenset(graph.nodes)
        claims = Counter(map(loose_key, graph.nodes))
        self._loose = {key: name for name in graph.nodes if claims[key := loose_key(name)] == 1}
        self._unknown: dict[str, str] = {}
        self.label: Callable[[str], str] = cache(self._label)

    def _label(self, cell: str) -> str:
        """The variable's own name or, for an unknown one, its first spelling in the file."""
        name = cell_name(cell)
        if name in self._exact:
            return name
        key = loose_key(name)
        return self._loose.get(key) or self._unknown.setdefault(key, name)

    def hits(self, cells: Iterable[str]) -> int:
        return sum(self.label(cell) in self._exact for cell in cells)


def numbered(labels: Iterable[str]) -> dict[str, int]:
    """A position for each distinct label."""
    distinct = dict.fromkeys(labels)
    if len(distinct) > MAX_VARIABLES:
        raise LimitError(f"The file names more than {MAX_VARIABLES:,} variables, the limit.")
    return {label: position for position, label in enumerate(distinct)}


def is_blank(cell: str) -> bool:
    return cell.strip().casefold() in _BLANKS


@lru_cache(maxsize=4096)
def _number(cell: str) -> float | None:
    return nan if is_blank(cell) else parse_number(cell)


def read_score(cell: str, line: int, *, top: float = 1.0) -> float:
    """A score from 0 to 1 from a cell on a scale up to `top`. NaN for a blank."""
    number = _number(cell)
    if number is None:
        problem = "is not a number. Give a score from 0 to 1, or leave the cell empty"
    elif number < -1e-6 or number > top + 1e-6:
        problem = "is out of range. Scores run from 0 (unrelated) to 1 (alike)"
    else:
        # Computed cosines stray past the ends in their last digits.
        return 0.0 if number < 0 else 1.0 if number > top else number / top
    raise FormatError(f"the score {quoted([cell.strip()])} {problem}.", line=line)


def two_scores(one: str, other: str, first: float, second: float, line: int) -> FormatError:
    return FormatError(
        f"the pair {quoted([one, other])} has two scores, {first:g} and {second:g}. "
        "Similarity has no direction: make them equal or remove one.",
        line=line,
    )
