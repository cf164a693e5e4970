"""A summary as a checklist of plain claims."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import comb

from causal_core.drawing import LinkKey, called
from causal_core.errors import LimitError
from causal_core.graph import Edge
from causal_core.merge import Cluster
from causal_core.summary import Summary
from causal_core.wording import count
from causal_core.workspace import ClaimKind, Statement, Subject, statement, subject

MAX_CLUSTERS = 40


@dataclass(frozen=True)
class Claim:
    kind: ClaimKind
    first: Cluster
    second: Cluster
    """Empty for a claim about the inside of `first`."""
    edges: tuple[Edge, ...]
    bidirected: tuple[Edge, ...]
    """With `edges`, what the graph has behind the claim."""
    text: str
    titles: tuple[str, ...] = ()
    """The names of its one or two clusters."""
    covers_hidden: bool = True
    """False for two clusters' arrows, where their hidden causes have a claim of their own."""

    @cached_property
    def subject(self) -> Subject:
        return subject(self.kind, self.first, self.second)

    @cached_property
    def statement(self) -> Statement:
        return statement(self.subject, self.edges, self.bidirected)

    @cached_property
    def id(self) -> str:
        """The same in every process, for the keys of widgets and of stored answers."""
        parts = self.first, self.second, self.edges, self.bidirected
        return _digest([self.kind, *(sorted(part) for part in parts)])

    @cached_property
    def about(self) -> str:
        """Like `id`, but shared by all that could be claimed of the same clusters."""
        return _digest(sorted(map(sorted, (self.first, self.second))))[:8]

    @property
    def links(self) -> list[LinkKey]:
        arrows: list[LinkKey] = [(*edge, "directed") for edge in self.edges]
        return arrows + [(*edge, "bidirected") for edge in self.bidirected]


def claims_of(summary: Summary, names: Sequence[str]) -> list[Claim]:
    """A claim for each pair of clusters and for the inside of each, so every pair is covered."""
    clusters = summary.clusters
    if len(clusters) > MAX_CLUSTERS:
        raise LimitError(
            f"{len(clusters):,} clusters make {comb(len(clusters), 2):,} claims, "
            "too many to review. "
            f"Choose a k of at most {MAX_CLUSTERS}; about 6 suits a meeting."
        )
    arrows = _by_clusters(summary, summary.graph.edges)
    hidden = _by_clusters(summary, summary.graph.bidirected)
    claims = []
    for a, b in combinations(range(len(clusters)), 2):
        ends = clusters[a], clusters[b]
        each = [called(clusters[index], names[index]) for index in (a, b)]
        some = [
            f"something in {name}" if len(end) > 1 else name
            for end, name in zip(ends, each, strict=True)
        ]
        titles = names[a], names[b]
        shared = tuple(hidden[a, b])
        if arrows[a, b]:
            start = f"Something in {each[0]}" if len(ends[0]) > 1 else each[0]
            text = f"{start} directly causes {some[1]}"
            text += "." if shared else ", and there is no hidden common cause."
        else:
            text = f"There is no direct effect between {each[0]} and {each[1]}, either way"
            text += "." if shared else ", and no hidden common cause."
        kind: ClaimKind = "edge" if arrows[a, b] else "no edge"
        claims.append(Claim(kind, *ends, tuple(arrows[a, b]), shared, text, titles, not shared))
        if shared:
            text = f"A hidden cause affects both {some[0]} and {some[1]}."
            claims.append(Claim("hidden cause", *ends, (), shared, text, titles))
    for index, cluster in enumerate(clusters):
        if len(cluster) > 1:
            inner = tuple(arrows[index, index]), tuple(hidden[index, index])
            links = sum(map(len, inner))
            linked = f"just {count(links, 'direct link')}" if links else "no direct link"
            text = f"The {len(cluster):,} variables in “{names[index]}” have {linked} among them."
            claims.append(Claim("inside", cluster, (), *inner, text, (names[index],)))
    return claims


def _by_clusters(summary: Summary, edges: Sequence[Edge]) -> dict[tuple[int, int], list[Edge]]:
    groups = defaultdict(list)
    for edge in edges:
        ends = [summary.cluster_of(name) for name in edge]
        groups[min(ends), max(ends)].append(edge)
    return groups


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:12]
