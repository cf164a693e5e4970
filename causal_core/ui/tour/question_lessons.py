"""The lessons on a causal question, on the heart example. Every answer in them is computed."""

from causal_core.drawing import graph_scene, path_links
from causal_core.inference.identification import check_set
from causal_core.methods import PART_NAMES, answer_in
from causal_core.question import Question
from causal_core.ui.tour.lesson import Lesson, picture_of
from causal_core.wording import listing
from causal_core.workspace import Workspace, example_workspace, fold, with_settings


def _study() -> tuple[Workspace, Question]:
    workspace = with_settings(example_workspace("heart"), aim="question")
    return workspace, Question(workspace.graph.exposure, workspace.graph.outcome)


def confounder() -> Lesson:
    workspace, question = _study()
    graph, (cause,), (effect,) = workspace.graph, question.treatments, question.outcomes
    path = check_set(graph, question, ()).path
    assert path is not None
    source = next(name for name in graph.order if name in path.nodes)
    shown = graph.subgraph({*path.nodes, *graph.children(cause)})
    return Lesson(
        f"How much does **{cause}** change the risk of **{effect}**? This is a small part of an "
        f"illustrative graph of {len(graph.nodes)} variables.\n\n"
        f"**{source}** affects both, so it is a **confounder**. Along the marked path the two "
        "would go together even if one did nothing to the other.\n\n"
        f"To close the path we **adjust** for it: we compare people who are alike in {source}.",
        {
            "One path that misleads": graph_scene(shown).marked(
                nodes={source: "focus"}, links=dict.fromkeys(path_links(path), "bad")
            )
        },
        {"bad": "Confounding path"},
    )


def adjustment_set() -> Lesson:
    workspace, question = _study()
    summary = fold(workspace).summary
    answer = answer_in(summary, question)
    assert answer is not None
    parts = {c[0]: PART_NAMES[part] for c, part in zip(summary.clusters, answer.parts, strict=True)}
    return Lesson(
        "The whole graph has many such paths. Folded into "
        f"{len(summary.clusters)} clusters, it shows them all at a glance.\n\n"
        f"Every one runs through a cluster marked “{PART_NAMES['adjust']}”. Together they are an "
        f"**adjustment set**: {listing(answer.adjustment)}.\n\n"
        "The **mediators** carry the effect itself, so we must not adjust for them.\n\n"
        "To trust this answer you need only check this picture's directions and missing arrows.",
        {"The summary for this question": picture_of(summary).marked(parts=parts)},
    )
