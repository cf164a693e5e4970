"""What the user is told when changes from two tabs do not fit together."""

from collections.abc import Sequence

from causal_core.graph import Edge
from causal_core.wording import chain, listing
from causal_core.workspace.merging.values import Clash

_FIELDS = {
    "k": "the number of clusters",
    "manual_clusters": "the clusters",
    "cluster_names": "the name of the cluster",
    "adjustment": "the adjustment set",
    "similarity": "the similarity scores",
    "edits": "the similarity",
    "data": "a choice about the data",
    "review": "a choice about the review",
}


def overruled(what: str, theirs: object) -> str:
    lost = f" to “{theirs}”" if type(theirs) in (str, int, float) else ""
    return f"Another tab also changed {what}{lost}. The later change holds."


def overruled_field(clash: Clash) -> str:
    names = [step for step in clash.path if isinstance(step, str)]
    name = names[0] if names[0] in ("data", "review") else names[-1]
    what = _FIELDS.get(name, f"the {name.replace('_', ' ')}")
    if isinstance(members := clash.path[-1], frozenset):
        what += f" of {listing(sorted(members))}"
    return overruled(what, clash.theirs)


def kept_variable(name: str) -> str:
    return f"{name} was not deleted, because it was edited in another tab at the same time."


def left_out(edge: Edge, cycle: Sequence[str]) -> str:
    return (
        f"{edge[0]} → {edge[1]} was left out. With an edit from another tab, it would close "
        f"the cycle {chain(cycle, arrow='→')}."
    )


def name_taken(wish: str, given: str) -> str:
    return f"Another tab gave the name {wish} to another variable, so this one is {given}."
