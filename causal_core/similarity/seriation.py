"""An order of the variables in which similar ones stand side by side."""

from functools import lru_cache

import numpy as np

from causal_core.similarity.matrix import SimilarityMatrix

# The best turn of each branch takes cubic time.
_MAX_FOR_BEST_ORDER = 300


@lru_cache(maxsize=2)
def similar_together(matrix: SimilarityMatrix) -> tuple[str, ...]:
    """The leaves of an average-linkage tree. A pair with no score counts as unrelated."""
    if len(matrix.names) < 3:
        return matrix.names
    from scipy.cluster.hierarchy import leaves_list, linkage
    from scipy.spatial.distance import squareform

    distances = squareform(1 - np.nan_to_num(matrix.scores), checks=False)
    tree = linkage(distances, "average", optimal_ordering=len(matrix.names) <= _MAX_FOR_BEST_ORDER)
    return tuple(matrix.names[leaf] for leaf in leaves_list(tree))
