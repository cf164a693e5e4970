"""Similarity from the variables' names and descriptions, computed offline."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from causal_core.graph import Graph
from causal_core.similarity.embeddings import embed, embeddings_available
from causal_core.similarity.matrix import SimilarityMatrix
from causal_core.similarity.words import is_telling, names_a_subject, split_words, terms

_WEAK_WORD = 0.25
_MAX_CHARACTERS = 1_000


def name_similarity(graph: Graph) -> SimilarityMatrix:
    """For each pair, the larger of closeness in meaning and the share of common words."""
    descriptions = tuple(graph.descriptions.get(name, "") for name in graph.nodes)
    return _scores(graph.nodes, descriptions, embeddings_available())


def names_notice() -> str | None:
    """What to tell the user when the scores rest on common words alone."""
    if embeddings_available():
        return None
    return (
        "The package wordllama, which knows what words mean, is missing or cannot run here. "
        "Names are compared by their common words only."
    )


@lru_cache(maxsize=2)
def _scores(
    names: tuple[str, ...], descriptions: tuple[str, ...], with_meaning: bool
) -> SimilarityMatrix:
    if not names:
        return SimilarityMatrix((), np.empty((0, 0)))
    scores = _text_scores(names, with_meaning)
    if any(descriptions):
        texts = [text or name for name, text in zip(names, descriptions, strict=True)]
        by_text = _text_scores(texts, with_meaning)
        # 'item 1' and 'item 2' read alike, so two descriptions may also pull a score down.
        described = np.flatnonzero(list(map(bool, descriptions)))
        both = np.ix_(described, described)
        scores[both] = (scores[both] + by_text[both]) / 2
        np.maximum(scores, by_text, out=scores)
    # Two decimals, so that the score shown is the very one held against the threshold.
    np.round(scores, 2, out=scores)
    return SimilarityMatrix(names, np.minimum(scores, scores.T).clip(0, 1))


def _text_scores(texts: Sequence[str], with_meaning: bool) -> NDArray[np.float64]:
    texts = [text[:_MAX_CHARACTERS] for text in texts]
    scores = _word_overlap(texts)
    if with_meaning and (vectors := embed([_phrase(text) for text in texts])) is not None:
        np.maximum(scores, vectors @ vectors.T, out=scores)
    return scores


def _phrase(text: str) -> str:
    """Digits and lone letters are left out: their vectors would make 'X1' resemble 'Y2'."""
    return " ".join(word.lower() for word in split_words(text) if is_telling(word))


def _word_overlap(texts: Sequence[str]) -> NDArray[np.float64]:
    """Dice's coefficient, in which digits, lone letters and generic words count for little."""
    holders: defaultdict[str, list[int]] = defaultdict(list)
    for row, text in enumerate(texts):
        for term in terms(text):
            holders[term].append(row)
    common, sizes = np.zeros((len(texts), len(texts))), np.zeros(len(texts))
    for term, rows in holders.items():
        weight = 1.0 if names_a_subject(term) else _WEAK_WORD
        sizes[rows] += weight
        if len(rows) > 1:
            common[np.ix_(rows, rows)] += 2 * weight
    common /= np.maximum(np.add.outer(sizes, sizes), 2)
    return common
