"""The estimates that the user kept, and the results of other pages."""

from collections.abc import Iterator

from causal_core.inference.estimation import Interval
from causal_core.review.report.blocks import Block, Heading, Table, Text, aside, flag, paragraph
from causal_core.review.report.facts import Facts
from causal_core.review.report.question_section import in_full
from causal_core.workspace import KeptEstimate, basis_of


def estimates_section(facts: Facts) -> Iterator[Block]:
    kept = sorted(facts.workspace.data.estimates, key=lambda each: each.simulated)
    findings = facts.workspace.findings
    main = [each for each in kept if facts.is_main(each)]
    others = [each for each in kept if each not in main]
    yield Heading("Estimates")
    if not kept and not any(finding.kind == "effect" for finding in findings):
        yield paragraph("No estimate has been added to this report.")
    for estimate in main:
        yield from _estimate(facts, estimate)
    if others:
        yield Heading("Estimates with another set, method or question", 2)
        if reason := facts.workspace.review.set_reason:
            yield paragraph(f"The authors' reason for another set: {reason}")
    for estimate in others:
        yield from _estimate(facts, estimate)
    for finding in findings:
        yield Heading(finding.title, 2)
        if finding.basis != basis_of(facts.summary):
            yield flag("Out of date: this was computed for an earlier graph or other clusters.")
        yield paragraph(finding.sentence)
        if finding.rows:
            yield Table(finding.title, finding.columns, finding.rows)


def _estimate(facts: Facts, estimate: KeptEstimate) -> Iterator[Block]:
    def row(label: str, interval: Interval, adjusted: str) -> list[str | Text]:
        return [label, Text(interval.show(interval.estimate), bold=True), interval.span, adjusted]

    rows = [row("Unadjusted", estimate.unadjusted, "nothing")] if estimate.unadjusted else []
    label = f"Adjusted ({estimate.estimator})" if estimate.by_adjustment else estimate.estimator
    rows.append(row(label, estimate.adjusted, in_full(estimate.adjustment)))
    data = "simulated data" if estimate.simulated else estimate.data
    kind = "Direct effect" if estimate.question.direct else "Effect"
    if estimate.simulated:
        yield flag(
            "These numbers come from simulated data. They say nothing about the real effect."
        )
    if fault := facts.fault_in(estimate):
        yield flag(fault)
    elif estimate.graph != facts.graph.fingerprint:
        yield aside("The graph was edited after this estimate, and still supports its set.")
    yield Table(
        f"{kind} of {estimate.treatment} on {estimate.outcome} in {data}, from "
        f"{estimate.rows_used:,} of {estimate.rows_total:,} rows.",
        ["Analysis", estimate.scale.capitalize(), "95% interval", "Adjusted for"],
        rows,
        [24, 20, 20, 36],
        f"Compared: {estimate.contrast.rstrip('.')}.",
    )
    yield paragraph(estimate.sentence)
    yield from map(aside, estimate.notes)
    if not facts.is_main(estimate):
        yield aside(estimate.method)
