"""Whether adjusting for a set of variables gives the causal effect, and if not, why."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from causal_core.bitgraph import Path
from causal_core.inference.identification import sentences
from causal_core.inference.identification.cluster_order import order_note
from causal_core.inference.identification.masked_question import MaskedQuestion, Model, masked
from causal_core.inference.identification.paths import directed_path
from causal_core.question import Question


@dataclass(frozen=True)
class AdjustmentCheck:
    """`culprit` is the variable that must not be in the set; `path` shows the trouble."""

    reason: Literal["valid", "endpoint", "unobserved", "mediator", "descendant", "open path"]
    verdict: str
    culprit: str | None = None
    path: Path | None = None
    order_note: str = ""

    @property
    def valid(self) -> bool:
        return self.reason == "valid"

    @property
    def sentence(self) -> str:
        return f"{self.verdict} {self.order_note}".rstrip()


def check_adjustment(
    model: Model,
    treatment: str | None = None,
    outcome: str | None = None,
    adjusted: Iterable[str] = (),
    *,
    treatments: Iterable[str] = (),
    outcomes: Iterable[str] = (),
    direct: bool = False,
    unobserved: Iterable[str] = (),
) -> AdjustmentCheck:
    """Judge a set by the complete adjustment criterion and explain the verdict."""
    question = Question.of(
        treatment, outcome, unobserved, treatments=treatments, outcomes=outcomes, direct=direct
    )
    return check_set(model, question, adjusted)


def check_set(model: Model, question: Question, adjusted: Iterable[str]) -> AdjustmentCheck:
    """`check_adjustment` for a whole question."""
    check = _judge(masked(model, question), model.bits.mask(adjusted))
    return replace(check, order_note=order_note(model, question))


def _judge(question: MaskedQuestion, chosen: int) -> AdjustmentCheck:
    given = chosen | question.selected
    if given & question.forbidden:
        return _explain_forbidden(question, given & question.forbidden)
    if unseen := chosen & question.hidden & ~question.selected:
        name = question.name(unseen)
        return AdjustmentCheck("unobserved", sentences.unobserved_in_set(name), name)
    path = question.back_door.open_path(question.treatment, question.outcome, given)
    if path is not None:
        verdict = sentences.open_path(path, _opened_collider(question, path, given))
        return AdjustmentCheck("open path", verdict, path=path)
    names = question.bits.names_of(chosen)
    return AdjustmentCheck("valid", sentences.valid_set(names, direct=question.direct))


def _explain_forbidden(question: MaskedQuestion, offenders: int) -> AdjustmentCheck:
    worst = offenders & question.ends or offenders & question.causal or offenders
    culprit = worst & -worst
    name, selected = question.name(culprit), bool(culprit & question.selected)
    if culprit & question.ends:
        role = "treatment" if culprit & question.treatment else "outcome"
        return AdjustmentCheck("endpoint", sentences.endpoint(name, role, selected=selected), name)
    bits = question.bits.cut(into=question.treatment)
    if culprit & question.causal:
        path = directed_path(bits, question.treatment, culprit, question.outcome)
        verdict = sentences.mediator(name, path, selected=selected)
        return AdjustmentCheck("mediator", verdict, name, path)
    through = question.causal & bits.ancestors(culprit)
    sources = through & question.outcome or through
    source = sources & -sources
    path = directed_path(bits, question.treatment, source, culprit)
    mediator = None if source & question.outcome else question.name(source)
    verdict = sentences.consequence(name, mediator, path, selected=selected)
    return AdjustmentCheck("descendant", verdict, name, path)


def _opened_collider(question: MaskedQuestion, path: Path, given: int) -> tuple[str, str] | None:
    """The first variable at which two arrows meet, and the fixed variable that opens it."""
    bits = question.bits
    for name, (before, after) in zip(path.nodes[1:], pairwise(path.arrows), strict=False):
        if before != "<-" and after != "->":
            collider = bits.mask([name])
            return name, question.name(collider & given or bits.descendants(collider) & given)
    return None
