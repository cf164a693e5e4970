"""The report's sections, in order."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime
from importlib.metadata import version

from causal_core.review.report.appendix import appendix
from causal_core.review.report.blocks import Block, Figure, Table, aside
from causal_core.review.report.checklist import (
    recommendations,
    recommendations_section,
    shortfall,
)
from causal_core.review.report.estimates_section import estimates_section
from causal_core.review.report.facts import Facts
from causal_core.review.report.methods_section import methods_section
from causal_core.review.report.question_section import question_section
from causal_core.review.report.review_section import review_section
from causal_core.review.report.variables_section import variables_section


def contents(facts: Facts) -> list[Block]:
    judged = recommendations(facts)
    made = f"Made on {datetime.now(UTC):%d %B %Y} with Dagfold {version('dagfold')}."
    blocks = [
        aside(f"A causal graph and its review. {made} {shortfall(judged)}"),
        *question_section(facts),
        *variables_section(facts),
        *estimates_section(facts),
        *review_section(facts),
        *methods_section(facts),
        *recommendations_section(judged),
        *appendix(facts),
    ]
    numbers: Counter[str] = Counter()
    for index, block in enumerate(blocks):
        if isinstance(block, Table | Figure):
            kind = "Table" if isinstance(block, Table) else "Figure"
            numbers[kind] += 1
            blocks[index] = replace(block, caption=f"{kind} {numbers[kind]}. {block.caption}")
    return blocks
