"""How an effect is to be estimated, as one value that is passed whole."""

from dataclasses import dataclass, field

from causal_core.errors import InputError
from causal_core.inference.estimation.contrast import Contrast
from causal_core.inference.estimation.methods import METHODS, Among, Method


@dataclass(frozen=True)
class Analysis:
    method: Method = "regression"
    contrast: Contrast = field(default_factory=Contrast)
    among: Among = "all"
    cluster: str | None = None
    """The column that says which rows belong together, such as a village or a patient."""
    weights: str | None = None
    """The column of survey weights."""
    instrument: str | None = None
    """None takes the instrument that needs the least adjustment."""

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(
                f"The method must be one of {', '.join(METHODS)}, not “{self.method}”."
            )
        if self.among not in ("all", "treated"):
            raise InputError(f"The effect is among “all” or “treated”, not “{self.among}”.")

    @classmethod
    def of(
        cls,
        method: Method,
        contrast: Contrast | None,
        among: Among,
        cluster: str | None,
        weights: str | None,
        instrument: str | None = None,
    ) -> "Analysis":
        """From the library functions' options."""
        return cls(method, contrast or Contrast(), among, cluster, weights, instrument)

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns that are needed besides the variables."""
        return tuple(name for name in (self.cluster, self.weights) if name is not None)
