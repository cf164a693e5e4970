"""What is remembered of a summary's picture: its direction, and where its clusters stood."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

from causal_core.errors import InputError
from causal_core.graph import Position, Rename

Direction = Literal["TB", "LR"]
"""Arrows run from top to bottom, or from left to right."""
MAX_COORDINATE = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Spot:
    """Known by its members, so that it still guides the clusters of another k."""

    members: tuple[str, ...]
    x: float
    y: float
    by_hand: bool = False

    def __post_init__(self) -> None:
        if not math.hypot(self.x, self.y) <= MAX_COORDINATE:
            raise InputError(
                f"A cluster must stand within {MAX_COORDINATE:,} points of the origin."
            )


@dataclass(frozen=True, kw_only=True)
class Arrangement:
    direction: Direction = "TB"
    spots: tuple[Spot, ...] = ()

    def renamed(self, rename: Rename) -> "Arrangement":
        spots = (replace(spot, members=tuple(map(rename, spot.members))) for spot in self.spots)
        return replace(self, spots=tuple(spots))

    def moved(self, members: Collection[str], to: Position) -> "Arrangement":
        """With this cluster where the user has put it."""
        spots = (
            replace(spot, x=round(to[0]), y=round(to[1]), by_hand=True)
            if set(spot.members) == set(members)
            else spot
            for spot in self.spots
        )
        return replace(self, spots=tuple(spots))
