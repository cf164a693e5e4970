"""A causal question, as one value that is passed whole."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from causal_core.errors import InputError
from causal_core.graph import Graph, Rename, distinct_names
from causal_core.wording import listing


@dataclass(frozen=True)
class Question:
    """The effect of setting all `treatments` at once on the `outcomes`."""

    treatments: tuple[str, ...]
    outcomes: tuple[str, ...]
    unmeasured: tuple[str, ...] = ()
    """Variables that cannot be adjusted for, besides the graph's latent ones."""
    direct: bool = False
    """Only the effect along the arrows from treatments straight to outcomes."""

    @classmethod
    def of(
        cls,
        treatment: str | None = None,
        outcome: str | None = None,
        unmeasured: Iterable[str] = (),
        *,
        treatments: Iterable[str] = (),
        outcomes: Iterable[str] = (),
        direct: bool = False,
    ) -> "Question":
        """From the arguments of a public function, which name one variable or several."""
        return cls(
            _one_or_several("treatment", treatment, treatments),
            _one_or_several("outcome", outcome, outcomes),
            distinct_names(unmeasured),
            direct,
        )

    @classmethod
    def marked_in(cls, graph: Graph) -> "Question | None":
        """The question of all marked exposures and outcomes, if there are both."""
        outcomes = tuple(name for name in graph.outcome if name not in graph.exposure)
        return cls(graph.exposure, outcomes) if graph.exposure and outcomes else None

    @property
    def is_simple(self) -> bool:
        """Whether it asks for the total effect of one treatment on one outcome."""
        return len(self.treatments) == len(self.outcomes) == 1 and not self.direct

    @property
    def phrase(self) -> str:
        """'effect of A and B on Y', or 'direct effect of A on Y'."""
        kind = "direct effect" if self.direct else "effect"
        return f"{kind} of {listing(self.treatments, most=3)} on {listing(self.outcomes, most=3)}"

    @property
    def title(self) -> str:
        """The phrase with a capital."""
        return self.phrase[0].upper() + self.phrase[1:]

    def renamed(self, rename: Rename) -> "Question":
        return replace(
            self,
            treatments=tuple(map(rename, self.treatments)),
            outcomes=tuple(map(rename, self.outcomes)),
            unmeasured=tuple(map(rename, self.unmeasured)),
        )


def _one_or_several(role: str, one: str | None, several: Iterable[str]) -> tuple[str, ...]:
    names = distinct_names(several)
    if one is None:
        return names
    if names:
        raise InputError(f"Give either one {role} or a list of {role}s, not both.")
    if not isinstance(one, str):
        raise InputError(f"The {role} must be one name. Give several as {role}s=[…].")
    return (one,)
