"""Clusters that the search found and the user saw, kept so that it need not find them again."""

from collections.abc import Iterable
from dataclasses import dataclass

from causal_core.merge import Cluster
from causal_core.workspace.verdict import Verdict


@dataclass(frozen=True, kw_only=True)
class Shown:
    key: str
    """The `folding_key` of the workspace that they were found for."""
    clusters: tuple[Cluster, ...]
    aim: str = "edges"
    """It differs from the settings' where My question had no set to keep."""
    optimal: bool = False
    problem: str = ""


def judged(shown: Iterable[Shown], verdicts: Iterable[Verdict]) -> tuple[Shown, ...]:
    """The entries that verdicts rest on: for each verdict, the oldest one that it is about.

    A verdict given inside an opened cluster is about a part of that cluster.
    """
    entries = [(entry, set(map(frozenset, entry.clusters))) for entry in shown]
    keys: set[str] = set()
    for sides in {verdict.subject[1] - {frozenset()} for verdict in verdicts}:
        variables = frozenset[str]().union(*sides)
        between = [entry for entry, clusters in entries if sides <= clusters]
        inside = [entry for entry, clusters in entries if any(variables < c for c in clusters)]
        keys.update(entry.key for entry in (*between[:1], *inside[:1]))
    return tuple(entry for entry, _ in entries if entry.key in keys)
