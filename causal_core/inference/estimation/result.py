"""An estimated effect, with everything that is said about it. It holds none of the data."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from causal_core.inference.estimation.diagnostics import Diagnostics, Risks
from causal_core.inference.estimation.estimators import Curve, FirstStage
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.methods import Method
from causal_core.inference.identification import Names

Remedy = Literal["doubly-robust", "treated"]


@dataclass(frozen=True)
class Note:
    text: str
    warning: bool = False
    """Whether the number may mislead. Other notes only say what was done."""
    advice: str = ""
    """What to do about it, in terms of the command's flags."""
    remedy: Remedy | None = None
    """The same for a button: the estimator or the population to choose."""

    def __str__(self) -> str:
        return f"{self.text} {self.advice}".rstrip()


@dataclass(frozen=True)
class Account:
    """What was done, for a report."""

    contrast: str
    scale: str
    factor: float
    """Turns an interval into the unit that `scale` names."""
    methods: str


@dataclass(frozen=True)
class Effect:
    """`interval` is None when the model has no causal path: no data is needed to know the 0."""

    interval: Interval | None
    headline: str
    adjustment: Names = ()
    rows_used: int = 0
    rows_missing: int = 0
    """Rows dropped because they lack a value."""
    remarks: tuple[Note, ...] = ()
    method: Method | None = None
    unadjusted: Interval | None = None
    """The plain comparison, in the same rows."""
    risks: Risks | None = None
    risk_sentence: str = ""
    curve: Curve | None = None
    diagnostics: Diagnostics | None = None
    hidden_confounder: str = ""
    """How strong one would have to be."""
    first_stage: FirstStage | None = None
    mediators: Names = ()
    variables: Names = ()
    """Every column that was used."""
    account: Account | None = None

    @property
    def estimate(self) -> float:
        return 0.0 if self.interval is None else self.interval.estimate

    @property
    def sentence(self) -> str:
        return f"{self.headline} {self.risk_sentence}".rstrip()

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(map(str, self.remarks))

    def noting(self, notes: Iterable[Note]) -> "Effect":
        """With more notes in front: those on the graph and the data explain those on the fit."""
        return replace(self, remarks=(*notes, *self.remarks))
