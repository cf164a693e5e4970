"""The user's own scores, laid over those of any source."""

from collections.abc import Mapping

from causal_core.graph import Graph
from causal_core.similarity.matrix import SimilarityMatrix


def with_edits(
    matrix: SimilarityMatrix, graph: Graph, edits: Mapping[frozenset[str], float]
) -> SimilarityMatrix:
    """The scores of just the graph's variables. Edits that name other variables are passed over."""
    if not edits and matrix.names == graph.nodes:
        return matrix
    position = {name: index for index, name in enumerate(graph.nodes)}
    scores = matrix.aligned(graph.nodes)
    for pair, score in edits.items():
        if len(pair) == 2 and all(name in position for name in pair):
            one, other = (position[name] for name in pair)
            scores[one, other] = scores[other, one] = score
    return SimilarityMatrix(graph.nodes, scores)
