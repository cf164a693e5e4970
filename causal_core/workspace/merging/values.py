"""Merges plain values. `sides` are the base, ours and theirs. Ours counts as the later."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, TypeVar

from causal_core.errors import InputError

Item = TypeVar("Item", bound=Hashable)

_ABSENT = object()


@dataclass(frozen=True)
class Clash:
    """Both sides changed one value, and ours was taken."""

    path: tuple[Hashable, ...]
    theirs: object


def merge_whole(sides: Sequence[Any], clashes: list[Clash], path: tuple[Hashable, ...] = ()) -> Any:
    base, ours, theirs = sides
    if ours == base:
        return theirs
    if theirs not in (base, ours):
        clashes.append(Clash(path, theirs))
    return ours


def merge_parts(sides: Sequence[Any], clashes: list[Clash], path: tuple[Hashable, ...] = ()) -> Any:
    """Dataclasses merge field by field and mappings key by key. All else is taken whole."""
    base, ours, theirs = sides
    if base not in (ours, theirs):
        if all(isinstance(side, Mapping) for side in sides):
            entries = {
                key: merge_parts([s.get(key, _ABSENT) for s in sides], clashes, (*path, key))
                for key in {**theirs, **ours}
            }
            return {key: value for key, value in entries.items() if value is not _ABSENT}
        if type(base) is type(ours) is type(theirs) and is_dataclass(type(ours)):
            parts = {
                name: merge_parts([getattr(s, name) for s in sides], clashes, (*path, name))
                for name in (part.name for part in fields(ours) if part.init)
            }
            with suppress(InputError):  # Each side is valid, but the mixture may not be.
                return replace(ours, **parts)
    return merge_whole(sides, clashes, path)


def merge_items(
    base: Iterable[Item], ours: Iterable[Item], theirs: Iterable[Item]
) -> tuple[Item, ...]:
    """What either side added, without what either removed. Theirs come first."""
    ours, theirs = tuple(ours), tuple(theirs)
    removed = set(base) - (set(ours) & set(theirs))
    return tuple(item for item in dict.fromkeys(theirs + ours) if item not in removed)
