"""Tests on segments and boxes. A point is a complex number, x + iy, and arrays broadcast.

A box is its centre and its `half`: half its width + i × half its height.
"""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from causal_core.graph import Position

Array = NDArray[Any]


def points(pairs: Iterable[Position]) -> Array:
    return np.array([complex(*pair) for pair in pairs], dtype=complex)


def position(point: complex) -> Position:
    return round(float(point.real), 1), round(float(point.imag), 1)


def overlap(offset: Array, reach: Array) -> Array:
    """How deep two boxes cut into each other, given the sum of their halves. Negative if apart."""
    depth: Array = np.minimum(reach.real - np.abs(offset.real), reach.imag - np.abs(offset.imag))
    return depth


def passes_through(start: Array, end: Array, centre: Array, half: Array) -> Array:
    """Whether a segment enters a box, by the three axes that could separate them."""
    arm, middle = (end - start) / 2, (end + start) / 2
    wide, high = np.abs(arm.real), np.abs(arm.imag)
    x, y = middle.real - centre.real, middle.imag - centre.imag
    hit: Array = (np.abs(x) < half.real + wide) & (np.abs(y) < half.imag + high)
    hit &= np.abs(arm.real * y - arm.imag * x) < half.real * high + half.imag * wide
    return hit


def cross(start: Array, end: Array, other_start: Array, other_end: Array) -> Array:
    """Whether two segments cross. Sharing an end is no crossing."""
    one, other = (end - start).conj(), (other_end - other_start).conj()
    parted = (one * (other_start - start)).imag * (one * (other_end - start)).imag < 0
    crossed: Array = (other * (start - other_start)).imag * (other * (end - other_start)).imag < 0
    crossed &= parted
    return crossed


def along(route: Array, steps: int) -> Array:
    """Points on a cubic spline, `steps` to a segment. The last axis runs along the spline."""
    weights = _weights(steps)
    pieces = [route[..., at : at + 4] @ weights for at in range(0, route.shape[-1] - 1, 3)]
    return np.concatenate(pieces, axis=-1)


@cache
def _weights(steps: int) -> Array:
    t = np.linspace(0, 1, steps)
    return np.array([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3])


def border(centre: complex, half: complex, towards: Array) -> Array:
    """Where the ray from a box's centre leaves the box."""
    ray = towards - centre
    reach = np.maximum(np.abs(ray.real) / half.real, np.abs(ray.imag) / half.imag)
    point: Array = centre + ray / np.maximum(reach, 1e-9)
    return point


def extent(centres: Array, halves: Array) -> tuple[complex, complex]:
    """The box around these boxes."""
    low, high = centres - halves, centres + halves
    first, last = complex(low.real.min(), low.imag.min()), complex(high.real.max(), high.imag.max())
    return (first + last) / 2, (last - first) / 2
