"""The report as one HTML file, with no script and no outside file."""

from jinja2 import Environment, StrictUndefined

from causal_core.drawing import svg_figure
from causal_core.folders import asset
from causal_core.review.report.blocks import SHADES
from causal_core.review.report.contents import contents
from causal_core.review.report.facts import Facts


def write_html(facts: Facts) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(asset("report.html").read_text(encoding="utf-8"))
    blocks = [(type(block).__name__, block) for block in contents(facts)]
    return template.render(
        title=facts.workspace.title, blocks=blocks, svg=svg_figure, shades=SHADES
    )
