"""The complete test of identifiability (Tian and Pearl, 2002; Shpitser and Pearl, 2006)."""

from causal_core.bitgraph import closure
from causal_core.inference.identification.masked_question import MaskedQuestion
from causal_core.inference.identification.projection import project


def find_hedge(question: MaskedQuestion) -> int:
    """Variables whose hidden common causes make the effect unidentifiable; 0 if it is identifiable.

    This is the ID algorithm on the latent projection, without building its formula.
    """
    relevant = question.bits.ancestors(question.outcome)
    bits = project(question.bits, question.hidden)
    needed = closure(bits.parents, question.outcome, avoiding=question.treatment)
    while needed:
        district = closure(bits.spouses, needed & -needed, avoiding=~needed)
        needed &= ~district
        around = closure(bits.spouses, district, avoiding=~relevant)
        while around != district:
            ancestors = closure(bits.parents, district, avoiding=~around)
            if ancestors == around:
                return around
            around = closure(bits.spouses, district, avoiding=~ancestors)
    return 0
