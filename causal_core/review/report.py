"""The report: one HTML file that needs nothing else."""

import shlex
from datetime import UTC, datetime
from importlib.metadata import version

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from causal_core.drawing import (
    NoPictureError,
    Scene,
    canonical_scene,
    export_scene,
    graph_scene,
    saved_places,
    summary_scene,
)
from causal_core.folders import asset
from causal_core.formats.graph import write_graph
from causal_core.graph import Position
from causal_core.methods import Folded
from causal_core.review.claims import MAX_CLUSTERS, saving
from causal_core.review.levels import Level
from causal_core.review.verdicts import Standing, is_disputed, standing, verdict_in_words
from causal_core.summary import Summary
from causal_core.wording import count, listing
from causal_core.workspace import Workspace, basis_of, chosen_k, constraints_of

_PRINTABLE_NODES, _PRINTABLE_LINKS = 130, 400
_CLEAR_CANONICAL_EDGES = 90


def write_report(workspace: Workspace, folded: Folded) -> str:
    summary, graph = folded.summary, workspace.graph
    top = Level(workspace, summary)
    reviewable = len(summary.clusters) <= MAX_CLUSTERS
    verdicts = standing(top) if reviewable else Standing([], list(workspace.verdicts))
    claims = top.claims if reviewable else []
    judged = {claim for claim, _ in verdicts.judged}
    original = graph_scene(graph, summary=summary)
    clear = graph.edge_count + summary.added_edges <= _CLEAR_CANONICAL_EDGES
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(asset("report.html").read_text(encoding="utf-8"))
    return template.render(
        workspace=workspace,
        summary=summary,
        problem=folded.problem,
        made=f"{datetime.now(UTC):%d %B %Y} with Dagfold {version('dagfold')}",
        clusters=zip(top.names, summary.clusters, strict=True),
        summary_figure=_figure(summary_scene(summary, top.names)),
        graph_figure=_figure(
            original, saved_places(graph, original) if _printable(original) else None
        ),
        canonical_figure=clear and _figure(canonical_scene(summary)),
        saving=saving(summary, claims) if reviewable else "",
        verdicts=verdicts,
        open_claims=[claim for claim in claims if claim not in judged],
        basis=basis_of(summary),
        settings=_settings(workspace, summary),
        command=_command(workspace, summary),
        graph_text=write_graph(graph.replace(positions={}, descriptions={}), "dagitty"),
        count=count,
        in_words=verdict_in_words,
        is_disputed=is_disputed,
    )


def _printable(scene: Scene) -> bool:
    return len(scene.nodes) <= _PRINTABLE_NODES and len(scene.links) <= _PRINTABLE_LINKS


def _figure(scene: Scene, places: dict[str, Position] | None = None) -> Markup | None:
    try:
        drawn = export_scene(scene, "svg", places=places).decode() if _printable(scene) else None
    except NoPictureError:
        return None
    return None if drawn is None else Markup(drawn[drawn.index("<svg") :])


def _settings(workspace: Workspace, summary: Summary) -> dict[str, str]:
    settings, setup, rules = workspace.settings, workspace.similarity, constraints_of(workspace)
    methods = {"best": "Best (CaGreS, then refined)", "cagres": "CaGreS as published"}
    scores = {"names": "the variables' names"}.get(setup.source, setup.origin or setup.source)
    edited = f", with {count(len(setup.edits), 'score')} typed in" if setup.edits else ""
    return {
        "Method": "Clusters fixed by hand"
        if summary.method == "manual"
        else methods[settings.method],
        "Clusters asked for (k)": str(chosen_k(workspace)),
        "Seed": str(settings.seed),
        "Effort": str(settings.effort),
        "Low-cost pre-merges": "yes" if settings.premerge else "no",
        "Similarity from": scores + edited,
        "Similarity threshold": str(settings.threshold or "none"),
        "Kept alone": listing(rules.alone, most=len(rules.alone), empty="none"),
        "Kept together": "; ".join(map(", ".join, rules.together)) or "none",
        "Kept apart": "; ".join(map(", ".join, rules.apart)) or "none",
        "Latents only with latents": "yes" if settings.separate_latents else "no",
    }


def _command(workspace: Workspace, summary: Summary) -> str:
    """The command that gives these clusters from the graph's text, if the text is enough."""
    settings, setup, rules = workspace.settings, workspace.similarity, constraints_of(workspace)
    own_scores = setup.source != "names" or setup.edits or workspace.graph.descriptions
    if own_scores or summary.method == "manual" or len(summary.clusters) != chosen_k(workspace):
        return ""
    words = ["dagfold", "summarize", "graph.dagitty", "-k", str(chosen_k(workspace))]
    words += [
        "--method",
        settings.method,
        "--seed",
        str(settings.seed),
        "--effort",
        str(settings.effort),
    ]
    words += ["--similarity", "names"] * (rules.similarity is not None)
    words += ["--threshold", str(rules.threshold)] * (rules.threshold is not None)
    words += ["--premerge"] * settings.premerge + ["--separate-latents"] * settings.separate_latents
    words += [f"--keep={name}" for name in rules.alone]
    for flag, groups in (("--together", rules.together), ("--apart", rules.apart)):
        words += [word for group in groups for word in (flag, *group)]
    return shlex.join(words)
