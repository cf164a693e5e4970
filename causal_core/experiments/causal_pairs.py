"""The causal questions that a graph can answer by adjustment."""

import random
from collections.abc import Collection
from dataclasses import dataclass

from causal_core.bitgraph import indices
from causal_core.experiments.edge_edits import descendant_masks
from causal_core.graph import Edge, Graph
from causal_core.inference.identification import Names, minimal_adjustment_set
from causal_core.progress import Progress, silent
from causal_core.wording import count


@dataclass(frozen=True)
class CausalPairs:
    sets: dict[Edge, Names]
    """Treatment and outcome, with the graph's minimal set. Pairs that have none are left out."""
    total: int
    """How many pairs of observed variables a causal path joins."""
    sampled: bool

    def scope(self, used: int, condition: str) -> str:
        """Words for the `used` pairs that met a condition, such as "that have a set"."""
        pairs = count(self.total, "causal pair")
        if used == self.total:
            return pairs if used == 1 else f"all {pairs}"
        which = "drawn at random from those" if self.sampled else "namely those"
        return f"{used:,} of {pairs}, {which} {condition}"


def causal_pairs(
    graph: Graph,
    *,
    most: int,
    seed: int = 0,
    unobserved: Collection[str] = (),
    progress: Progress = silent,
) -> CausalPairs:
    """All of them, or a seeded sample of `most`."""
    bits = graph.bits
    observed = bits.everything & ~bits.mask([*graph.latent, *graph.selected, *unobserved])
    effects = [
        below & observed & ~(1 << cause) if observed >> cause & 1 else 0
        for cause, below in enumerate(descendant_masks(graph))
    ]
    total = sum(mask.bit_count() for mask in effects)
    chosen = sorted(random.Random(seed).sample(range(total), min(most, total)))
    sets: dict[Edge, Names] = {}
    cause = passed = 0
    for done, number in enumerate(chosen):
        progress(done / len(chosen), "Finding the causal pairs")
        while number >= passed + effects[cause].bit_count():
            passed += effects[cause].bit_count()
            cause += 1
        pair = bits.names[cause], bits.names[list(indices(effects[cause]))[number - passed]]
        if (found := minimal_adjustment_set(graph, *pair, unobserved=unobserved)) is not None:
            sets[pair] = found
    return CausalPairs(sets, total, total > most)
