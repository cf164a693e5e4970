"""What the user requires of a summary."""

from collections.abc import Sequence
from dataclasses import dataclass

from causal_core.similarity import SimilarityMatrix


@dataclass(frozen=True, kw_only=True)
class Constraints:
    """Rules that every method obeys."""

    alone: Sequence[str] = ()
    """Each of these variables is a cluster of its own."""
    together: Sequence[Sequence[str]] = ()
    """Each group lies inside one cluster."""
    apart: Sequence[Sequence[str]] = ()
    """No two variables of a group share a cluster."""
    separate_latents: bool = False
    """Latent variables merge only with latent variables."""
    similarity: SimilarityMatrix | None = None
    """Without a threshold, it only decides among summaries of equal loss."""
    threshold: float | None = None
    """Every two variables of a cluster are at least this similar."""
