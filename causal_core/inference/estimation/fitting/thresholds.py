"""Sharp rules on two numbers, which a smooth surface would blur."""

from collections.abc import Callable

import numpy as np

from causal_core.inference.estimation.fitting.terms import Rows
from causal_core.inference.estimation.simulation import Floats

RULES = 4
_SHARES = np.linspace(0.03, 0.97, 150)
_ANGLES = np.radians([degrees for degrees in range(10, 171, 2) if abs(degrees - 90) >= 10])
_SCALE = 4.0
"""So that the rules are shrunk less than the surface beside them."""


def sharp_rules(pair: Floats, sample: Rows, left: Floats) -> Callable[[Rows], Floats]:
    """Indicators of the rules that best predict `left`, which belongs to the rows of `sample`.

    They are a threshold on each number, both at once, and a threshold on a weighted sum.
    """
    left = left / left.std(axis=0).clip(1e-12)
    corner = _corner(pair[:, sample], left)
    weights, edge = _edge(pair[:, sample], left)

    def at(rows: Rows) -> Floats:
        passed = pair[:, rows] > corner[:, None]
        rules = [*passed, passed.all(axis=0), weights @ pair[:, rows] > edge]
        return np.asarray(np.array(rules) * _SCALE)

    return at


def _corner(points: Floats, left: Floats) -> Floats:
    steps = [np.unique(np.quantile(each, _SHARES, method="lower")) for each in points]
    edges = [[-np.inf, *np.nextafter(each, np.inf), np.inf] for each in steps]

    def below(weights: Floats | None) -> Floats:
        counts = np.histogram2d(points[0], points[1], edges, weights=weights)[0]
        return np.asarray(counts.cumsum(axis=0).cumsum(axis=1))

    shares = below(None) / len(left)
    first, second = shares[:-1, -1:], shares[-1:, :-1]
    spread = (first * (1 - first) * second * (1 - second)).clip(1e-4)
    strength = np.zeros(spread.shape)
    for sums in map(below, left.T):
        strength += (sums[:-1, :-1] - first * sums[-1:, :-1] - second * sums[:-1, -1:]) ** 2
    best = np.unravel_index((strength / spread).argmax(), spread.shape)
    return np.array([each[place] for each, place in zip(steps, best, strict=True)])


def _edge(points: Floats, left: Floats) -> tuple[Floats, float]:
    """Where `left` jumps most from just below a threshold to just above it."""
    places, reach = (_SHARES * (len(left) - 1)).astype(int), max(len(left) // 8, 1)
    low, high = (places - reach).clip(0), (places + reach).clip(max=len(left) - 1)
    found, spreads = [], points.std(axis=1)
    for angle in _ANGLES:
        weights = np.array([np.cos(angle), np.sin(angle)]) / spreads
        order = np.argsort(scores := weights @ points)
        sums = left[order].cumsum(axis=0)
        jumps = ((sums[high] + sums[low] - 2 * sums[places]) ** 2).sum(axis=1)
        found.append((jumps.max(), weights, float(scores[order[places[jumps.argmax()]]])))
    return max(found, key=lambda each: each[0])[1:]
