"""Follows variables through renames, which the list of changes records as swaps of two names."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from causal_core.workspace.document import Change, Workspace
from causal_core.workspace.merging import sentences
from causal_core.workspace.renaming import swap_names


def with_common_names(
    base: Workspace, ours: Workspace, theirs: Workspace
) -> tuple[list[Workspace], dict[str, str], list[str]]:
    """All three with both sides' renames, the new name of each of theirs, and what clashed."""
    mine, other = (followed(base.graph.nodes, base.changes, s.changes) for s in (ours, theirs))
    their_new = set(theirs.graph.nodes).difference(other.values())
    final = {name: other[name] for name in base.graph.nodes if mine[name] == name}
    taken = {*their_new, *final.values()}
    said = []

    def free(wish: str) -> str:
        name = wish
        if wish in taken:
            numbered = (f"{wish} ({number})" for number in count(2))
            name = next(n for n in numbered if n not in taken and n not in ours.graph.nodes)
            said.append(sentences.name_taken(wish, name))
        taken.add(name)
        return name

    for name in base.graph.nodes:
        if name not in final:
            final[name] = free(mine[name])
            if other[name] not in (name, mine[name]):
                said.append(sentences.overruled(f"the name of {name}", other[name]))
    # A name that both sides have added is one variable.
    known = {*mine.values(), *their_new}
    our_names = {name: name for name in ours.graph.nodes}
    our_names |= {name: free(name) for name in ours.graph.nodes if name not in known}
    our_names |= {mine[name]: new for name, new in final.items()}
    their_names = {name: name for name in theirs.graph.nodes}
    their_names |= {other[name]: new for name, new in final.items()}
    sides = zip((base, ours, theirs), (final, our_names, their_names), strict=True)
    return [_renamed(*side) for side in sides], their_names, said


def followed(
    names: Iterable[str], before: Sequence[Change], after: Sequence[Change]
) -> dict[str, str]:
    """What each name under one list of changes has become under another."""
    pairs = enumerate(zip(before, after, strict=False))
    shared = next((n for n, (a, b) in pairs if a != b), min(len(before), len(after)))
    origin = {name: name for name in names}
    for change in (*reversed(before[shared:]), *after[shared:]):
        if change.renamed:
            _swap_keys(origin, *change.renamed)
    return {old: new for new, old in origin.items()}


def swaps(wishes: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Swaps that turn each name into the one wished for it."""
    waiting = dict(wishes)
    while waiting:
        old = next(iter(waiting))
        new = waiting[old]
        if old != new:
            _swap_keys(waiting, old, new)
            yield old, new
        del waiting[new]


def _renamed(workspace: Workspace, wishes: Mapping[str, str]) -> Workspace:
    for old, new in swaps({old: new for old, new in wishes.items() if old != new}):
        workspace = swap_names(workspace, old, new)
    return workspace


def _swap_keys(entries: dict[str, str], one: str, other: str) -> None:
    pairs = ((one, other), (other, one))
    entries.update({new: entries.pop(old) for old, new in pairs if old in entries})
