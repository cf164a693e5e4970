"""The estimators' names. Saved work refers to them, so this module imports nothing heavy."""

from typing import Literal

Method = Literal["regression", "weighting", "doubly-robust", "instrument", "front-door"]
Among = Literal["all", "treated"]

METHODS: dict[Method, str] = {
    "doubly-robust": "Doubly robust",
    "regression": "Linear regression",
    "weighting": "Propensity weighting",
    "instrument": "Instrument",
    "front-door": "Front door",
}
BY_ADJUSTMENT: tuple[Method, ...] = ("doubly-robust", "regression", "weighting")
