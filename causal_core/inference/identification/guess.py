"""A question worth showing for a graph that does not mark both its exposure and its outcome."""

from dataclasses import replace

from causal_core.graph import Graph
from causal_core.inference.identification.adjustment import minimal_adjustment_set
from causal_core.question import Question

MAX_CANDIDATES = 30


def guess_question(graph: Graph, partial: Question) -> Question:
    """Fills the empty ends: an outcome with many causes, and a cause that needs adjustment."""
    bits, hidden = graph.bits, {*graph.latent, *partial.unmeasured}

    def last_first(among: int, taken: tuple[str, ...]) -> list[str]:
        free = [name for name in reversed(graph.order) if name not in taken]
        observed = [name for name in free if name not in hidden] or free
        related = [name for name in observed if among >> bits.index[name] & 1]
        return (related or observed)[:MAX_CANDIDATES]

    treatments, outcomes = partial.treatments, partial.outcomes
    if len(treatments + outcomes) == len(graph.nodes) and not (treatments and outcomes):
        treatments, outcomes = treatments[:-1], outcomes[1:]
    if not outcomes:
        late = last_first(bits.descendants(bits.mask(treatments)), treatments)
        outcomes = (max(late, key=lambda name: bits.ancestors(bits.mask([name])).bit_count()),)
    if not treatments:
        causes = last_first(bits.ancestors(bits.mask(outcomes)), outcomes)
        confounded = (name for name in causes if minimal_adjustment_set(graph, name, outcomes[0]))
        treatments = (next(confounded, causes[0]),)
    return replace(partial, treatments=treatments, outcomes=outcomes)
