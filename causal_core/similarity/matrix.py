"""The immutable matrix of similarity scores."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from causal_core.errors import InputError


class SimilarityMatrix:
    """Symmetric scores from 0 to 1. NaN is a pair with no score, which meets no threshold."""

    def __init__(self, names: Iterable[str], scores: ArrayLike) -> None:
        self.names = tuple(names)
        self.scores: NDArray[np.float64] = np.array(scores, dtype=np.float64, ndmin=2)
        self._index = {name: position for position, name in enumerate(self.names)}
        if len(self._index) < len(self.names):
            raise InputError("A name stands twice in the similarity matrix.")
        if self.scores.shape != (len(self.names), len(self.names)):
            raise InputError("A similarity matrix needs one row and one column for each name.")
        np.fill_diagonal(self.scores, 1.0)
        if np.any((self.scores < 0) | (self.scores > 1)):
            raise InputError("Similarity scores must be from 0 to 1.")
        if not np.array_equal(self.scores, self.scores.T, equal_nan=True):
            raise InputError("A similarity matrix must be symmetric.")
        self.scores.flags.writeable = False

    def score(self, one: str, other: str) -> float | None:
        score = float(self.aligned([one, other])[0, 1])
        return None if np.isnan(score) else score

    def aligned(self, names: Sequence[str]) -> NDArray[np.float64]:
        """A writable array of the scores in the order of `names`, NaN for unknown names."""
        rows = np.array([self._index.get(name, -1) for name in names], dtype=np.intp)
        known = np.flatnonzero(rows >= 0)
        scores = np.full((len(names), len(names)), np.nan)
        scores[np.ix_(known, known)] = self.scores[np.ix_(rows[known], rows[known])]
        np.fill_diagonal(scores, 1.0)
        return scores

    @cached_property
    def fingerprint(self) -> str:
        content = np.nan_to_num(self.scores, nan=-1.0).tobytes()
        return hashlib.sha256(json.dumps(self.names).encode() + content).hexdigest()[:20]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SimilarityMatrix) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)
