"""The record of one merge of two clusters."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from causal_core.graph import Edge
from causal_core.loss import block_size

Cluster = tuple[str, ...]
"""Variable names in the graph's topological order."""


@dataclass(frozen=True)
class Candidate:
    """A pair that could have merged at the same step."""

    left: Cluster
    right: Cluster
    cost: int


@dataclass(frozen=True)
class EdgeBlock:
    """Canonical edges from each of `sources` to each of `targets`, and why a merge adds them."""

    sources: Cluster
    targets: Cluster
    reason: Literal["inside", "parents", "children", "bidirected"]

    @property
    def edge_count(self) -> int:
        inside = self.sources == self.targets
        return block_size(len(self.sources), len(self.targets), inside=inside)


@dataclass(frozen=True)
class Merge:
    """`left` and `right` become `cluster`.

    `cost` is what CaGreS ranks pairs by. It equals `added_edges`, the rise in the loss, unless
    bidirected edges touch the pair: the paper charges a fixed 2|U||V| for hiding one.
    """

    left: Cluster
    right: Cluster
    cluster: Cluster
    inside: int
    parents: int
    children: int
    added_edges: int
    blocks: tuple[EdgeBlock, ...]
    """The added edges in compact form, since one merge can add millions."""
    runners_up: tuple[Candidate, ...] = ()
    kind: Literal["chosen", "premerge", "required"] = "chosen"
    """Chosen by the method, a low-cost pre-merge, or required by a keep-together constraint."""

    @property
    def cost(self) -> int:
        return self.inside + self.parents + self.children

    def new_edges(self) -> Iterator[Edge]:
        """The directed edges between pairs that were not joined before this merge."""
        rank = {name: position for position, name in enumerate(self.cluster)}
        for block in self.blocks:
            if block.reason == "bidirected":
                continue
            for source in block.sources:
                for target in block.targets:
                    backwards = block.reason == "inside" and rank[source] > rank[target]
                    yield (target, source) if backwards else (source, target)

    def new_bidirected(self) -> Iterator[Edge]:
        """The bidirected edges that this merge adds."""
        for block in self.blocks:
            if block.reason == "bidirected":
                within = block.sources == block.targets
                for position, source in enumerate(block.sources):
                    for target in block.targets[position + 1 if within else 0 :]:
                        yield source, target
