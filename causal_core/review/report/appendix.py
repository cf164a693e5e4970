"""The full graph, and how to get the same clusters again."""

import shlex
from collections.abc import Iterator

from causal_core.drawing import canonical_scene
from causal_core.formats.graph import FORMATS
from causal_core.methods import Recipe, approach_name
from causal_core.question import Question
from causal_core.review.report.blocks import (
    Block,
    Code,
    Figure,
    Heading,
    Table,
    Text,
    aside,
    paragraph,
)
from causal_core.review.report.facts import Facts, printable
from causal_core.review.report.question_section import in_full
from causal_core.wording import count
from causal_core.workspace import chosen_k, recipe_of

MAX_CANONICAL_EDGES = 90


def appendix(facts: Facts) -> Iterator[Block]:
    graph, summary = facts.top.drawn.graph, facts.summary
    yield Heading("Appendix: the full graph")
    if facts.graph_scene:
        yield Figure(facts.graph_scene, "The full graph, coloured by cluster.")
    else:
        yield aside("The full graph is too large to print legibly. It follows as text.")
    proof = "No summary of this size under the same rules adds fewer." if summary.optimal else ""
    yield paragraph(
        "The summary has ",
        Text(count(summary.added_edges, "added edge"), bold=True),
        ": links that the graph does not have, but that the summary can no longer rule out. ",
        proof,
    )
    clear = summary.added_edges and graph.edge_count + summary.added_edges <= MAX_CANONICAL_EDGES
    if clear and (canonical := printable(canonical_scene(facts.top.drawn))):
        yield Figure(canonical, "The summary spelled out by variable. Added edges are dotted.")
    recipe = recipe_of(facts.workspace, chosen_k(facts.workspace))
    yield Heading("How to repeat this", 2)
    yield Table(
        "The settings of the summary.", ["Setting", "Value"], _settings(facts, recipe), [1, 2]
    )
    yield paragraph(
        "The workspace file, from the app's Graph page, holds all of this. Open it in the app, "
        "or give it to the command “dagfold report”."
    )
    if command := _command(facts, recipe):
        yield paragraph("Or save the graph below as graph.dagitty, and run:")
        yield Code("command", command)
    yield Heading("The graph as DAGitty text", 2)
    yield Code("graph", FORMATS["dagitty"].write(graph.replace(positions={}, descriptions={})))


def _settings(facts: Facts, recipe: Recipe) -> list[tuple[str, str]]:
    setup, rules = facts.workspace.similarity, recipe.constraints
    scores = {"names": "the variables' names"}.get(setup.source, setup.origin or setup.source)
    edited = f", with {count(len(setup.edits), 'score')} typed in" if setup.edits else ""
    method = approach_name(facts.summary.aim, facts.summary.method)
    settings = {
        "Method": "Found by a search, then held fixed" if facts.is_held else method,
        "Clusters asked for (k)": str(recipe.k),
        "Seed": str(recipe.seed),
        "Effort": str(recipe.effort),
        "Low-cost pre-merges": "yes" * recipe.premerge,
        "Similarity from": scores + edited,
        "Similarity threshold": str(rules.threshold or ""),
        "Kept alone": in_full(tuple(rules.alone)) if rules.alone else "",
        "Kept together": "; ".join(map(", ".join, rules.together)),
        "Kept apart": "; ".join(map(", ".join, rules.apart)),
        "Only with each other": "; ".join(map(", ".join, rules.exclusive)),
        "Unmeasured variables only with each other": "yes" * rules.separate_latents,
    }
    used = list(settings.items())[: 1 if facts.summary.method == "manual" else None]
    return [(name, value) for name, value in used if value]


def _command(facts: Facts, recipe: Recipe) -> str:
    """The command that gives these clusters from the graph's text, if the text is enough."""
    workspace, summary, rules = facts.workspace, facts.summary, recipe.constraints
    setup = workspace.similarity
    own_scores = setup.source != "names" or setup.edits or facts.graph.descriptions
    own_question = recipe.question != Question.marked_in(facts.graph) or workspace.adjustment
    if own_scores or rules.exclusive or (own_question and recipe.aim != "edges"):
        return ""
    if summary.method == "manual" or len(summary.clusters) != recipe.k:
        return ""
    words = ["dagfold", "summarize", "graph.dagitty", "-k", str(recipe.k)]
    for name in ("aim", "method", "seed", "effort"):
        words += [f"--{name}", str(getattr(recipe, name))]
    words += ["--similarity", "names"] * (rules.similarity is not None)
    words += ["--threshold", str(rules.threshold)] * (rules.threshold is not None)
    words += ["--premerge"] * recipe.premerge + ["--separate-latents"] * rules.separate_latents
    words += [f"--keep={name}" for name in rules.alone]
    for flag, groups in (("--together", rules.together), ("--apart", rules.apart)):
        words += [word for group in groups for word in (flag, *group)]
    return shlex.join(words)
