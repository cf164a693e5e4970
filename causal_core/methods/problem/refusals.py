"""Why two variables or clusters may not be put together. Each reason carries its witness."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from causal_core.merge import Cluster
from causal_core.summary import describe_cluster
from causal_core.wording import chain, listing

Rule = Literal["alone", "apart", "latents", "exclusive", "together"]


@dataclass(frozen=True)
class PathRefusal:
    """Clusters along a directed path between the two to merge, or round the cycle a move makes."""

    path: tuple[Cluster, ...]

    @property
    def message(self) -> str:
        drawn = chain([describe_cluster(cluster) for cluster in self.path])
        if self.path[0] == self.path[-1]:
            return f"The clusters would form the cycle {drawn}."
        return f"The path {drawn} would become a cycle."


@dataclass(frozen=True)
class RuleRefusal:
    """A constraint on two variables. The first is the one kept alone, or the latent one."""

    rule: Rule
    pair: tuple[str, str]

    @property
    def message(self) -> str:
        one, other = self.pair
        return {
            "alone": f"“{one}” is kept alone, so it cannot share a cluster with “{other}”.",
            "apart": f"“{one}” and “{other}” are kept apart, so they cannot share a cluster.",
            "latents": f"“{one}” is latent and “{other}” is not; latents merge only with latents.",
            "exclusive": f"“{one}” merges only with variables of its own role, unlike “{other}”.",
            "together": f"“{one}” and “{other}” are kept together, so they must share a cluster.",
        }[self.rule]


@dataclass(frozen=True)
class SimilarityRefusal:
    """The least similar pair. `score` is None when the matrix has none for it."""

    pair: tuple[str, str]
    score: float | None
    threshold: float

    @property
    def message(self) -> str:
        names = f"“{self.pair[0]}” and “{self.pair[1]}”"
        if self.score is None:
            return (
                f"{names} have no similarity score, so they miss the threshold {self.threshold:g}."
            )
        # Rounding must not make the score look as if it met the threshold.
        score = round(self.score, 2) if round(self.score, 2) < self.threshold else self.score
        return f"{names} have similarity {score:g}, below the threshold {self.threshold:g}."


Refusal = PathRefusal | RuleRefusal | SimilarityRefusal


def contradiction(together: Cluster, between: Sequence[str], objection: Refusal) -> str:
    forced = f" That takes in {listing(between)}, on a path between them." if between else ""
    return (
        f"The constraints contradict each other. {listing(together)} would have to share a "
        f"cluster.{forced} But {objection.message} Relax one of the two."
    )
