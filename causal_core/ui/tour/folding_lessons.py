"""The lessons on folding, on the paper's graphs. Every figure in them is computed."""

from itertools import pairwise

from causal_core.drawing import Scene, canonical_scene, graph_scene, path_links
from causal_core.experiments.comparison import about_sketch, ssumm
from causal_core.inference.identification import in_words, lost_independences
from causal_core.methods import Recipe, try_merge
from causal_core.methods.problem import PathRefusal
from causal_core.summary import Summary
from causal_core.ui.compare import sketch
from causal_core.ui.tour.lesson import Lesson, picture_of
from causal_core.wording import chain, count
from causal_core.workspace import example_workspace


def _folded(clusters: str) -> Summary:
    return Summary(example_workspace("teaching").graph, map(list, clusters.split()))


def _plain(focus: str = "") -> Scene:
    return graph_scene(example_workspace("teaching").graph).marked(
        nodes=dict.fromkeys(focus, "focus")
    )


def causal_graph() -> Lesson:
    return Lesson(
        "Each arrow says that one variable directly causes another. Each **missing** arrow says "
        "that it does not, which is the stronger claim.\n\n"
        "Five variables make 10 pairs to check. Fifty make 1,225, and nobody checks those. "
        "So we fold the graph.",
        {"The graph": _plain()},
    )


def merge() -> Lesson:
    return Lesson(
        "B and C have the same cause and the same effect, so we put them in one **cluster**. "
        "The cluster takes over their arrows.\n\n"
        "The result is a **summary**: smaller, and still a causal graph.",
        {"Before": _plain("BC"), "After": picture_of(_folded("A BC D E"))},
    )


def cost() -> Lesson:
    siblings, unlike = _folded("A BC D E"), _folded("A C BD E")
    return Lesson(
        "A cluster does not show what goes on inside it, so we must allow that B causes C. "
        f"That is **{count(siblings.added_edges, 'added edge')}**.\n\n"
        f"Merging B and D instead would add {unlike.added_edges}: D would seem to share B's "
        "cause, and B to share D's cause and effect.\n\n"
        "The graph with all its added edges is called the **canonical DAG**. Extra arrows only "
        "make a graph more cautious, so whatever the summary lets you conclude also holds in the "
        "original.",
        {"Merging B and C": canonical_scene(siblings), "Merging B and D": canonical_scene(unlike)},
        {"added": "Added edge"},
    )


def lost_independence() -> Lesson:
    siblings = _folded("A BC D E")
    lost = next(lost_independences(siblings))
    opened = siblings.open_path(lost.first, lost.second, given=lost.given)
    assert opened is not None
    return Lesson(
        f"The original says: **{in_words(lost)}** Among cases with the same {lost.given[0]}, "
        "knowing one tells you nothing about the other.\n\n"
        "Once B and C are merged, the summary can no longer say that. This is the real price of "
        f"an added edge.\n\nIt still says: **{in_words(siblings.basis()[0])}**",
        {
            "Original: no link": _plain("BC"),
            "Summary: perhaps a link": canonical_scene(siblings).marked(
                links=dict.fromkeys(path_links(opened), "bad")
            ),
        },
    )


def forbidden_merge() -> Lesson:
    start = _folded("A B C D E")
    refusal = try_merge(start, start.cluster_of("A"), start.cluster_of("D"))
    assert isinstance(refusal, PathRefusal)
    detour = [cluster[0] for cluster in refusal.path]
    return Lesson(
        f"A and D may not merge, because of the path {chain(detour, arrow='→')}. Their cluster "
        f"would cause {detour[1]}, and {detour[1]} would cause the cluster: a **cycle**.\n\n"
        "Two clusters may merge only if no path of two or more arrows leads from one to the other.",
        {
            "The path that forbids it": _plain("AD").marked(
                links={(*edge, "directed"): "bad" for edge in pairwise(detour)}
            )
        },
    )


def careless_folding() -> Lesson:
    graph = example_workspace("redshift").graph
    found = ssumm(graph)
    careful = Recipe(k=len(found.clusters), method="cagres").summarize(graph)
    return Lesson(
        f"Both pictures fold the same graph of {len(graph.nodes)} variables, about what makes a "
        f"database slow.\n\n{about_sketch(found)}\n\n"
        "**CaGreS**, the method that Dagfold builds on, takes the cheapest allowed merge again and "
        "again. It never makes a cycle and never drops an edge.",
        {"SSumM": sketch.sketch_scene(found).briefly(), "CaGreS": picture_of(careful).briefly()},
        sketch.LEGEND,
    )
