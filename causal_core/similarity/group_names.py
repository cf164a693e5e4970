"""Names for clusters from the graph's groups, which say so when a group is split or mixed."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from causal_core.bitgraph import closure
from causal_core.graph import Graph
from causal_core.similarity.member_names import MAX_LISTED, MIN_MOSTLY

MAX_MIXED_LENGTH = 56
_MAX_PIECES = 3
_STAGES = {2: ("earlier", "later"), 3: ("earlier", "middle", "later")}


def group_names(clusters: Sequence[Sequence[str]], graph: Graph) -> list[str]:
    """A name for each cluster, or "" where the groups have too little to say about it."""
    # A group that holds them all, as inside an opened cluster, tells no two clusters apart.
    listed = {name for cluster in clusters for name in cluster}
    groups = {
        title: members
        for title, members in graph.groups.items()
        if not listed.issubset(members) or len(clusters) == 1
    }
    group_of = {name: title for title, members in groups.items() for name in members}
    held = [Counter(group_of[name] for name in cluster if name in group_of) for cluster in clusters]
    labels: list[dict[str, str]] = [{} for _ in clusters]
    successors = _successors(clusters, graph) if groups else []
    for title, members in groups.items():
        # One variable that has strayed from its group goes by its own name.
        parts = [i for i, sizes in enumerate(held) if sizes[title] >= min(2, len(members))]
        if len(parts) == 1:
            most = held[parts[0]][title] >= MIN_MOSTLY * len(members)
            labels[parts[0]][title] = title if most else f"{title} (part)"
        else:
            for index, label in _part_labels(title, parts, successors).items():
                labels[index][title] = label
    return [
        _name(cluster, group_of, sizes, labelled)
        for cluster, sizes, labelled in zip(clusters, held, labels, strict=True)
    ]


def _successors(clusters: Sequence[Sequence[str]], graph: Graph) -> list[int]:
    owner = {name: index for index, cluster in enumerate(clusters) for name in cluster}
    successors = [0] * len(clusters)
    for source, target in graph.edges:
        if source in owner and target in owner:
            successors[owner[source]] |= 1 << owner[target]
    return successors


def _part_labels(title: str, parts: list[int], successors: Sequence[int]) -> dict[int, str]:
    """Parts are earlier and later only if arrows lead from one to the next."""
    below = {index: closure(successors, 1 << index) for index in parts}
    ordered = sorted(parts, key=lambda index: -below[index].bit_count())
    if len(parts) in _STAGES and all(below[one] >> other & 1 for one, other in pairwise(ordered)):
        stages = zip(ordered, _STAGES[len(parts)], strict=True)
        return {index: f"{title} ({stage})" for index, stage in stages}
    return {index: f"{title} (part {number})" for number, index in enumerate(parts, 1)}


def _name(
    cluster: Sequence[str], group_of: dict[str, str], sizes: Counter[str], labels: dict[str, str]
) -> str:
    titles = sorted(labels, key=lambda title: -sizes[title])
    if not titles:
        return ""
    strays = [name for name in cluster if group_of.get(name) not in labels]
    if strays and len(cluster) <= MAX_LISTED and any(labels[title] != title for title in titles):
        return ""  # So few members say more than "Soil (part) + Age".
    pieces = [labels[title] for title in titles] + strays
    whole = " + ".join(pieces)
    if len(pieces) == 1 or (len(pieces) <= _MAX_PIECES and len(whole) <= MAX_MIXED_LENGTH):
        return whole
    for most in range(1, min(2, len(titles)) + 1):
        if sum(sizes[title] for title in titles[:most]) >= MIN_MOSTLY * len(cluster):
            return f"Mostly {' + '.join(pieces[:most])}"
    named = sum(sizes[title] for title in titles[:2]) > len(cluster) / 2
    return f"{' + '.join(pieces[: min(2, len(titles))])} + others" if named else ""
