"""Array types, and conversions between labels, groups and bit masks."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from causal_core.ordering import topological_order

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]


def groups_of(labels: Ints) -> list[list[int]]:
    """The positions that carry each label in use, lowest label first."""
    groups: dict[int, list[int]] = {}
    for position, label in enumerate(labels.tolist()):
        groups.setdefault(label, []).append(position)
    return [groups[label] for label in sorted(groups)]


def labels_of(groups: Sequence[Sequence[int]]) -> Ints:
    labels = np.empty(sum(map(len, groups)), dtype=np.int64)
    for label, group in enumerate(groups):
        labels[list(group)] = label
    return labels


def renumbered(labels: Ints) -> Ints:
    """Labels from 0 without gaps, in the same order."""
    return np.cumsum(np.bincount(labels) > 0, dtype=np.int64)[labels] - 1


def distinct(numbers: Ints) -> Ints:
    """As np.unique, whose hashing is several times slower on the edges of a large graph."""
    ordered = np.sort(numbers)
    return ordered[np.diff(ordered, prepend=-1) > 0]


def cluster_count(labels: Ints) -> int:
    return int(np.count_nonzero(np.bincount(labels)))


def successors_of(labels: Ints, edges: Ints) -> list[list[int]]:
    """For each label, the other labels that an edge leads to."""
    count = int(labels.max()) + 1
    sources, targets = labels[edges].T
    successors: list[list[int]] = [[] for _ in range(count)]
    for pair in distinct((sources * count + targets)[sources != targets]).tolist():
        successors[pair // count].append(pair % count)
    return successors


def in_topological_order(labels: Ints, edges: Ints) -> Ints:
    """Acyclic labels renumbered from 0, so that every edge runs towards a higher one."""
    labels = renumbered(labels)
    sources, targets = labels[edges].T
    if (sources <= targets).all():
        return labels
    return np.argsort(topological_order(successors_of(labels, edges)))[labels]


def any_between(table: Flags, labels: Ints) -> Flags:
    """For each two labels, whether the symmetric table is true for some pair that carries them."""
    groups = groups_of(labels)
    for _ in range(2):
        rows = table[[group[0] for group in groups]]
        for row, group in zip(rows, groups, strict=True):
            if len(group) > 1:
                table[group].any(axis=0, out=row)
        table = np.ascontiguousarray(rows.T)
    return table


def masks_of(table: Flags) -> list[int]:
    rows = np.packbits(table, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def table_of(masks: Iterable[int], width: int) -> Flags:
    length = width // 8 + 1
    packed = np.frombuffer(b"".join(mask.to_bytes(length, "little") for mask in masks), np.uint8)
    return np.unpackbits(packed.reshape(-1, length), axis=1, count=width, bitorder="little") > 0
