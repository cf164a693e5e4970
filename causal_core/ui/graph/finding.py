"""What the Graph page says about a graph that can be summarized."""

from math import comb

from causal_core.graph import Graph
from causal_core.wording import count


def claims(graph: Graph) -> str:
    """A missing edge is a claim too, so there is one for each pair of variables."""
    pairs = comb(len(graph.nodes), 2)
    linked = len(set(map(frozenset, (*graph.edges, *graph.bidirected))))
    return (
        f"This graph makes {count(pairs, 'claim')}, one for each pair of variables: "
        f"{linked:,} linked and {pairs - linked:,} not."
    )


def advice(graph: Graph) -> str:
    if graph.exposure and graph.outcome:
        return "A summary folds them into a few that you can check."
    return (
        "A summary folds them into a few. If you study one effect, first click its cause "
        "(the exposure) and its outcome, and mark them."
    )
