"""A summary's merges told one by one, in plain sentences."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from causal_core.drawing.palette import PALETTE, cluster_colours
from causal_core.drawing.scene import Node, cluster_node
from causal_core.merge import Cluster, EdgeBlock, Merge
from causal_core.summary import Summary
from causal_core.wording import count, listing, shorten

Namer = Callable[[Cluster], str]
_MAX_CLAUSES = 2
_COUNTS = " now also counts "


@dataclass(frozen=True)
class Step:
    left: str
    right: str
    """The ids of the two nodes that become `node`."""
    node: Node
    sentence: str
    details: tuple[str, ...]
    loss: int
    """Added edges so far."""


def tell(summary: Summary, name: Namer) -> list[Step]:
    colours, steps, loss = _lineage_colours(summary), [], 0
    for merge in summary.merges:
        loss += merge.added_edges
        node = cluster_node(
            summary.graph, merge.cluster, name(merge.cluster), colours[merge.cluster]
        )
        sentence = f"{_pair(merge.left, merge.right, name)} merge{_why(merge, summary.method)}"
        sentence += f", {_price(merge, name)}"
        steps.append(
            Step(merge.left[0], merge.right[0], node, sentence, _details(merge, name), loss)
        )
    return steps


def what_if(merge: Merge, name: Namer) -> str:
    return f"{_pair(merge.left, merge.right, name)} could merge, {_price(merge, name)}"


def called(cluster: Cluster, name: str) -> str:
    """For a sentence: quoted if it is a cluster, whose name may hold commas and "and"."""
    return cluster[0] if len(cluster) == 1 else f"“{name}”"


def _called(cluster: Cluster, name: Namer) -> str:
    return shorten(called(cluster, name(cluster)), 70)


def _pair(left: Cluster, right: Cluster, name: Namer) -> str:
    return f"{_called(left, name)} and {_called(right, name)}"


def _why(merge: Merge, method: str) -> str:
    if merge.kind == "required":
        return " because of your rule to keep variables together"
    if merge.kind == "premerge":
        return " as one of the paper's low-cost pre-merges"
    return {"cagres": " as the cheapest allowed pair"}.get(method, "")


def _price(merge: Merge, name: Namer) -> str:
    if not merge.added_edges:
        return "at no cost: they are linked, and all their other causes and effects are the same."
    blocks = [block for block in merge.blocks if block.sources and block.targets]
    # What happens outside the pair is the part that people do not expect.
    blocks.sort(key=lambda block: block.reason == "inside")
    clauses = [_consequence(block, merge, name) for block in blocks[:_MAX_CLAUSES]]
    untold = merge.added_edges - sum(block.edge_count for block in blocks[:_MAX_CLAUSES])
    more = f" (and {count(untold, 'other edge')})" if untold else ""
    subject, verb, _ = clauses[0].partition(_COUNTS)
    if verb and len(clauses) > 1 and clauses[1].startswith(subject + verb):
        clauses = [f"{clauses[0]}, and {clauses[1].removeprefix(subject + verb)}"]
    return f"adding {count(merge.added_edges, 'edge')}: {'; '.join(clauses)}{more}."


def _consequence(block: EdgeBlock, merge: Merge, name: Namer) -> str:
    def side(cluster: Cluster) -> str:
        if cluster in (merge.left, merge.right):
            return _called(cluster, name)
        return listing([shorten(member, 40) for member in cluster], most=2)

    sources, targets = side(block.sources), side(block.targets)
    if block.reason == "parents":
        return f"{targets}{_COUNTS}as caused by {sources}"
    if block.reason == "children":
        return f"{sources}{_COUNTS}as a cause of {targets}"
    if block.reason == "inside":
        return "the two now count as directly linked"
    if block.sources == block.targets:
        return f"a hidden cause may now link any two of {sources}"
    return f"a hidden cause may now link {sources} with {targets}"


def _details(merge: Merge, name: Namer) -> tuple[str, ...]:
    lines = [
        f"Cost {merge.cost:,} = {merge.inside:,} inside the new cluster + {merge.parents:,} from "
        f"causes that only one side had + {merge.children:,} to effects that only one side had."
    ]
    if merge.cost != merge.added_edges:
        lines.append("With bidirected edges, the paper's cost differs from the edges added.")
    lines += [
        f"Runner-up: {_pair(other.left, other.right, name)}, at cost {other.cost:,}."
        for other in merge.runners_up
    ]
    return tuple(lines)


def _lineage_colours(summary: Summary) -> dict[Cluster, str]:
    """Final clusters have their usual colours, and hand them down to their larger halves."""
    colours = dict(zip(summary.clusters, cluster_colours(summary), strict=True))
    in_use = Counter(colours.values())
    for merge in reversed(summary.merges):
        smaller, larger = sorted([merge.left, merge.right], key=len)
        colours[larger] = colours[merge.cluster]
        if len(larger) == 1:
            in_use[colours[larger]] -= 1
        elif len(smaller) > 1:
            colours[smaller] = min(PALETTE, key=in_use.__getitem__)
            in_use[colours[smaller]] += 1
    return colours
