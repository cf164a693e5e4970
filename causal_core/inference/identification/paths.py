"""Directed paths through given variables."""

from causal_core.bitgraph import BitGraph, Path, neighbours


def directed_path(bits: BitGraph, *stops: int) -> Path:
    """A shortest directed path through one variable of each mask, each leading to the next."""
    route = [stops[0]]
    for goal in stops[1:]:
        layers, seen = [goal], goal
        while layers[-1] and not layers[-1] & route[-1]:
            layers.append(neighbours(bits.parents, layers[-1]) & ~seen)
            seen |= layers[-1]
        start = layers[-1] & route[-1] or route[-1]
        route[-1] = start & -start
        for layer in reversed(layers[:-1]):
            onward = neighbours(bits.children, route[-1]) & layer
            route.append(onward & -onward)
    return Path(tuple(bits.names_of(step)[0] for step in route), tuple("->" for _ in route[1:]))
