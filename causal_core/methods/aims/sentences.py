"""What users are told about the aims Meaning and My question."""

from collections.abc import Sequence

from causal_core.question import Question
from causal_core.wording import count, listing

NOT_A_QUESTION = "Give the question as a Question of treatments and outcomes."
NO_QUESTION = "There is no question yet. Mark or choose a treatment and an outcome."
FEWER = "Looking for fewer clusters"
SEARCHING = {"meaning": "Grouping by meaning", "question": "Folding around the adjustment set"}


def no_set(question: Question) -> str:
    return f"The graph has no valid adjustment set for the {question.phrase}."


def invalid_set(reason: str) -> str:
    return f"The chosen adjustment set is not valid. {reason}"


def set_lost_to_rules(adjustment: Sequence[str]) -> str:
    return (
        "With the variables that are kept together, no summary can show that adjusting for "
        f"{listing(adjustment)} is enough."
    )


def too_few(k: int, found: int, aim: str, *, proven: bool, constrained: bool) -> str:
    """`constrained` says that the constraints alone already block k."""
    other_way = "relax the constraints" if constrained else "aim for the fewest edges"
    prize = "the adjustment set" if aim == "question" else "an adjustment set for the question"
    verdict = "can keep" if proven else "was found that keeps"
    return (
        f"No summary of {count(k, 'cluster')} {verdict} {prize}. The smallest found that does "
        f"has {found:,}. Raise k to {found:,}, or {other_way}."
    )


def answer(adjustment: Sequence[str], wanted: Sequence[str], *, kept: bool) -> str:
    advice = f"Adjust for {listing(adjustment)}." if adjustment else "No adjustment is needed."
    if kept:
        return advice
    enough = f"adjusting for {listing(wanted)} is enough" if wanted else "no adjustment is needed"
    return f"{advice} In the full graph, {enough}."


def split_group(name: str, parts: int, edges: Sequence[tuple[str, str]]) -> str:
    if not edges:
        return f"“{name}” is spread over {count(parts, 'cluster')}, although no cycle forces that."
    pieces = "an earlier and a later part" if parts == 2 else count(parts, "part")
    arrows = listing(f"{source} → {target}" for source, target in edges)
    return f"“{name}” is split into {pieces}, because arrows leave it and come back: {arrows}."
