"""What every tab asks about: the two sides, the treatment and outcome, variables and clusters."""

from collections.abc import Callable

from causal_core.graph import Graph
from causal_core.inference.identification import Model, Names, minimal_adjustment_set
from causal_core.ui.effects.choice import One, plain
from causal_core.ui.state import Current
from causal_core.wording import count

SIDES = {"original": "Original graph", "summary": "Summary"}
_CANDIDATES = 30


def models(current: Current) -> dict[str, Model]:
    return {"original": current.summary.graph, "summary": current.summary}


def _question(graph: Graph) -> list[One[str]]:
    defaults = zip(("treatment", "outcome"), first_question(graph), strict=True)
    return [One(f"{role}, at first {name}", plain(graph.nodes), name) for role, name in defaults]


def question(graph: Graph) -> tuple[str, str]:
    treatment, outcome = _question(graph)
    return treatment.value, outcome.value


def choose_question(graph: Graph) -> tuple[str, str]:
    treatment, outcome = _question(graph)
    return treatment.show("Treatment (the cause)"), outcome.show("Outcome (what it may affect)")


def first_question(graph: Graph) -> tuple[str, str]:
    """The marked roles, or else a pair with something to adjust for."""
    bits = graph.bits
    observed = [name for name in graph.order if name not in graph.latent] or list(graph.order)
    after = bits.descendants(bits.mask(graph.exposure[:1]))
    late = [name for name in observed if not after or bits.mask([name]) & after] or observed
    outcome = (
        graph.outcome[0] if graph.outcome else max(late[::-1][:_CANDIDATES], key=_reach(graph))
    )
    if graph.exposure:
        return graph.exposure[0], outcome
    before = bits.ancestors(bits.mask([outcome]))
    others = [name for name in observed if name != outcome]
    causes = [name for name in others if bits.mask([name]) & before][::-1][:_CANDIDATES]
    confounded = (name for name in causes if minimal_adjustment_set(graph, name, outcome))
    return next(confounded, (causes or others or [outcome])[0]), outcome


def _reach(graph: Graph) -> Callable[[str], int]:
    return lambda name: graph.bits.ancestors(graph.bits.mask([name])).bit_count()


def clusters(current: Current) -> dict[Names, str]:
    """Each cluster with its label in a list."""
    pairs = zip(current.summary.clusters, current.names, strict=True)
    return {
        cluster: f"{name} (cluster of {len(cluster)})" if cluster[1:] else cluster[0]
        for cluster, name in pairs
    }


def variables(graph: Graph) -> dict[Names, str]:
    return {(name,): name for name in graph.nodes}


def members(groups: list[Names]) -> Names:
    return tuple(dict.fromkeys(name for group in groups for name in group))


def describe_set(names: Names) -> str:
    shown = ", ".join(names[:8]) or "nothing"
    return f"{shown} and {count(len(names) - 8, 'other')}" if names[8:] else shown
