"""The compiled branch and bound. Sets of units are bit masks, in the order of assignment.

Costs count the canonical graph's edges, apart from the directed ones inside a unit.
"""

from typing import NamedTuple

from causal_core.methods.problem import Ints
from causal_core.methods.search.jit import helper, kernel

MAX_UNITS = 62
CHUNK = 11
INFINITE = 1 << 40
EXHAUSTED, FOUND, PAUSED = range(3)
# Columns of Search.units, of Search.clusters, of Search.levels, and places in Search.totals.
PARENTS, CHILDREN, SPOUSES, CONFLICTS, WEIGHT, CONFOUNDED, TAIL = range(7)
MEMBERS, SIZE, AROUND, BELOW, BESIDE = range(5)
USED, COST, REST, LEFT, LABEL = range(5)
DEPTH, LIMIT, WORK = range(3)


class Search(NamedTuple):
    units: Ints
    """TAIL is the least cost of the units from this one on, taken by themselves."""
    weights: Ints
    """The weight of each value of each CHUNK bits of a mask."""
    clusters: Ints
    """Per depth and cluster. AROUND is the cluster and its neighbours, BELOW its descendants,
    and BESIDE the clusters that a bidirected edge joins it to, perhaps itself."""
    levels: Ints
    """Per depth. REST bounds the cost of later units. LEFT counts untried options; -1 is new."""
    options: Ints
    """Per depth, 64 times the cost plus the cluster, dearest first."""
    totals: Ints


@helper
def _weigh(search: Search, mask: int) -> int:
    total = chunk = 0
    while mask:
        total += search.weights[chunk, mask & (1 << CHUNK) - 1]
        mask >>= CHUNK
        chunk += 1
    return total


@helper
def _touched(search: Search, depth: int, unit: int) -> tuple[int, int, int, int]:
    """The clusters of the unit's parents, children and spouses, and all below its children's."""
    up = down = beside = further = 0
    for cluster in range(search.levels[depth, USED]):
        members = search.clusters[depth, cluster, MEMBERS]
        up |= members if members & search.units[unit, PARENTS] else 0
        beside |= members if members & search.units[unit, SPOUSES] else 0
        if members & search.units[unit, CHILDREN]:
            down |= members
            further |= search.clusters[depth, cluster, BELOW]
    return up, down, beside, further


@helper
def _expand(search: Search, depth: int, k: int) -> None:
    """List the next unit's options, or none if no completion can cost less than the limit.

    The bound adds three disjoint sets of pairs: among the assigned units, among the others,
    and between the two, where each unassigned unit takes its cheapest cluster.
    """
    units, clusters, levels = search.units, search.clusters, search.levels
    count, used = len(units) - 1, levels[depth, USED]
    slack = search.totals[LIMIT] - levels[depth, COST] - units[depth, TAIL]
    rest = units[depth + 1, TAIL]
    levels[depth, LEFT] = listed = worst_detour = 0
    for unit in range(depth, count):
        up, down, spouses, further = _touched(search, depth, unit)
        weight, least_own, least_total = units[unit, WEIGHT], INFINITE, INFINITE
        search.totals[WORK] += 2 * used + 2
        for cluster in range(used if count - depth <= k - used else 0, min(used + 1, k)):
            members, size = clusters[depth, cluster, MEMBERS], clusters[depth, cluster, SIZE]
            cycle = (clusters[depth, cluster, BELOW] | down | further) & up & ~members
            if cycle | (further | units[unit, CONFLICTS]) & members:
                continue
            around, beside = clusters[depth, cluster, AROUND], clusters[depth, cluster, BESIDE]
            own = weight * _weigh(search, around | up | down)
            total = own + size * _weigh(search, (up | down) & ~around)
            if spouses | beside | units[unit, CONFOUNDED]:
                widened = beside | spouses | (members if units[unit, CONFOUNDED] else 0)
                hidden = weight * _weigh(search, widened)
                own += hidden
                total += hidden + size * _weigh(search, widened & ~beside & ~members)
                total += size * (size - 1) // 2 if widened & ~beside & members else 0
            else:
                widened = 0
            least_own, least_total = min(least_own, own), min(least_total, total)
            if unit == depth:
                if widened & members or units[unit, CONFOUNDED]:
                    total += weight * (weight - 1) // 2
                place, option = listed, total * 64 + cluster
                while place and search.options[depth, place - 1] < option:
                    search.options[depth, place] = search.options[depth, place - 1]
                    place -= 1
                search.options[depth, place] = option
                listed += 1
        slack -= least_own
        rest += least_own if unit > depth else 0
        worst_detour = max(worst_detour, least_total - least_own)
        if slack <= worst_detour:
            return
    levels[depth, LEFT], levels[depth, REST] = listed, rest


@helper
def _assign(search: Search, depth: int, target: int) -> None:
    clusters, bit, used = search.clusters, 1 << depth, search.levels[depth, USED]
    up, down, spouses, further = _touched(search, depth, depth)
    members = clusters[depth, target, MEMBERS] | bit
    around = clusters[depth, target, AROUND] | up | down | bit
    below = (clusters[depth, target, BELOW] | down | further) & ~members
    beside = clusters[depth, target, BESIDE] | spouses
    if beside & members or search.units[depth, CONFOUNDED]:
        beside |= members
    search.levels[depth + 1, USED] = used = max(used, target + 1)
    search.totals[WORK] += 4 * used + 8
    for cluster in range(used + 1):
        for column in range(5):
            clusters[depth + 1, cluster, column] = clusters[depth, cluster, column] * (
                cluster < used
            )
        own = clusters[depth, cluster, MEMBERS] * (cluster < used)
        if own & around:
            clusters[depth + 1, cluster, AROUND] |= members
        if own & beside:
            clusters[depth + 1, cluster, BESIDE] |= members
        if (own | clusters[depth + 1, cluster, BELOW]) & (up | members):
            clusters[depth + 1, cluster, BELOW] |= members | below
    clusters[depth + 1, target, MEMBERS] = members
    clusters[depth + 1, target, SIZE] += search.units[depth, WEIGHT]
    clusters[depth + 1, target, AROUND] = around
    clusters[depth + 1, target, BELOW] = below
    clusters[depth + 1, target, BESIDE] = beside


@kernel
def explore(search: Search, first: int, k: int, work: int) -> int:
    """Go on assigning the units from `first` to k clusters. It can be resumed after any return.

    After FOUND, the levels hold an assignment that costs less than the limit.
    """
    levels, totals, count = search.levels, search.totals, len(search.units) - 1
    depth, stop = totals[DEPTH], totals[WORK] + work
    outcome = PAUSED
    while outcome == PAUSED and totals[WORK] < stop:
        if levels[depth, LEFT] < 0:
            _expand(search, depth, k)
        left = levels[depth, LEFT] - 1
        option = search.options[depth, max(left, 0)]
        cost = levels[depth, COST] + (option >> 6)
        if left < 0 or cost + levels[depth, REST] >= totals[LIMIT]:
            if depth == first:
                outcome = EXHAUSTED
            else:
                depth -= 1
            continue
        levels[depth, LEFT], levels[depth, LABEL] = left, option & 63
        levels[depth + 1, COST], levels[depth + 1, LEFT] = cost, -1
        if depth + 1 == count:
            outcome = FOUND
        else:
            _assign(search, depth, option & 63)
            depth += 1
    totals[DEPTH] = depth
    return outcome
