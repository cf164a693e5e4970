"""Gives every undirected edge a direction."""

from causal_core.bitgraph import indices
from causal_core.errors import CycleError
from causal_core.graph import Graph
from causal_core.wording import count
from causal_core.workspace.edits import Edit


def orient_rest(graph: Graph) -> Edit:
    """Orient with no cycle and, where that is possible, no new collider (Dor and Tarsi, 1992).

    A variable can come last if it has no child left and each of its undirected neighbours is
    adjacent to all its other neighbours. The edit's text says so if none could.
    """
    if graph.cycle:
        raise CycleError(graph.cycle)
    bits = graph.bits
    loose = graph.replace(bidirected=graph.undirected).bits.spouses
    adjacent = [
        up | down | side for up, down, side in zip(bits.parents, bits.children, loose, strict=True)
    ]
    left, faithful = bits.everything, True
    place: dict[str, int] = {}

    def adds_no_collider(last: int) -> bool:
        around = adjacent[last] & left
        return all(around & ~adjacent[other] == 1 << other for other in indices(loose[last] & left))

    waiting = list(reversed(range(len(bits.names))))
    while waiting:
        last = next(
            (i for i in waiting if not bits.children[i] & left and adds_no_collider(i)), None
        )
        if last is None:
            faithful = False
            last = next(index for index in waiting if not bits.children[index] & left)
        waiting.remove(last)
        left &= ~(1 << last)
        place[bits.names[last]] = len(waiting)
    arrows = [sorted(edge, key=place.__getitem__) for edge in graph.undirected]
    caveat = "" if faithful else ", which could not be done without a new collider"
    return Edit(
        graph.replace(edges=[*graph.edges, *arrows], undirected=()),
        f"Oriented {count(len(arrows), 'undirected edge')}{caveat}",
    )
