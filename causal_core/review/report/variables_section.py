"""Each variable's role in the question, and why it is adjusted for or not."""

from collections.abc import Iterator

from causal_core.bitgraph import closure
from causal_core.inference.identification import MaskedQuestion, masked
from causal_core.review.report.blocks import Block, Heading, Table, Text
from causal_core.review.report.facts import Facts

_UNRELATED = "Neither cause nor effect"


def variables_section(facts: Facts) -> Iterator[Block]:
    graph = facts.graph
    asked = masked(graph, facts.question) if facts.question else None
    roles = roles_in(asked) if asked else dict.fromkeys(graph.order, "")
    rows: list[list[str | Text]] = []
    for name, role in roles.items():
        described = f"{name} ({graph.descriptions[name]})" if name in graph.descriptions else name
        cluster = facts.summary.cluster_of(name)
        alone = len(facts.summary.clusters[cluster]) == 1
        rows.append(
            [
                Text(described, bold=name in (facts.adjusted or ())),
                role,
                "On its own" if alone else facts.top.names[cluster],
                "No"
                if name in facts.unmeasured
                else "Yes"
                if name in facts.measured
                else "Assumed",
                _why(facts, asked, name, role) if asked else "",
            ]
        )
    header = ["Variable", "Role", "Cluster", "Measured", "Adjusted for, and why"]
    widths = [19, 20, 21, 12, 28]
    kept = range(5) if asked else (0, 2, 3)
    assumed = {*graph.nodes} - facts.measured - facts.unmeasured
    yield Heading("Variables")
    yield Table(
        "The variables of the graph.",
        [header[column] for column in kept],
        [[row[column] for column in kept] for row in rows],
        [widths[column] for column in kept],
        "“Assumed”: not marked as unmeasured, nor checked against data." if assumed else "",
    )


def roles_in(asked: MaskedQuestion) -> dict[str, str]:
    """Every variable with the first role that fits it, in the order of the roles."""
    bits, treatment, outcome = asked.bits, asked.treatment, asked.outcome
    before, after = bits.ancestors(treatment), bits.descendants(treatment)
    around = closure(bits.parents, outcome, avoiding=treatment)
    fits = {
        "Exposure": treatment,
        "Outcome": outcome,
        "Mediator": after & around,
        "Common cause": before & around,
        "Cause of the exposure": before,
        "Cause of the outcome": around,
        "Effect of the outcome": bits.descendants(outcome),
        "Effect of the exposure": after,
        _UNRELATED: bits.everything,
    }
    roles: dict[str, str] = {}
    for role, mask in fits.items():
        roles |= {name: role for name in bits.names_of(mask) if name not in roles}
    return roles


def _why(facts: Facts, asked: MaskedQuestion, name: str, role: str) -> str:
    member = asked.bits.mask([name])
    if member & asked.selected:
        return "The sample is selected on it."
    if member & asked.ends or facts.adjusted is None:
        return ""
    chosen = asked.bits.mask(facts.adjusted)
    if member & chosen:
        rest = chosen & ~member | asked.selected
        if path := asked.back_door.open_path(asked.treatment, asked.outcome, rest):
            return f"Yes: it closes {path}."
        marked = "the graph marks it as adjusted" if name in facts.graph.adjusted else "by choice"
        return f"Yes: {marked}. The others close every biasing path without it."
    if member & asked.forbidden:
        harm = "hide part of the effect" if role == "Mediator" else "distort the effect"
        return f"No: that would {harm}."
    if not member & asked.hidden and not asked.accepts(chosen | member):
        return "No: that would open a biasing path."
    return "No: the set closes its paths." if role == "Common cause" else "No: not needed."
