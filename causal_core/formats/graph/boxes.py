"""Turning the boxes that a drawing has round its variables into groups."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import count

from causal_core.formats.text import quoted
from causal_core.wording import shorten

MAX_TITLE_LENGTH = 1_000


@dataclass(frozen=True)
class Box:
    """A DOT cluster, a Mermaid subgraph or a yEd group, with all that lies in it at any depth."""

    title: str
    members: Collection[str]


def group_title(text: str) -> str:
    """The text as a group's name, which is empty if there is none."""
    return shorten(text, MAX_TITLE_LENGTH) if text.strip() else ""


def groups_of_boxes(
    boxes: Sequence[Box], names: dict[str, str]
) -> tuple[dict[str, str], list[str]]:
    """Each node's group, and notes. A box must come after the boxes inside it.

    A node belongs to the innermost box with a name, or failing that to the innermost box. Of two
    boxes that overlap the first counts, as it does in the pictures of Graphviz and Mermaid.
    """
    filled = [box for box in boxes if box.members]
    frames = [
        box
        for box in filled
        if len(box.members) == len(names) and (len(filled) > 1 or not group_title(box.title))
    ]
    inner = [box for box in filled if len(box.members) < len(names)] if frames else filled
    taken = {box.title for box in inner}
    numbered = (title for number in count(1) if (title := f"Group {number}") not in taken)
    holder: dict[str, tuple[str, Box]] = {}
    outer, overlapping, unnamed = dict[str, None](), dict[str, None](), []
    for box in sorted(inner, key=lambda box: not group_title(box.title)):
        title = group_title(box.title)
        if not title and any(node not in holder for node in box.members):
            unnamed.append(title := next(numbered))
        nested: dict[int, bool] = {}
        for node in box.members if title else ():
            first_title, first = holder.setdefault(node, (title, box))
            if first_title == title:
                continue
            if id(first) not in nested:
                nested[id(first)] = len(first.members) <= len(box.members) and all(
                    member in box.members for member in first.members
                )
            if nested[id(first)]:
                outer[title] = None
            else:
                overlapping[names[node]] = None
    notes = []
    if titles := [box.title for box in frames if group_title(box.title)]:
        notes.append(f"{quoted(titles)} surrounds the whole graph, so it is not a group.")
    if outer:
        notes.append(
            f"Groups cannot be nested, so the groups inside {quoted(outer)} stand on their own."
        )
    if overlapping:
        notes.append(f"Drawn in several groups, and kept in the first: {quoted(overlapping)}.")
    if unnamed:
        notes.append(f"Boxes without a name became {quoted(unnamed)}.")
    return {node: title for node, (title, _) in holder.items()}, notes
