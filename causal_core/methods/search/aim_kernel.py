"""The compiled loops that anneal the loss together with an aim's other terms.

The loss, the order of clusters and the random numbers are those of `annealing_kernel`. numba does
not see a change there, so touch this file after making one.

Each cluster also has a side, a small number. Tables say what a unit pays on each side, which sides
it may not take, and which sides an edge may not join. Whatever breaks a rule is a clash.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from causal_core.methods.problem import Ints
from causal_core.methods.search.annealing_kernel import (
    AT_PLACE,
    CHILDREN,
    CLASHES,
    CONFOUNDED,
    DRAWS,
    END,
    ENERGY,
    FORBIDDING,
    LOWEST,
    MARK,
    ONE,
    PARENTS,
    PLACE,
    REACH,
    SIZE,
    SPOUSES,
    WEIGHT,
    WORK,
    Network,
    State,
    below,
    clashes_with,
    energy_change,
    make_way,
    move,
    obstacle,
    propose,
)
from causal_core.methods.search.jit import helper, kernel

SIDES = 12
SHIFT = 16
"""`Terms.reward` is in fixed point, with this many binary places."""
# Columns of Terms.traits, which Tallies.clusters adds up and then continues.
PRICE, BARRED, SOURCE = 0, SIDES, 2 * SIDES
TRAITS = SOURCE + 1
SIDE, BOND, INCOMING, COLUMNS = range(TRAITS, TRAITS + 4)
# Columns of a table of stages.
TEMPERATURE, SOFTNESS, PENALTY, FINAL = range(4)


class Terms(NamedTuple):
    affinity: NDArray[np.int32]
    """For each two units. A cluster's bond is the sum over its ordered pairs."""
    reward: Ints
    """For each size of cluster, the energy that a unit of bond takes off."""
    traits: Ints
    """Per unit: its price on each side, whether each is barred, its price below an arrow."""
    broken: Ints
    """1 where an arrow, then a bidirected edge, may not join two sides. Empty if sides are idle."""


class Tallies(NamedTuple):
    clusters: Ints
    pull: NDArray[np.int32]
    """For each cluster and unit, the unit's affinity to the cluster's members."""


@helper
def _enter(terms: Terms, tallies: Tallies, unit: int, cluster: int, step: int) -> None:
    """Add a unit to a cluster's tallies, or with a step of -1 take it out."""
    pull = tallies.pull
    tallies.clusters[cluster, BOND] += 2 * step * pull[cluster, unit] + terms.affinity[unit, unit]
    for column in range(TRAITS):
        tallies.clusters[cluster, column] += step * terms.traits[unit, column]
    for other in range(pull.shape[1]):
        pull[cluster, other] += np.int32(step) * terms.affinity[unit, other]


@kernel
def load(network: Network, state: State, terms: Terms, tallies: Tallies, sides: Ints) -> None:
    """Count everything from `state.labels`, which must run in topological order."""
    k, labels, units = len(state.clusters), state.labels, network.units
    state.clusters[:] = tallies.clusters[:] = state.links[:] = state.members[:] = 0
    tallies.pull[:] = state.totals[CLASHES] = 0
    for cluster in range(k):
        state.clusters[cluster, PLACE] = state.clusters[cluster, AT_PLACE] = cluster
        state.clusters[cluster, MARK] = -1
    for unit in range(len(labels)):
        cluster = labels[unit]
        if not state.clusters[cluster, SIZE]:
            tallies.clusters[cluster, SIDE] = sides[unit]
        state.clusters[cluster, SIZE] += units[unit, WEIGHT]
        _enter(terms, tallies, unit, cluster, 1)
        state.totals[CLASHES] += clashes_with(network, state, unit, cluster)
        if network.conflicts.shape[1]:
            state.members[cluster, unit >> 6] |= 1 << (unit & 63)
        if units[unit, CONFOUNDED]:
            state.links[cluster, k + cluster] += 1
        for edge in range(units[unit, PARENTS], units[unit, END]):
            other = labels[network.neighbours[edge]]
            if edge >= units[unit, SPOUSES]:
                state.links[cluster, k + other] += (
                    other != cluster or network.neighbours[edge] < unit
                )
            elif other != cluster:
                state.links[cluster, other] += 1
                tallies.clusters[cluster, INCOMING] += edge < units[unit, CHILDREN]
    if len(terms.broken):
        twice = 0
        for cluster in range(k):
            side = tallies.clusters[cluster, SIDE]
            twice += 2 * tallies.clusters[cluster, BARRED + side]
            twice += _broken_links(state, terms, tallies, cluster, side)
        state.totals[CLASHES] += twice // 2


@helper
def _broken_links(state: State, terms: Terms, tallies: Tallies, cluster: int, side: int) -> int:
    """The edges of a cluster that would clash if it took this side."""
    k, total = len(state.clusters), 0
    for other in range(k):
        theirs = tallies.clusters[other, SIDE]
        if state.clusters[other, PLACE] < state.clusters[cluster, PLACE]:
            total += state.links[cluster, other] * terms.broken[0, theirs, side]
        else:
            total += state.links[cluster, other] * terms.broken[0, side, theirs]
        if state.links.shape[1] > k and other != cluster:
            total += state.links[cluster, k + other] * terms.broken[1, side, theirs]
    return total


@helper
def _broken_edges(
    network: Network, state: State, terms: Terms, tallies: Tallies, unit: int, side: int
) -> int:
    """The clashes of a unit on this side."""
    units, total = network.units, terms.traits[unit, BARRED + side]
    for edge in range(units[unit, PARENTS], units[unit, END]):
        theirs = tallies.clusters[state.labels[network.neighbours[edge]], SIDE]
        if edge < units[unit, CHILDREN]:
            total += terms.broken[0, theirs, side]
        else:
            total += terms.broken[int(edge >= units[unit, SPOUSES]), side, theirs]
    return int(total)


@helper
def _arrivals(network: Network, state: State, unit: int, cluster: int) -> int:
    """How many more edges enter a cluster with this unit in it than without."""
    units = network.units
    total = units[unit, CHILDREN] - units[unit, PARENTS]
    for edge in range(units[unit, PARENTS], units[unit, SPOUSES]):
        total -= state.labels[network.neighbours[edge]] == cluster
    return int(total)


@helper
def _terms_change(
    network: Network,
    state: State,
    terms: Terms,
    tallies: Tallies,
    unit: int,
    cluster: int,
    step: int,
) -> int:
    """What a unit changes in a cluster's terms by joining it, or with a step of -1 by leaving."""
    sums, size = tallies.clusters, state.clusters[cluster, SIZE]
    bond, sources, incoming = sums[cluster, BOND], sums[cluster, SOURCE], sums[cluster, INCOMING]
    change = step * terms.traits[unit, PRICE + sums[cluster, SIDE]]
    change += bond * terms.reward[size] >> SHIFT
    bond += 2 * step * tallies.pull[cluster, unit] + terms.affinity[unit, unit]
    change -= bond * terms.reward[size + step * network.units[unit, WEIGHT]] >> SHIFT
    if sources or terms.traits[unit, SOURCE]:
        change -= sources * state.strength[incoming] // ONE
        incoming += step * _arrivals(network, state, unit, cluster)
        change += (sources + step * terms.traits[unit, SOURCE]) * state.strength[incoming] // ONE
    return int(change)


@helper
def _try_move(
    network: Network,
    state: State,
    terms: Terms,
    tallies: Tallies,
    unit: int,
    allowance: int,
    penalty: int,
    final: int,
) -> bool:
    home, target, sums = state.labels[unit], propose(network, state, unit), tallies.clusters
    state.totals[WORK] += 8
    if home == target:
        return False
    clashes = final * (state.clusters[home, SIZE] == network.units[unit, WEIGHT])
    if not state.clusters[target, SIZE]:
        sums[target, SIDE] = sums[home, SIDE]
        clashes -= final
    end = obstacle(network, state, unit, target)
    if end < 0:
        return False
    clashes += clashes_with(network, state, unit, target)
    if state.totals[CLASHES]:
        clashes -= clashes_with(network, state, unit, home)
    if len(terms.broken) and sums[home, SIDE] != sums[target, SIDE]:
        clashes += _broken_edges(network, state, terms, tallies, unit, sums[target, SIDE])
        if state.totals[CLASHES]:
            clashes -= _broken_edges(network, state, terms, tallies, unit, sums[home, SIDE])
    state.totals[WORK] += 4 + network.conflicts.shape[1] + abs(clashes)
    if clashes > 0 and penalty == FORBIDDING:
        return False
    change = energy_change(network, state, unit, target)
    change += _terms_change(network, state, terms, tallies, unit, home, -1)
    change += _terms_change(network, state, terms, tallies, unit, target, 1)
    if change + clashes * penalty > allowance:
        return False
    if end != state.clusters[target, PLACE] and not make_way(network, state, unit, target, end):
        return False
    for cluster, step in ((home, -1), (target, 1)):
        sums[cluster, INCOMING] += step * _arrivals(network, state, unit, cluster)
        _enter(terms, tallies, unit, cluster, step)
    move(network, state, unit, target)
    state.totals[ENERGY] += change
    state.totals[CLASHES] += clashes
    state.totals[WORK] += 8 + len(state.labels) // 8
    return True


@helper
def _try_side(state: State, terms: Terms, tallies: Tallies, allowance: int, penalty: int) -> bool:
    sums, cluster = tallies.clusters, below(state, len(state.clusters))
    old, new = sums[cluster, SIDE], below(state, terms.broken.shape[1])
    state.totals[WORK] += 4 + state.links.shape[1]
    clashes = sums[cluster, BARRED + new] - sums[cluster, BARRED + old]
    clashes += _broken_links(state, terms, tallies, cluster, new)
    if state.totals[CLASHES]:
        clashes -= _broken_links(state, terms, tallies, cluster, old)
    change = sums[cluster, PRICE + new] - sums[cluster, PRICE + old]
    if change + clashes * penalty > allowance:
        return False
    sums[cluster, SIDE] = new
    state.totals[ENERGY] += change
    state.totals[CLASHES] += clashes
    return True


@helper
def _soften(state: State, softness: int) -> None:
    """As `Annealer.soften`, with the softness in 256ths."""
    k = len(state.clusters)
    for edges in range(1, len(state.strength)):
        state.strength[edges] = edges * ONE * 256 // (edges * 256 + softness)
    for cluster in range(k):
        reach = 0
        for shift in range(0, state.links.shape[1], k):
            for other in range(k):
                strength = state.strength[state.links[cluster, shift + other]]
                reach += strength * state.clusters[other, SIZE] * (other != cluster)
        state.clusters[cluster, REACH] = reach


@helper
def _vacant(state: State) -> int:
    total = 0
    for cluster in range(len(state.clusters)):
        total += not state.clusters[cluster, SIZE]
    return total


@kernel
def anneal_terms(
    network: Network,
    state: State,
    terms: Terms,
    tallies: Tallies,
    stages: Ints,
    draws: Ints,
    work: int,
    lowest: Ints,
) -> None:
    """Spend `work` on each stage. In a FINAL one an empty cluster is a clash too.

    The rows of `lowest` get the places and sides of the best state of a final stage without
    clashes, if its energy is below totals[LOWEST].
    """
    totals, units = state.totals, len(state.labels)
    side_draws = 1 + units // (len(state.clusters) + 2) if len(terms.broken) else 0
    for stage in range(len(stages)):
        penalty, final = stages[stage, PENALTY], stages[stage, FINAL]
        _soften(state, stages[stage, SOFTNESS])
        totals[CLASHES] += final * _vacant(state)
        stop, changed = totals[WORK] + work, True
        while True:
            if changed and final and not totals[CLASHES] and totals[ENERGY] < totals[LOWEST]:
                totals[LOWEST] = totals[ENERGY]
                totals[WORK] += units // 2
                for unit in range(units):
                    lowest[0, unit] = state.clusters[state.labels[unit], PLACE]
                    lowest[1, unit] = tallies.clusters[state.labels[unit], SIDE]
            if totals[WORK] >= stop:
                break
            unit = below(state, units + side_draws)
            allowance = draws[below(state, DRAWS)] * stages[stage, TEMPERATURE] >> 8
            if unit < units:
                changed = _try_move(network, state, terms, tallies, unit, allowance, penalty, final)
            else:
                changed = _try_side(state, terms, tallies, allowance, penalty)
        totals[CLASHES] -= final * _vacant(state)
