"""How the user's table is read and analysed. The table itself is not part of the workspace."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from causal_core.graph import Rename
from causal_core.inference.estimation import Among, Interval, Method
from causal_core.question import Question

Value = TypeVar("Value")


@dataclass(frozen=True, kw_only=True)
class TableFile:
    """The file that the choices were made for."""

    name: str
    digest: str
    """The SHA-256 of its bytes."""


@dataclass(frozen=True, kw_only=True)
class KeptEstimate:
    """An estimate that the user added to the report, with what was done to get it."""

    question: Question
    treatment: str
    outcome: str
    """The pair that was estimated, of the question's treatments and outcomes."""
    adjustment: tuple[str, ...]
    estimator: str
    by_adjustment: bool
    """False for an instrument or the front door."""
    data: str
    simulated: bool
    rows_used: int
    rows_total: int
    contrast: str
    """What is compared, and among whom."""
    scale: str
    adjusted: Interval
    unadjusted: Interval | None
    sentence: str
    method: str
    """A methods paragraph."""
    notes: tuple[str, ...] = ()
    measured: tuple[str, ...] = ()
    unmeasured: tuple[str, ...] = ()
    """The variables that had a column, and those that had none."""
    graph: str = ""
    """The graph's fingerprint, to tell when this is out of date."""

    def renamed(self, rename: Rename) -> "KeptEstimate":
        return replace(
            self,
            question=self.question.renamed(rename),
            treatment=rename(self.treatment),
            outcome=rename(self.outcome),
            adjustment=tuple(map(rename, self.adjustment)),
            measured=tuple(map(rename, self.measured)),
            unmeasured=tuple(map(rename, self.unmeasured)),
        )


@dataclass(frozen=True, kw_only=True)
class DataChoices:
    file: TableFile | None = None
    checked: bool = False
    """Whether the user has seen how its columns are read."""
    variables: Mapping[str, str | None] = field(default_factory=dict)
    """By column: the variable that it stands for, or None, where the user corrected the match."""
    types: Mapping[str, Literal["number", "category"]] = field(default_factory=dict)
    """By column."""
    missing: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """By column: the codes that stand for a missing value."""
    genuine: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """By column: values that look like such codes, but that the user says are real."""
    cluster: str | None = None
    weights: str | None = None
    """Both are columns."""
    method: Method | None = None
    """None until the user chooses; the app then takes the best one that the graph allows."""
    among: Among = "all"
    instrument: str | None = None
    levels: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """By treatment: the two values to compare."""
    thresholds: Mapping[str, float] = field(default_factory=dict)
    """By treatment."""
    outcome_levels: Mapping[str, str] = field(default_factory=dict)
    """By outcome: the value whose probability is measured."""
    estimates: tuple[KeptEstimate, ...] = ()

    def renamed(self, rename: Rename) -> "DataChoices":
        def rekeyed(choices: Mapping[str, Value]) -> dict[str, Value]:
            return {rename(name): value for name, value in choices.items()}

        return replace(
            self,
            variables={column: name and rename(name) for column, name in self.variables.items()},
            instrument=self.instrument and rename(self.instrument),
            levels=rekeyed(self.levels),
            thresholds=rekeyed(self.thresholds),
            outcome_levels=rekeyed(self.outcome_levels),
            estimates=tuple(each.renamed(rename) for each in self.estimates),
        )
