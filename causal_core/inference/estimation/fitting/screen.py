"""A quick test of which products of two terms predict what a fit leaves over."""

import numpy as np
from numpy.typing import NDArray

from causal_core.inference.estimation.covariates import one_hot
from causal_core.inference.estimation.simulation import Floats

MAX_SCREENED_CELLS = 600_000


class Screen:
    """Of a large table it takes rows spread evenly over `key`, so their order does not matter."""

    def __init__(self, key: Floats, columns: int, clusters: NDArray[np.intp] | None) -> None:
        stride = -(-len(key) * min(max(columns, 6), 30) // MAX_SCREENED_CELLS)
        self.rows = np.sort(np.argsort(key)[::stride]) if stride > 1 else np.arange(len(key))
        self._members = None
        if clusters is not None:
            found, codes = np.unique(clusters[self.rows], return_inverse=True)
            self._members = one_hot(codes, len(found))

    def products(self, one: Floats, other: Floats, left: Floats) -> Floats:
        """The t statistics, by column of `left`, line of `one` and line of `other`."""
        variances = [one**2 @ (other * each).T ** 2 for each in left.T]
        if (members := self._members) is not None:
            # What whole clusters share is seen only as often as there are clusters.
            sizes = members.sum(axis=0)
            first, second, rest = (each @ members / sizes for each in (one, other, left.T))
            for variance, each in zip(variances, rest, strict=True):
                variance += first**2 * sizes * (sizes - 1) @ (second * each).T ** 2
        sums = [one @ (other * each).T for each in left.T]
        return np.asarray(sums / np.sqrt(variances).clip(1e-9))
