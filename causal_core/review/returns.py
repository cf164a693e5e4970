"""Taking in the files that reviewers send back."""

from collections.abc import Iterable
from dataclasses import dataclass

from causal_core.errors import DagfoldError, FormatError
from causal_core.review.answers import read_answers
from causal_core.review.verdicts import merge_verdicts, with_answers
from causal_core.wording import count, listing
from causal_core.workspace import Workspace, is_workspace, read_workspace


@dataclass(frozen=True)
class Returns:
    workspace: Workspace
    sentence: str
    """Empty if every file was refused."""
    refusals: tuple[str, ...]


def take_returns(workspace: Workspace, files: Iterable[tuple[str, bytes]]) -> Returns:
    """Add the verdicts of answer files and of colleagues' workspaces. A bad file stops no other."""
    before, read, refusals = set(workspace.verdicts), 0, []
    for name, content in files:
        try:
            workspace = _with_file(workspace, content)
            read += 1
        except DagfoldError as error:
            refusals.append(f"“{name}” was left out. {error}")
    new = [verdict for verdict in workspace.verdicts if verdict not in before]
    names = listing(dict.fromkeys(v.reviewer or "an unnamed reviewer" for v in new))
    added = f"Added {count(len(new), 'verdict')}, from {names}." if new else "Nothing was new."
    sentence = f"Read {count(read, 'file')}. {added}" if read else ""
    return Returns(workspace, sentence, tuple(refusals))


def _with_file(workspace: Workspace, content: bytes) -> Workspace:
    if is_workspace(content):
        colleague = read_workspace(content)
        verdicts, merged = list(colleague.verdicts), merge_verdicts(workspace, colleague)
    else:
        verdicts = read_answers(content)
        merged = with_answers(workspace, verdicts)
    named = {name for verdict in verdicts for name in verdict.first + verdict.second}
    known = {*workspace.graph.nodes, *workspace.review.sent_names}
    if len(named & known) * 2 < len(named):
        strangers = listing(sorted(named - known), most=2)
        raise FormatError(f"It is about another graph, with variables such as {strangers}.")
    return merged
