"""Where a summary's answer rests on the order inside a cluster, which its picture does not show.

Separation does not depend on that order. Which variables are mediators does: a treatment's cluster
mate is a confounder if it comes first and a mediator if it comes later. For a direct effect the
same goes for the outcome's mates, which are its causes or its consequences.
"""

from causal_core.bitgraph import closure, neighbours
from causal_core.inference.identification import sentences
from causal_core.inference.identification.masked_question import Model, Names, masked
from causal_core.merge import Cluster
from causal_core.question import Question
from causal_core.summary import Summary


def _resting_on_order(model: Model, question: Question) -> dict[Cluster, Names]:
    """The clusters whose order matters, each with the members whose place in it does."""
    if not isinstance(model, Summary):
        return {}
    asked = masked(model, question)
    bits, found = asked.bits, {}
    pivots = question.outcomes if asked.direct else question.treatments
    for number in sorted({model.cluster_of(name) for name in pivots}):
        cluster = model.clusters[number]
        members = bits.mask(cluster)
        mates = members & ~bits.mask(pivots)
        if asked.direct:
            matters = mates and (members | neighbours(bits.parents, members)) & asked.treatment
        else:
            matters = closure(bits.children, mates, avoiding=asked.treatment) & asked.outcome
        if matters:
            found[cluster] = tuple(name for name in cluster if name in pivots)
    return found


def order_note(model: Model, question: Question) -> str:
    """A warning to give with the model's answer. Empty if every order gives the same answer."""
    clusters = _resting_on_order(model, question)
    return sentences.order_note(clusters) if clusters else ""


def cut_note(model: Model, *cuts: int) -> str:
    """The same for a rule of do-calculus, which cuts edges at the variables of each mask."""
    if not isinstance(model, Summary):
        return ""
    bits = model.bits
    parts = ((cluster, bits.mask(cluster) & cut) for cluster in model.clusters for cut in cuts)
    split = {c: bits.names_of(part) for c, part in parts if 0 < part.bit_count() < len(c)}
    return sentences.order_note(split, surely=False) if split else ""
