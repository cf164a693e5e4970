"""The graphs that ship with the app."""

from dataclasses import dataclass
from functools import cache

from causal_core.folders import asset
from causal_core.formats.graph import read_graph
from causal_core.workspace.document import Settings, Workspace

_GROUPS = "Its groups are model-labelled."
_ILLUSTRATIVE = "Illustrative: made up for this app, not taken from a study. " + _GROUPS


@dataclass(frozen=True)
class Example:
    title: str
    origin: str
    settings: Settings


EXAMPLES = {
    "teaching": Example(
        "Five-variable teaching graph",
        "The small graph that the CaGreS paper explains its method with.",
        Settings(k=3, method="cagres"),
    ),
    "redshift": Example(
        "Database query times (Redshift)",
        "The CaGreS paper's main example: what makes a database query slow. " + _GROUPS,
        Settings(k=6),
    ),
    "heart": Example("Exercise and heart attacks", _ILLUSTRATIVE, Settings(k=8)),
    "farm": Example("Fertilizer and wheat yield", _ILLUSTRATIVE, Settings(k=11)),
}
FIRST_EXAMPLE = "heart"


@cache
def example_workspace(key: str) -> Workspace:
    example = EXAMPLES[key]
    graph = read_graph(asset(f"examples/{key}.dagitty"))
    return Workspace(title=example.title, graph=graph, example=key, settings=example.settings)
