"""The adjustment sets with the fewest variables, as minimum cuts of the moral graph."""

from typing import TYPE_CHECKING

from causal_core.bitgraph import indices
from causal_core.methods.aims.cluster_question import ClusterQuestion

if TYPE_CHECKING:
    import networkx as nx

_SOURCE, _SINK = -1, -2
_ENTRY, _EXIT, _FAMILY = range(3)
_UNLIMITED = 1 << 40


def smallest_sets(asked: ClusterQuestion) -> list[int]:
    """The smallest set nearest the treatment, then the one nearest the outcome if it differs.

    Each is a mask of clusters. There are none if no set is valid.
    """
    within = asked.bits.ancestors(asked.ends | asked.touched)
    cuttable = within & asked.adjustable & ~asked.fixed
    if asked.sides(cuttable) is None:
        return []
    if asked.sides(0) is not None:
        return [0]
    import networkx as nx

    flow = nx.flow.shortest_augmenting_path(_network(asked, within, cuttable), _SOURCE, _SINK)
    spare = nx.DiGraph((a, b) for a, b, arc in flow.edges.data() if arc["flow"] < arc["capacity"])
    cuts = []
    for shore, inner, outer in (
        (nx.descendants(spare, _SOURCE), _ENTRY, _EXIT),
        (nx.ancestors(spare, _SINK), _EXIT, _ENTRY),
    ):
        cut = (at for at in indices(cuttable) if 3 * at + inner in shore)
        cuts.append(sum(1 << at for at in cut if 3 * at + outer not in shore))
    return list(dict.fromkeys(cuts))


def _network(asked: ClusterQuestion, within: int, cuttable: int) -> "nx.DiGraph[int]":
    """A cluster's family, itself and its parents, meet in one node in place of a clique."""
    import networkx as nx

    network: nx.DiGraph[int] = nx.DiGraph()

    def join(tail: int, head: int, capacity: int = _UNLIMITED) -> None:
        network.add_edge(tail, head, capacity=capacity)

    for at in indices(within):
        for spouse in indices(asked.bits.spouses[at] & within):
            join(3 * at + _FAMILY, 3 * spouse + _FAMILY)
    for at in indices(within & ~asked.fixed):
        join(
            3 * at + _ENTRY,
            3 * at + _EXIT,
            len(asked.free[at]) if cuttable >> at & 1 else _UNLIMITED,
        )
        for family in (at, *indices(asked.back_door_children(at) & within)):
            join(3 * at + _EXIT, 3 * family + _FAMILY)
            join(3 * family + _FAMILY, 3 * at + _ENTRY)
    for at in indices(asked.treatment):
        join(_SOURCE, 3 * at + _ENTRY)
    for at in indices(asked.outcome):
        join(3 * at + _EXIT, _SINK)
    return network
