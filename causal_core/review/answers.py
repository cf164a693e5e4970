"""What the reviewer's page sends back: a vote in a meeting, or a file of answers."""

from datetime import UTC
from typing import Annotated, Any, Literal, Self

from pydantic import AwareDatetime, BaseModel, StringConstraints, ValidationError, model_validator

from causal_core.errors import FormatError, LimitError
from causal_core.formats.graph import load_json
from causal_core.formats.text import decode
from causal_core.graph import Edge
from causal_core.review.limits import MAX_ANSWER_FILE_MB, MAX_NAME, MAX_NOTE, MAX_SOURCE
from causal_core.workspace import Answer, ClaimKind, Objection, Verdict

FORMAT = "dagfold-answers"
VERSION = 1

Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_NAME)]
Device = Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{16,64}$")]


class Reply(BaseModel):
    answer: Answer
    note: Annotated[str, StringConstraints(strip_whitespace=True, max_length=MAX_NOTE)] = ""
    source: Annotated[str, StringConstraints(strip_whitespace=True, max_length=MAX_SOURCE)] = ""
    objection: Objection | None = None


class Asked(BaseModel):
    """A claim as a reviewer was shown it. `sides` are the members of its one or two clusters."""

    kind: ClaimKind
    sides: tuple[tuple[str, ...], ...]
    edges: tuple[Edge, ...] = ()
    bidirected: tuple[Edge, ...] = ()
    text: str

    @model_validator(mode="after")
    def _has_its_sides(self) -> Self:
        if len(self.sides) != (1 if self.kind == "inside" else 2) or not all(self.sides):
            raise ValueError("the claim does not have its clusters")
        return self

    def verdict(self, reply: Reply, **who_and_when: Any) -> Verdict:
        objection = reply.objection if reply.answer == "disagree" else None
        if objection and (
            objection.one == objection.other
            or not objection.is_between(self.sides[0], self.sides[-1])
        ):
            raise FormatError("An objection names two variables that its claim is not about.")
        return Verdict(
            kind=self.kind,
            first=self.sides[0],
            second=self.sides[1] if len(self.sides) > 1 else (),
            edges=self.edges,
            bidirected=self.bidirected,
            claim=self.text,
            answer=reply.answer,
            note=reply.note,
            source=reply.source,
            objection=objection,
            **who_and_when,
        )


class _Answer(Reply):
    claim: Asked
    time: AwareDatetime


class _File(BaseModel):
    version: Literal[1]
    reviewer: Name
    device: Device
    answers: list[_Answer]


def read_answers(content: bytes) -> list[Verdict]:
    if len(content) > MAX_ANSWER_FILE_MB * 2**20:
        raise LimitError(f"It is larger than {MAX_ANSWER_FILE_MB} MB, so it is no file of answers.")
    text = decode(content).text
    if text.lstrip()[:9].lower() == "<!doctype" and FORMAT in text:
        raise FormatError(
            "It is the reviewer's page itself, which holds no answers. Ask the reviewer to open "
            "it again in the same browser, press “Save my answers” and send that file."
        )
    document = load_json(text) if FORMAT in text else None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise FormatError("It is neither a reviewer's answers nor a Dagfold workspace.")
    if isinstance(document.get("version"), int) and document["version"] > VERSION:
        raise FormatError("It was made by a newer Dagfold. Update Dagfold to read it.")
    try:
        file = _File.model_validate(document)
        return [
            answer.claim.verdict(
                answer,
                reviewer=file.reviewer,
                device=file.device,
                channel="file",
                time=answer.time.astimezone(UTC).isoformat(timespec="milliseconds"),
            )
            for answer in file.answers
        ]
    except ValidationError as error:
        raise FormatError(f"It is damaged. {first_fault(error)}") from error
    except OverflowError as error:
        raise FormatError("It is damaged. One of its dates is impossible.") from error


def first_fault(error: ValidationError) -> str:
    fault = error.errors()[0]
    place = ".".join(map(str, fault["loc"]))
    return f"At “{place}”: {fault['msg']}." if place else f"{fault['msg']}."
