"""The three rules of do-calculus, each a separation test in a graph with edges cut."""

from collections.abc import Iterable
from dataclasses import dataclass

from causal_core.bitgraph import Path
from causal_core.errors import InputError
from causal_core.inference.identification.cluster_order import cut_note
from causal_core.inference.identification.masked_question import Model, Names, graph_of

RULES = {
    1: "Drop something seen",
    2: "Swap doing for seeing",
    3: "Drop something done",
}


@dataclass(frozen=True)
class RuleCheck:
    """The cut graph lacks the edges into `cut_into` and out of `cut_out_of`."""

    cut_into: Names
    cut_out_of: Names
    path: Path | None
    """A path left open in the cut graph, when the rule does not apply."""
    equation: str
    order_note: str = ""
    """A warning, if edges are cut at only a part of a cluster."""

    @property
    def applies(self) -> bool:
        return self.path is None


def check_rule(
    model: Model,
    rule: int,
    *,
    outcome: Iterable[str],
    changed: Iterable[str],
    intervened: Iterable[str] = (),
    given: Iterable[str] = (),
) -> RuleCheck:
    """In Pearl's letters the four sets are Y, Z, X and W. The equation is about everyone, so
    selected variables count only if they are listed in `given`.
    """
    if rule not in RULES:
        raise InputError(f"The rule must be 1, 2 or 3, not {rule}.")
    graph_of(model).require_dag()
    bits = model.bits
    y, z, x, w = sets = bits.disjoint_masks(outcome, changed, intervened, given)
    if not y or not z:
        raise InputError("Choose the outcome and what the rule should drop or swap.")
    into = x | (z & ~bits.cut(into=x).ancestors(w) if rule == 3 else 0)
    out_of = z if rule == 2 else 0
    path = bits.cut(into=into, out_of=out_of).open_path(y, z, x | w)
    text = equation(rule, *(", ".join(bits.names_of(mask)) for mask in sets))
    note = cut_note(model, x, z if rule > 1 else 0)
    return RuleCheck(bits.names_of(into), bits.names_of(out_of), path, text, note)


def equation(rule: int, outcome: str, changed: str, intervened: str, given: str) -> str:
    """What a rule allows, as plain text. An empty text stands for an empty set."""

    def side(term: str) -> str:
        conditions = ", ".join(filter(None, [intervened and f"do({intervened})", term, given]))
        return f"P({outcome} | {conditions})" if conditions else f"P({outcome})"

    left = changed if rule == 1 else f"do({changed})"
    return f"{side(left)} = {side(changed if rule == 2 else '')}"
