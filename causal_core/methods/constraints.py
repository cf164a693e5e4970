"""What the user requires of a summary."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from causal_core.graph import Graph
from causal_core.question import Question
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
    exclusive: Sequence[Sequence[str]] = ()
    """The variables of a group share clusters only with each other."""
    separate_latents: bool = False
    """Latent variables merge only with latent variables."""
    similarity: SimilarityMatrix | None = None
    """Without a threshold, it only decides among summaries of equal loss."""
    threshold: float | None = None
    """Every two variables of a cluster are at least this similar."""


def with_roles(constraints: Constraints, graph: Graph, question: Question | None) -> Constraints:
    """Those asked about stay alone; other exposures share only with exposures, outcomes likewise.

    This is only the default for a role, so a keep-together group overrides it.
    """
    asked = (*question.treatments, *question.outcomes) if question else ()
    grouped = {name for group in constraints.together if len(group) > 1 for name in group}
    others = (
        tuple(name for name in role if name not in grouped and name not in asked)
        for role in (graph.exposure, graph.outcome)
    )
    alone = (*constraints.alone, *(name for name in asked if name not in grouped))
    return replace(
        constraints,
        alone=tuple(dict.fromkeys(alone)),
        exclusive=(*constraints.exclusive, *filter(None, others)),
    )
