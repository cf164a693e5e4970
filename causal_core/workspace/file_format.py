"""A workspace as one readable JSON file. docs/workspace-format.md describes the format."""

import json
import math
import re
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np

from causal_core.errors import FormatError, InputError
from causal_core.formats.graph import graph_from_json, graph_to_json, load_json
from causal_core.formats.text import decode
from causal_core.graph import check_size
from causal_core.question import Question
from causal_core.similarity import SimilarityMatrix
from causal_core.workspace.arrangement import Arrangement
from causal_core.workspace.data_choices import DataChoices
from causal_core.workspace.document import Change, Finding, Settings, SimilaritySetup, Workspace
from causal_core.workspace.review_setup import ReviewSetup
from causal_core.workspace.shown import Shown
from causal_core.workspace.verdict import Verdict

if TYPE_CHECKING:
    from pydantic import TypeAdapter

FORMAT = "dagfold-workspace"
VERSION = 2
_MARK = re.compile(rf'"format"\s*:\s*"{FORMAT}"')


class NewerVersionError(FormatError):
    """The file was saved by a later release."""


@dataclass(frozen=True, kw_only=True)
class _StoredMatrix:
    names: tuple[str, ...]
    below_diagonal: list[list[float | None]]


@dataclass(frozen=True, kw_only=True)
class _StoredSimilarity:
    source: Literal["names", "llm", "file"] = "names"
    origin: str = ""
    context: str = ""
    edits: tuple[tuple[str, str, float], ...] = ()
    filled: _StoredMatrix | None = None


@dataclass(frozen=True, kw_only=True)
class _StoredName:
    name: str
    members: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class _Stored:
    # An unknown key would be lost at the next save, so it is refused.
    __pydantic_config__: ClassVar[dict[str, str]] = {"extra": "forbid"}
    format: str
    version: int
    title: str = Workspace.title
    example: str | None = None
    graph: dict[str, Any]
    settings: Settings = Workspace.settings
    similarity: _StoredSimilarity = _StoredSimilarity()
    manual_clusters: tuple[tuple[str, ...], ...] | None = None
    shown: tuple[Shown, ...] = ()
    cluster_names: tuple[_StoredName, ...] = ()
    question: Question | None = None
    question_roles: Question | None = None
    adjustment: tuple[str, ...] | None = None
    data: DataChoices = field(default_factory=DataChoices)
    arrangement: Arrangement = field(default_factory=Arrangement)
    review: ReviewSetup = field(default_factory=ReviewSetup)
    verdicts: tuple[Verdict, ...] = ()
    findings: tuple[Finding, ...] = ()
    changes: tuple[Change, ...] = ()


def is_workspace(content: bytes) -> bool:
    """Whether the file claims to be a workspace, be it whole or damaged."""
    if b"{" not in content[:40]:
        return False
    return any(FORMAT.encode(code) in content for code in ("utf-8", "utf-16-le")) and bool(
        _MARK.search(decode(content).text)
    )


def write_workspace(workspace: Workspace) -> bytes:
    setup = workspace.similarity
    document = {
        "format": FORMAT,
        "version": VERSION,
        "title": workspace.title,
        "example": workspace.example,
        "graph": graph_to_json(workspace.graph),
        "settings": asdict(workspace.settings),
        "similarity": {
            "source": setup.source,
            "origin": setup.origin,
            "context": setup.context,
            "edits": sorted([*sorted(pair), score] for pair, score in setup.edits.items()),
            "filled": setup.filled and _matrix_to_json(setup.filled),
        },
        "manual_clusters": workspace.manual_clusters,
        "shown": [asdict(shown) for shown in workspace.shown],
        "cluster_names": [
            {"name": name, "members": sorted(members)}
            for members, name in workspace.cluster_names.items()
        ],
        "question": workspace.question and asdict(workspace.question),
        "question_roles": workspace.question_roles and asdict(workspace.question_roles),
        "adjustment": workspace.adjustment,
        "data": asdict(workspace.data),
        "arrangement": asdict(workspace.arrangement),
        "review": asdict(workspace.review),
        "verdicts": [asdict(verdict) for verdict in workspace.verdicts],
        "findings": [asdict(finding) for finding in workspace.findings],
        "changes": [asdict(change) for change in workspace.changes],
    }
    return (_readable(document, "") + "\n").encode(errors="backslashreplace")


def read_workspace(content: bytes) -> Workspace:
    from pydantic import ValidationError

    try:
        document = load_json(decode(content).text)
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise FormatError("It does not say that it is a Dagfold workspace.")
        _check_version(document.get("version"))
        stored = _schema().validate_python(document)
        return _workspace(_from_version_1(stored) if stored.version == 1 else stored)
    except NewerVersionError:
        raise
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"At “{'.'.join(map(str, first['loc']))}”: {first['msg']}."
    except InputError as error:
        cause = str(error)
    raise FormatError(f"The workspace file is damaged and was left as it is. {cause}")


@cache
def _schema() -> "TypeAdapter[_Stored]":
    from pydantic import TypeAdapter

    return TypeAdapter(_Stored)


def _check_version(version: object) -> None:
    if type(version) is not int or version < 1:
        raise FormatError("It has no format version.")
    if version > VERSION:
        raise NewerVersionError(
            f"This workspace was saved by a newer Dagfold (format version {version}; this one "
            f"reads up to {VERSION}). Update Dagfold to open it. The file was left as it is."
        )


def _from_version_1(stored: _Stored) -> _Stored:
    """It holds no clusters, so it keeps the aim and the rules that give the same ones again."""
    return replace(stored, settings=replace(stored.settings, aim="edges", roles_share=False))


def _workspace(stored: _Stored) -> Workspace:
    similarity = stored.similarity
    for one, other, score in similarity.edits:
        if one == other or not 0 <= score <= 1:
            raise FormatError(f"The score of “{one}” and “{other}” cannot be {score}.")
    return Workspace(
        title=stored.title,
        example=stored.example,
        graph=graph_from_json(stored.graph),
        settings=stored.settings,
        similarity=SimilaritySetup(
            source=similarity.source,
            origin=similarity.origin,
            context=similarity.context,
            edits={frozenset([one, other]): score for one, other, score in similarity.edits},
            filled=_matrix(similarity.filled) if similarity.filled else None,
        ),
        manual_clusters=stored.manual_clusters,
        shown=stored.shown,
        cluster_names={frozenset(named.members): named.name for named in stored.cluster_names},
        question=stored.question,
        question_roles=stored.question_roles,
        adjustment=stored.adjustment,
        data=stored.data,
        arrangement=stored.arrangement,
        review=stored.review,
        verdicts=stored.verdicts,
        findings=stored.findings,
        changes=stored.changes,
    )


def _matrix_to_json(matrix: SimilarityMatrix) -> dict[str, Any]:
    rows = [row[:index].tolist() for index, row in enumerate(matrix.scores)]
    known = [[None if math.isnan(score) else score for score in row] for row in rows]
    return {"names": matrix.names, "below_diagonal": known}


def _matrix(stored: _StoredMatrix) -> SimilarityMatrix:
    size = len(stored.names)
    check_size(size, 0)
    if [len(row) for row in stored.below_diagonal] != list(range(size)):
        raise FormatError("The similarity scores do not fit the names beside them.")
    scores = np.ones((size, size))
    for index, row in enumerate(stored.below_diagonal):
        scores[index, :index] = scores[:index, index] = np.array(row, dtype=float)
    return SimilarityMatrix(stored.names, scores)


def _readable(value: Any, indent: str) -> str:
    """JSON with one entry a line, but a list of plain values on a single line."""
    deeper = indent + "  "
    if isinstance(value, dict) and value:
        lines = [
            f"{deeper}{_readable(key, '')}: {_readable(v, deeper)}" for key, v in value.items()
        ]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and value and isinstance(value[0], dict | list | tuple):
        return "[\n" + ",\n".join(deeper + _readable(v, deeper) for v in value) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False)
