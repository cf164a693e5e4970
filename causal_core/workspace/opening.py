"""Turns a file or pasted text, be it a graph or a saved workspace, into a workspace."""

from dataclasses import dataclass
from pathlib import PurePath

from causal_core.formats.graph import Choice, import_graph
from causal_core.wording import count
from causal_core.workspace.document import Workspace
from causal_core.workspace.file_format import is_workspace, read_workspace


@dataclass(frozen=True)
class Opened:
    workspace: Workspace
    understood: str
    assumptions: tuple[str, ...] = ()
    can_flip: bool = False
    was_workspace: bool = False
    choices: tuple[Choice, ...] = ()
    code_page: str | None = None


def open_content(
    content: bytes,
    *,
    filename: str = "",
    format: str | None = None,
    flip: bool = False,
    number: int | None = None,
    encoding: str | None = None,
) -> Opened:
    if is_workspace(content):
        workspace = read_workspace(content)
        variables = count(len(workspace.graph.nodes), "variable")
        verdicts = count(len(workspace.verdicts), "verdict")
        understood = f"Opened a workspace with {variables} and {verdicts}."
        return Opened(workspace, understood, was_workspace=True)
    imported = import_graph(
        content, filename=filename, format=format, flip=flip, number=number, encoding=encoding
    )
    workspace = Workspace(title=PurePath(filename).stem or "Pasted graph", graph=imported.graph)
    return Opened(
        workspace,
        imported.understood,
        imported.assumptions,
        imported.can_flip,
        choices=imported.choices,
        code_page=imported.code_page,
    )
