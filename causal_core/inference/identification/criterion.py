"""Whether adjusting for a set of variables gives the causal effect, and if not, why."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from causal_core.bitgraph import BitGraph, Path
from causal_core.inference.identification.masked_question import MaskedQuestion, Model, ask
from causal_core.inference.identification.paths import directed_path
from causal_core.wording import listing


@dataclass(frozen=True)
class AdjustmentCheck:
    """`culprit` is the variable that must not be in the set; `path` shows the trouble."""

    reason: Literal["valid", "endpoint", "unobserved", "mediator", "descendant", "open path"]
    sentence: str
    culprit: str | None = None
    path: Path | None = None

    @property
    def valid(self) -> bool:
        return self.reason == "valid"


def is_valid_adjustment(
    bits: BitGraph, treatment: int, outcome: int, adjusted: int, *, selected: int = 0
) -> bool:
    """The bare verdict on masks, for scans of many graphs."""
    return MaskedQuestion(bits, treatment, outcome, selected=selected).accepts(adjusted)


def check_adjustment(
    model: Model,
    treatment: str,
    outcome: str,
    adjusted: Iterable[str],
    *,
    unobserved: Iterable[str] = (),
) -> AdjustmentCheck:
    """Judge a set by the complete adjustment criterion and explain the verdict."""
    question = ask(model, treatment, outcome, unobserved)
    bits = question.bits
    chosen = bits.mask(adjusted)
    given = chosen | question.selected
    if given & question.forbidden:
        return _explain_forbidden(question, given & question.forbidden)
    if unseen := chosen & question.hidden & ~question.selected:
        name = question.name(unseen)
        sentence = f"{name} is not observed, so it cannot be adjusted for."
        return AdjustmentCheck("unobserved", sentence, name)
    path = question.back_door.open_path(question.treatment, question.outcome, given)
    if path is not None:
        return AdjustmentCheck("open path", _describe_open(question, path, given), path=path)
    if not chosen:
        return AdjustmentCheck("valid", "No biasing path is open, so no adjustment is needed.")
    names = listing(bits.names_of(chosen))
    return AdjustmentCheck("valid", f"Adjusting for {names} leaves no biasing path open.")


def _explain_forbidden(question: MaskedQuestion, offenders: int) -> AdjustmentCheck:
    worst = offenders & question.ends or offenders & question.causal or offenders
    culprit = worst & -worst
    bits, name = question.bits, question.name(culprit)
    act = "Selecting the sample on" if culprit & question.selected else "Adjusting for"
    if culprit & question.ends:
        role = "treatment" if culprit == question.treatment else "outcome"
        sentence = f"{name} is the {role} itself. {act} it distorts the effect."
        return AdjustmentCheck("endpoint", sentence, name)
    if culprit & question.causal:
        path = directed_path(bits, question.treatment, culprit, question.outcome)
        sentence = f"{name} is a mediator, on the path {path}. {act} it hides part of the effect."
        return AdjustmentCheck("mediator", sentence, name, path)
    through = question.causal & bits.ancestors(culprit)
    source = through & question.outcome or through & -through
    path = directed_path(bits, question.treatment, source, culprit)
    role = "the outcome" if source == question.outcome else f"the mediator {question.name(source)}"
    sentence = f"{name} is a consequence of {role} ({path}). {act} it distorts the effect."
    return AdjustmentCheck("descendant", sentence, name, path)


def _describe_open(question: MaskedQuestion, path: Path, given: int) -> str:
    bits = question.bits
    kind = "non-causal" if path.arrows[0] == "->" else "back-door"
    sentence = f"The {kind} path {path} is open."
    for name, (before, after) in zip(path.nodes[1:], pairwise(path.arrows), strict=False):
        if before != "<-" and after != "->":
            collider = bits.mask([name])
            opener = question.name(collider & given or bits.descendants(collider) & given)
            return f"{sentence} Two arrows meet at {name}, and holding {opener} fixed opens it."
    return sentence
