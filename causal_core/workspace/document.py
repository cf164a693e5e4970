"""The user's saved document, as one immutable value."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.merge import Cluster
from causal_core.methods import MAX_EFFORT
from causal_core.question import Question
from causal_core.similarity import SimilarityMatrix
from causal_core.workspace.arrangement import Arrangement
from causal_core.workspace.data_choices import DataChoices
from causal_core.workspace.review_setup import ReviewSetup
from causal_core.workspace.shown import Shown
from causal_core.workspace.verdict import Verdict

MAX_SEED = 2**31 - 1


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")


@dataclass(frozen=True, kw_only=True)
class Settings:
    k: int | None = None
    """None until the user chooses; the app then picks a readable size."""
    aim: Literal["meaning", "question", "edges"] = "meaning"
    method: Literal["best", "cagres"] = "best"
    """CaGreS, as published, knows no aims."""
    seed: int = 0
    effort: int = 1
    premerge: bool = False
    threshold: float | None = None
    """None lets any two variables share a cluster."""
    roles_alone: bool = True
    """Exposures and outcomes stay away from other variables."""
    roles_share: bool = True
    """Exposures may share a cluster with each other, and so may outcomes, but the one that the
    question asks about stays alone. If false, as in version 1, each marked one stays alone."""
    separate_latents: bool = True
    alone: tuple[str, ...] = ()
    together: tuple[tuple[str, ...], ...] = ()
    apart: tuple[tuple[str, ...], ...] = ()

    def __post_init__(self) -> None:
        if self.k is not None and self.k < 1:
            raise InputError("k must be at least 1.")
        if not 0 <= self.seed <= MAX_SEED:
            raise InputError(f"The seed must be from 0 to {MAX_SEED:,}.")
        if not 1 <= self.effort <= MAX_EFFORT:
            raise InputError(f"The effort must be from 1 to {MAX_EFFORT:,}.")
        if self.threshold is not None and not 0 <= self.threshold <= 1:
            raise InputError("The threshold must be from 0 to 1.")

    @property
    def approach(self) -> str:
        """The aim in force, or "cagres"."""
        return self.method if self.method == "cagres" else self.aim


@dataclass(frozen=True, kw_only=True)
class SimilaritySetup:
    source: Literal["names", "llm", "file"] = "names"
    filled: SimilarityMatrix | None = None
    """The scores from an LLM or a file. Scores from names are recomputed, not stored."""
    origin: str = ""
    """The model or the file that `filled` came from."""
    context: str = ""
    """The user's line about the domain, for the LLM."""
    edits: Mapping[frozenset[str], float] = field(default_factory=dict)
    """Scores typed by the user, by pair. They override every source."""


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A computed result, kept for the report."""

    kind: Literal["effect", "adjustment", "data test", "robustness", "comparison"]
    title: str
    sentence: str
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    basis: str = ""
    """Identifies the graph and clusters it was computed from, to tell when it is out of date."""


@dataclass(frozen=True, kw_only=True)
class Change:
    """One edit of the graph, in words."""

    text: str
    time: str
    renamed: tuple[str, str] | None = None
    """A rename's old and new name, by which a merge follows the variable."""


@dataclass(frozen=True, kw_only=True)
class Workspace:
    title: str = "Untitled graph"
    graph: Graph = field(default_factory=Graph)
    example: str | None = None
    """The key of the example that this work started from."""
    settings: Settings = Settings()
    similarity: SimilaritySetup = field(default_factory=SimilaritySetup)
    manual_clusters: tuple[Cluster, ...] | None = None
    """Clusters arranged by the user, which stand in place of the method's."""
    shown: tuple[Shown, ...] = field(default=(), compare=False)
    """What the search found, the latest last. Finding it is no change to the user's work."""
    cluster_names: Mapping[frozenset[str], str] = field(default_factory=dict)
    question: Question | None = None
    """None until the user chooses; the graph's marked roles then stand in."""
    question_roles: Question | None = None
    """The graph's exposures and outcomes when `question` was chosen, to tell if they changed."""
    adjustment: tuple[str, ...] | None = None
    """The set that the user has chosen to adjust for, if any."""
    data: DataChoices = field(default_factory=DataChoices)
    arrangement: Arrangement = field(default_factory=Arrangement)
    review: ReviewSetup = field(default_factory=ReviewSetup)
    findings: tuple[Finding, ...] = ()
    verdicts: tuple[Verdict, ...] = ()
    changes: tuple[Change, ...] = ()
