"""A causal question, as one value that is passed whole."""

from dataclasses import dataclass, replace

from causal_core.graph import Graph, Rename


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
    def marked_in(cls, graph: Graph) -> "Question | None":
        """The question of all marked exposures and outcomes, if there are both."""
        return cls(graph.exposure, graph.outcome) if graph.exposure and graph.outcome else None

    def renamed(self, rename: Rename) -> "Question":
        return replace(
            self,
            treatments=tuple(map(rename, self.treatments)),
            outcomes=tuple(map(rename, self.outcomes)),
            unmeasured=tuple(map(rename, self.unmeasured)),
        )
