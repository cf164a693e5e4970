"""Word vectors from the files that ship inside the wordllama package.

The two files are read directly. Importing wordllama would reconfigure the root logger, and its
loader can fall back on a download.
"""

import threading
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

_WEIGHTS = "weights/l2_supercat_256.safetensors"
_TOKENIZER = "tokenizers/l2_supercat_tokenizer_config.json"
_loading = threading.Lock()


def embeddings_available() -> bool:
    """Whether the vectors can be used here. The first call loads them, in about 0.2 s."""
    with _loading:
        return _model() is not None


@cache
def _model() -> tuple[Any, NDArray[np.float16]] | None:
    try:
        package = find_spec("wordllama")
        if package is None or package.origin is None:
            return None
        from safetensors.numpy import load_file
        from tokenizers import Tokenizer

        folder = Path(package.origin).parent
        vectors = load_file(folder / _WEIGHTS)["embedding.weight"]
        return Tokenizer.from_file(str(folder / _TOKENIZER)), vectors
    except Exception:  # Both libraries raise plain Exception for a missing or damaged file.
        return None


def embed(texts: Sequence[str]) -> NDArray[np.float64] | None:
    """A unit vector a text, zero for an empty one, or None where the package is missing."""
    with _loading:
        model = _model()
    if model is None:
        return None
    tokenizer, vectors = model
    sums = np.zeros((len(texts), vectors.shape[1]))
    for row, text in enumerate(texts):
        tokens = tokenizer.encode(text, add_special_tokens=False).ids
        sums[row] = vectors[tokens].sum(axis=0, dtype=np.float64)
    lengths = np.linalg.norm(sums, axis=1, keepdims=True)
    np.divide(sums, lengths, out=sums, where=lengths > 0)
    return sums
