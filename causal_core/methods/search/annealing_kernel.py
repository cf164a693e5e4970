"""The compiled loops that move one unit at a time between clusters.

All arithmetic is on integers and the random numbers are our own, so every machine takes the same
path. Energy is the canonical graph's edge count times ONE, except that two clusters joined by
few edges may count only in part, as `strength` says.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from causal_core.methods.problem import Ints
from causal_core.methods.search.jit import helper, kernel

ONE = 4096
FORBIDDING = 1 << 40
"""More than any move can gain or cost."""
DRAWS = 4096
"""The length of the table of exponentially distributed draws."""
# Columns of Network.units, of State.clusters, and places in State.totals.
PARENTS, CHILDREN, SPOUSES, END, WEIGHT, CONFOUNDED = range(6)
SIZE, REACH, PLACE, AT_PLACE, MARK, QUEUE = range(6)
RANDOM, WORK, ENERGY, CLASHES, LOWEST, BOND, PAIRS = range(7)


class Network(NamedTuple):
    units: Ints
    """Per unit: where its three kinds of neighbours start and end in `neighbours`, and more."""
    neighbours: Ints
    conflicts: Ints
    """Per unit, a bit set of those it may not join. No columns if there are none."""


class State(NamedTuple):
    labels: Ints
    clusters: Ints
    """REACH is the size of the neighbouring clusters, each times the strength of its link.
    PLACE is the cluster's place in a topological order, and AT_PLACE the inverse."""
    links: NDArray[np.int32]
    """Edges between two clusters, either way. Bidirected edges follow in k more columns."""
    members: Ints
    tally: Ints
    strength: Ints
    totals: Ints


@helper
def _random(state: State) -> int:
    """48 bits from a linear congruential generator."""
    seed = np.uint64(state.totals[RANDOM]) * np.uint64(6364136223846793005) + np.uint64(1)
    state.totals[RANDOM] = np.int64(seed)
    return int(np.int64(seed >> np.uint64(16)))


@helper
def below(state: State, limit: int) -> int:
    return (_random(state) >> 16) * limit >> 32


@helper
def clashes_with(network: Network, state: State, unit: int, cluster: int) -> int:
    total = 0
    for word in range(network.conflicts.shape[1]):
        bits = network.conflicts[unit, word] & state.members[cluster, word]
        while bits:
            bits &= bits - 1
            total += 1
    return total


@helper
def propose(network: Network, state: State, unit: int) -> int:
    """Any cluster, or that of a neighbour or of a neighbour's neighbour."""
    hops = below(state, 5) - 2
    if hops <= 0 or network.units[unit, PARENTS] == network.units[unit, END]:
        return below(state, len(state.clusters))
    for _ in range(hops):
        first = network.units[unit, PARENTS]
        unit = network.neighbours[first + below(state, network.units[unit, END] - first)]
    return int(state.labels[unit])


@helper
def obstacle(network: Network, state: State, unit: int, target: int) -> int:
    """The place that `target` must pass to take the unit, its own if none, or -1 if it cannot."""
    clusters, home = state.clusters, state.labels[unit]
    earliest, latest = -1, len(clusters)
    for edge in range(network.units[unit, PARENTS], network.units[unit, CHILDREN]):
        earliest = max(earliest, clusters[state.labels[network.neighbours[edge]], PLACE])
    for edge in range(network.units[unit, CHILDREN], network.units[unit, SPOUSES]):
        latest = min(latest, clusters[state.labels[network.neighbours[edge]], PLACE])
    state.totals[WORK] += network.units[unit, END] - network.units[unit, PARENTS]
    place = min(max(clusters[target, PLACE], earliest), latest)
    other = clusters[place, AT_PLACE]
    if earliest == latest or (other != home and state.links[target, other] > 0):
        return -1
    return int(place)


@helper
def energy_change(network: Network, state: State, unit: int, target: int) -> int:
    clusters, links, strength, tally = state.clusters, state.links, state.strength, state.tally
    k, home, weight = len(clusters), state.labels[unit], network.units[unit, WEIGHT]
    left, grown = clusters[home, SIZE] - weight, clusters[target, SIZE] + weight
    change = weight * (clusters[target, REACH] - clusters[home, REACH])
    change += weight * (grown - weight - left) * ONE
    first, last = network.units[unit, PARENTS], network.units[unit, SPOUSES]
    for shift in range(0, links.shape[1], k):
        for edge in range(first, last):
            tally[state.labels[network.neighbours[edge]]] += 1
        at_home, at_target = tally[home], tally[target]
        tally[home] = tally[target] = 0
        for edge in range(first, last):
            other = state.labels[network.neighbours[edge]]
            moved, tally[other] = tally[other], 0
            old, new = links[home, shift + other], links[target, shift + other]
            change += clusters[other, SIZE] * (
                left * (strength[old - moved] - strength[old])
                + grown * (strength[new + moved] - strength[new])
            )
        between = links[home, shift + target]
        change += left * grown * (strength[between + at_home - at_target] - strength[between])
        change -= weight * weight * strength[between]
        if shift:
            own = network.units[unit, CONFOUNDED]
            for cluster, size, step in (
                (home, left, -at_home - own),
                (target, grown, at_target + own),
            ):
                inside, before = links[cluster, k + cluster], clusters[cluster, SIZE]
                change += size * (size - 1) // 2 * strength[inside + step]
                change -= before * (before - 1) // 2 * strength[inside]
        first, last = last, network.units[unit, END]
    state.totals[WORK] += 8 + 2 * (last - network.units[unit, PARENTS])
    return int(change)


@helper
def make_way(network: Network, state: State, unit: int, target: int, end: int) -> bool:
    """Shift `target`, and all it would drag along, past place `end`. False if that is a cycle."""
    clusters, links, home = state.clusters, state.links, state.labels[unit]
    start = clusters[target, PLACE]
    step, stamp = 1 if end > start else -1, state.totals[WORK]
    own_links = 0
    for edge in range(network.units[unit, PARENTS], network.units[unit, SPOUSES]):
        other = state.labels[network.neighbours[edge]]
        clusters[other, MARK] = stamp
        own_links += other == target
    clusters[0, QUEUE], dragged = target, 1
    for place in range(start + step, end + step, step):
        other = clusters[place, AT_PLACE]
        state.totals[WORK] += dragged
        for number in range(dragged):
            spare = own_links if number == 0 and other == home else 0
            if links[clusters[number, QUEUE], other] > spare:
                if clusters[other, MARK] == stamp:
                    return False
                clusters[dragged, QUEUE] = other
                dragged += 1
                break
    passed, free = 1, start
    for place in range(start + step, end + step, step):
        other = clusters[place, AT_PLACE]
        if passed < dragged and clusters[passed, QUEUE] == other:
            passed += 1
        else:
            clusters[free, AT_PLACE], clusters[other, PLACE] = other, free
            free += step
    for number in range(dragged):
        other = clusters[number, QUEUE]
        clusters[free, AT_PLACE], clusters[other, PLACE] = other, free
        free += step
    return True


@helper
def _resize(state: State, cluster: int, growth: int) -> None:
    clusters, k = state.clusters, len(state.clusters)
    own = clusters[cluster, REACH]
    for shift in range(0, state.links.shape[1], k):
        for other in range(k):
            clusters[other, REACH] += growth * state.strength[state.links[cluster, shift + other]]
    clusters[cluster, REACH] = own
    clusters[cluster, SIZE] += growth


@helper
def _link(state: State, one: int, other: int, shift: int, step: int) -> None:
    clusters = state.clusters
    old = state.links[one, shift + other]
    if one != other:
        gain = state.strength[old + step] - state.strength[old]
        clusters[one, REACH] += gain * clusters[other, SIZE]
        clusters[other, REACH] += gain * clusters[one, SIZE]
    if one != other or shift:
        state.links[one, shift + other] = state.links[other, shift + one] = old + step


@helper
def move(network: Network, state: State, unit: int, target: int) -> None:
    k = len(state.clusters)
    for cluster, step in ((state.labels[unit], -1), (target, 1)):
        _resize(state, cluster, step * network.units[unit, WEIGHT])
        for edge in range(network.units[unit, PARENTS], network.units[unit, END]):
            shift = k if edge >= network.units[unit, SPOUSES] else 0
            _link(state, cluster, state.labels[network.neighbours[edge]], shift, step)
        if network.units[unit, CONFOUNDED]:
            state.links[cluster, k + cluster] += step
        if network.conflicts.shape[1]:
            state.members[cluster, unit >> 6] ^= 1 << (unit & 63)
    state.labels[unit] = target
    degree = network.units[unit, END] - network.units[unit, PARENTS]
    state.totals[WORK] += 8 + state.links.shape[1] + 4 * degree


@helper
def _attempt(
    network: Network, state: State, unit: int, target: int, allowance: int, penalty: int
) -> bool:
    """Make the move if it keeps the summary acyclic and costs no more than `allowance`."""
    home = state.labels[unit]
    state.totals[WORK] += 8
    if home == target:
        return False
    end = obstacle(network, state, unit, target)
    if end < 0:
        return False
    change = energy_change(network, state, unit, target)
    relief = clashes_with(network, state, unit, home) if state.totals[CLASHES] else 0
    if change - relief * penalty > allowance:
        return False
    clashes = clashes_with(network, state, unit, target) - relief
    state.totals[WORK] += network.conflicts.shape[1] + clashes + 2 * relief
    if change + clashes * penalty > allowance:
        return False
    if end != state.clusters[target, PLACE] and not make_way(network, state, unit, target, end):
        return False
    move(network, state, unit, target)
    state.totals[ENERGY] += change
    state.totals[CLASHES] += clashes
    return True


@kernel
def anneal(
    network: Network, state: State, allowances: Ints, penalty: int, work: int, lowest: Ints
) -> None:
    """Try random moves at one temperature until `work` is spent.

    `lowest` gets the places of the best state without clashes, if that is below totals[LOWEST].
    """
    totals = state.totals
    stop = totals[WORK] + work
    while totals[WORK] < stop:
        unit = below(state, len(state.labels))
        allowance = allowances[below(state, DRAWS)]
        moved = _attempt(network, state, unit, propose(network, state, unit), allowance, penalty)
        if moved and totals[ENERGY] < totals[LOWEST] and totals[CLASHES] == 0:
            totals[LOWEST] = totals[ENERGY]
            totals[WORK] += len(lowest) // 2
            for other in range(len(lowest)):
                lowest[other] = state.clusters[state.labels[other], PLACE]


@kernel
def polish(network: Network, state: State, affinity: Ints, kept: Ints, work: int) -> None:
    """Raise the mean affinity inside clusters, BOND / PAIRS, by moves that leave the loss as it is.

    Most such changes take two moves, as a swap does. `kept` holds the labels before a trial.
    """
    totals, labels, sizes = state.totals, state.labels, state.clusters[:, SIZE]
    stop = totals[WORK] + work
    while totals[WORK] < stop:
        one = other = below(state, len(labels))
        home, target = labels[one], propose(network, state, one)
        if not _attempt(network, state, one, target, FORBIDDING, 0):
            continue
        if totals[ENERGY] or totals[CLASHES] or not sizes[home]:
            for _ in range(2 * len(sizes) if sizes[home] and below(state, 3) else 1):
                other = below(state, len(labels))
                totals[WORK] += 1
                if kept[other] == target:
                    break
            second = home if below(state, 4) else propose(network, state, other)
            _attempt(network, state, other, second, -totals[ENERGY], 0)
        if not totals[ENERGY] and not totals[CLASHES] and sizes[home] and sizes[kept[other]]:
            bond, pairs = totals[BOND], 0
            for unit in range(len(labels)):
                for moved in (one, other):
                    now, before = labels[unit] == labels[moved], kept[unit] == kept[moved]
                    if now != before and (moved == one or unit != one):
                        bond += affinity[moved, unit] * (1 if now else -1)
                    if one == other:
                        break
            for size in sizes:
                pairs += size * (size - 1) // 2
            totals[WORK] += len(labels)
            if bond * totals[PAIRS] >= totals[BOND] * pairs:
                totals[BOND], totals[PAIRS] = bond, pairs
                kept[one], kept[other] = labels[one], labels[other]
        for unit in (other, one):
            _attempt(network, state, unit, kept[unit], FORBIDDING, 0)
