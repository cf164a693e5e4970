"""Seeded synthetic DAGs of several shapes."""

import random
from dataclasses import dataclass
from typing import Literal

from causal_core.graph import Graph

Shape = Literal["uniform", "local", "hubs", "modules"]
SHAPES: tuple[Shape, ...] = ("uniform", "local", "hubs", "modules")


@dataclass(frozen=True)
class Recipe:
    """`local` edges span few places in the order, `hubs` leave mostly from the first variables,
    and in `modules` nine in ten stay within one of six groups."""

    shape: Shape
    variables: int
    edges: int

    def graph(self) -> Graph:
        rng, size = random.Random(f"{self.shape} {self.variables}"), self.variables
        edges: set[tuple[int, int]] = set()
        while len(edges) < self.edges:
            one, other = rng.randrange(size), rng.randrange(size)
            if self.shape == "local":
                other = one + rng.randint(1, 6 * self.edges // size)
            elif self.shape == "hubs":
                one = one**3 // size**2
            elif self.shape == "modules" and rng.random() < 0.9:
                other += (one - other) % 6
            if one != other and other < size:
                edges.add((min(one, other), max(one, other)))
        names = [f"v{number}" for number in range(size)]
        return Graph([(names[one], names[other]) for one, other in sorted(edges)], nodes=names)
