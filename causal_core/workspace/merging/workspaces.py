"""Merges workspaces. A section that is not named here merges part by part."""

from dataclasses import dataclass, fields, replace
from typing import Any

from causal_core.workspace.document import Change, Settings, SimilaritySetup, Workspace, now
from causal_core.workspace.edits import describe_rename
from causal_core.workspace.merging import sentences
from causal_core.workspace.merging.graphs import merge_graphs
from causal_core.workspace.merging.names import followed, swaps, with_common_names
from causal_core.workspace.merging.values import Clash, merge_items, merge_parts, merge_whole
from causal_core.workspace.verdict import merged_verdicts


@dataclass(frozen=True)
class Merged:
    workspace: Workspace
    clashes: tuple[str, ...]
    """A sentence for each change that had to give way."""


def merge_workspaces(base: Workspace, ours: Workspace, theirs: Workspace) -> Merged:
    """With all that either side has changed since `base`. Ours counts as the later."""
    sides, their_names, said = with_common_names(base, ours, theirs)

    def each(name: str) -> list[Any]:
        return [getattr(side, name) for side in sides]

    graph, given_way = merge_graphs(*each("graph"))
    changes = merge_items(*each("changes"))
    # The list of changes must go on telling the truth: to readers, and to the next merge.
    listed = followed(their_names, theirs.changes, changes)
    for pair in swaps({listed[old]: new for old, new in their_names.items()}):
        changes += (Change(text=describe_rename(*pair), time=now(), renamed=pair),)
    changes += tuple(Change(text=text, time=now()) for text in given_way)

    clashes: list[Clash] = []
    old_verdicts, our_verdicts, their_verdicts = each("verdicts")
    findings = [{(f.kind, f.title): f for f in held} for held in each("findings")]
    _, our_shown, their_shown = each("shown")
    their_keys = {entry.key for entry in their_shown}
    parts = {
        "graph": graph,
        "changes": changes,
        "verdicts": merged_verdicts(their_verdicts, our_verdicts, base=old_verdicts),
        "findings": tuple(_newest(*findings).values()),
        "shown": (*their_shown, *(entry for entry in our_shown if entry.key not in their_keys)),
        "arrangement": merge_whole(each("arrangement"), []),
        # Half of one question and half of another is a question that nobody asked.
        "question": merge_whole(each("question"), clashes, ("question",)),
        "question_roles": merge_whole(each("question_roles"), []),
        "settings": _settings(each("settings"), clashes),
        "similarity": _similarity(each("similarity"), clashes),
    }
    for name in (part.name for part in fields(Workspace)):
        if name not in parts:
            parts[name] = merge_parts(each(name), clashes, (name,))
    said += [*given_way, *map(sentences.overruled_field, clashes)]
    return Merged(Workspace(**parts), tuple(dict.fromkeys(said)))


def _newest(*sides: dict[Any, Any]) -> dict[Any, Any]:
    _, ours, theirs = sides
    whole = {key: merge_whole([side.get(key) for side in sides], []) for key in theirs | ours}
    return {key: value for key, value in whole.items() if value is not None}


def _settings(sides: list[Settings], clashes: list[Clash]) -> Settings:
    rules: dict[str, Any] = {
        name: merge_items(*(getattr(side, name) for side in sides))
        for name in ("alone", "together", "apart")
    }
    merged: Settings = merge_parts([replace(side, **rules) for side in sides], clashes)
    return merged


def _similarity(sides: list[SimilaritySetup], clashes: list[Clash]) -> SimilaritySetup:
    scores = [(side.source, side.filled, side.origin) for side in sides]
    source, filled, origin = merge_whole(scores, clashes, ("similarity",))
    rest = [replace(side, source=source, filled=filled, origin=origin) for side in sides]
    merged: SimilaritySetup = merge_parts(rest, clashes)
    return merged
