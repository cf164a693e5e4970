"""What the comparison says to users."""

from collections.abc import Mapping, Sequence

from causal_core.experiments.comparison.ssumm_sketch import Sketch
from causal_core.methods import AIM_NAMES, METHOD_NAMES
from causal_core.wording import count, listing

NAMES = {
    "meaning": AIM_NAMES["meaning"],
    "question": AIM_NAMES["question"],
    **METHOD_NAMES,
    "best": AIM_NAMES["edges"],
    "cic": "CIC (reconstructed)",
}
"""All that give a `Summary`. The method `best` stands for the aim that it serves."""

CIC_WITHOUT_DATA = (
    "It chooses clusters from data, and there is none. Give a table, or use simulated data."
)
CIC_TOO_LITTLE_DATA = (
    "It needs two or more columns of numbers or yes/no values, and more complete rows than columns."
)
CIC_SINGULAR = "Some columns of the data fix another exactly, which makes its score infinite."


def cic_leaves_out(names: Sequence[str]) -> str:
    return (
        f"{NAMES['cic']} has no usable column for {listing(names, most=4)}, "
        "and counts such a variable as unrelated to the rest."
    )


def cannot_finish(most: int, variables: int) -> str:
    return (
        f"It cannot finish: its search handles up to {most} variables, and this graph has "
        f"{variables:,}."
    )


def exact_unfinished(seconds: float, added_edges: int) -> str:
    return (
        f"It did not finish: after {seconds:.1f} s its budget of work ran out before it had "
        f"ruled out every other grouping. The best it had seen adds {count(added_edges, 'edge')}. "
        "A higher effort lets it search longer."
    )


def finding(k: int, losses: Mapping[str, int], *, proven: bool) -> str:
    size = count(k, "cluster")
    if not losses:
        return f"No method found a summary of {size} under these constraints."
    least = min(losses.values())
    winners = [NAMES[name] for name in losses if losses[name] == least]
    rest = sorted((name for name in losses if losses[name] > least), key=losses.__getitem__)
    ends = [f"{losses[name]:,} for {NAMES[name]}" for name in dict.fromkeys(rest[:1] + rest[-1:])]
    between = "between " if len(ends) > 1 else ""
    return (
        f"With {size}, {listing(winners, most=9)} {'adds' if len(winners) == 1 else 'add'} "
        f"{count(least, 'edge')}{', the fewest possible' if proven else ''}"
        f"{f', against {between}{listing(ends)}' if rest else ''}."
    )


def about_sketch(sketch: Sketch) -> str:
    dropped = len(sketch.dropped_edges) + len(sketch.dropped_bidirected)
    faults = [f"drops {dropped:,} of the {count(sketch.graph.edge_count, 'edge')}"] * bool(dropped)
    faults += ["has a cycle"] * sketch.cyclic
    start = f"SSumM, a summarizer for any network, makes {count(len(sketch.clusters), 'cluster')}."
    if not faults:
        return f"{start} Here it keeps every edge and has no cycle, but nothing makes it do so."
    return f"{start} Its result {listing(faults)}, so nothing causal can be read from it."
