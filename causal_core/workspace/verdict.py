"""A reviewer's verdict on one claim."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from causal_core.graph import Edge, Rename

ClaimKind = Literal["edge", "no edge", "hidden cause", "inside"]
Answer = Literal["agree", "disagree", "unsure"]
Subject = tuple[ClaimKind, frozenset[frozenset[str]], frozenset[str]]


def subject(kind: ClaimKind, first: tuple[str, ...], second: tuple[str, ...]) -> Subject:
    """What a claim is about, however its variables are ordered. Only an edge has a direction."""
    sides = frozenset([frozenset(first), frozenset(second)])
    return kind, sides, frozenset(first if kind == "edge" else ())


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """Tied to variables, not to cluster numbers, so that it can outlive a change of k."""

    kind: ClaimKind
    first: tuple[str, ...]
    second: tuple[str, ...] = ()
    edges: tuple[Edge, ...] = ()
    bidirected: tuple[Edge, ...] = ()
    """With `edges`, what the graph had behind the claim when it was judged."""
    claim: str
    """The claim in the words that the reviewer saw."""
    answer: Answer
    reviewer: str = ""
    note: str = ""
    source: str = ""
    time: str = ""
    """UTC, in ISO 8601."""

    @cached_property
    def subject(self) -> Subject:
        return subject(self.kind, self.first, self.second)

    def renamed(self, rename: Rename) -> "Verdict":
        return replace(
            self,
            first=tuple(map(rename, self.first)),
            second=tuple(map(rename, self.second)),
            edges=tuple((rename(one), rename(other)) for one, other in self.edges),
            bidirected=tuple((rename(one), rename(other)) for one, other in self.bidirected),
        )
