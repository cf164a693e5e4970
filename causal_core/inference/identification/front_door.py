"""Pearl's front-door criterion, searched as by Jeong, Tian and Bareinboim (2022)."""

from causal_core.bitgraph import closure, indices
from causal_core.inference.identification.masked_question import MaskedQuestion


def front_door_set(question: MaskedQuestion) -> int | None:
    """Observed variables that meet the criterion, none of them spare, or None if none do."""
    bits, treatment = question.bits, question.treatment
    confounded = bits.cut(out_of=treatment).connected_to(treatment, 0)
    chosen = bits.ancestors(question.outcome) & ~(question.ends | question.hidden | confounded)
    while unfit := _with_open_back_door(question, chosen):
        chosen &= ~unfit
    if not _intercepts(question, chosen):
        return None
    before = None
    while chosen != before:
        before = chosen
        for index in indices(before):
            fewer = chosen & ~(1 << index)
            if _intercepts(question, fewer) and not _with_open_back_door(question, fewer):
                chosen = fewer
    return chosen


def _with_open_back_door(question: MaskedQuestion, chosen: int) -> int:
    cut = question.bits.cut(out_of=chosen)
    return cut.connected_to(question.outcome, question.treatment) & chosen


def _intercepts(question: MaskedQuestion, chosen: int) -> bool:
    reached = closure(question.bits.children, question.treatment, avoiding=chosen)
    return not reached & question.outcome
