"""The tour's lessons, on the paper's five-variable graph. Every figure in them is computed."""

from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from causal_core.drawing import Scene, Tone, canonical_scene, graph_scene, path_links, summary_scene
from causal_core.inference.identification import in_words, lost_independences
from causal_core.methods import try_merge
from causal_core.methods.problem import PathRefusal
from causal_core.similarity import name_clusters
from causal_core.summary import Summary, unfolded
from causal_core.wording import chain, count
from causal_core.workspace import example_workspace


@dataclass(frozen=True)
class Lesson:
    title: str
    text: str
    """Markdown."""
    pictures: dict[str, Scene]
    legend: dict[Tone, str] = field(default_factory=dict)


@cache
def lessons() -> tuple[Lesson, ...]:
    graph = example_workspace("teaching").graph
    start, plain = unfolded(graph), graph_scene(graph)
    siblings, unlike, triple = (
        Summary(graph, map(list, clusters.split()))
        for clusters in ("A BC D E", "A C BD E", "ABC D E")
    )
    refusal = try_merge(start, start.cluster_of("A"), start.cluster_of("D"))
    assert isinstance(refusal, PathRefusal)
    detour = [cluster[0] for cluster in refusal.path]
    lost = next(lost_independences(siblings))
    opened = siblings.open_path(lost.first, lost.second, given=lost.given)
    assert opened is not None
    added: dict[Tone, str] = {"added": "Added edge"}

    def picture(summary: Summary) -> Scene:
        return summary_scene(summary, name_clusters(summary.clusters))

    return (
        Lesson(
            "A causal graph",
            "Each arrow says that one variable directly causes another. "
            "Each **missing** arrow says "
            "that it does not, which is the stronger claim.\n\nFive "
            "variables make 10 pairs to check. "
            "Fifty make 1,225, and nobody checks those. So we fold the graph.",
            {"The graph": plain},
        ),
        Lesson(
            "A merge",
            "B and C have the same cause and the same effect, so we put them in one **cluster**. "
            "The "
            "cluster takes over their arrows.\n\nThe result is a **summary**: smaller, and still a "
            "causal graph.",
            {
                "Before": plain.marked(nodes={"B": "focus", "C": "focus"}),
                "After": picture(siblings),
            },
        ),
        Lesson(
            "What a merge costs",
            "A cluster does not show what goes on inside it, so we must allow that B causes C. "
            "That is "
            f"**{count(siblings.added_edges, 'added edge')}**.\n\nMerging "
            "B and D instead would add "
            f"{unlike.added_edges}: D would seem to share B's cause, and B to share D's cause and "
            "effect.\n\n**CaGreS**, the paper's method, always takes the cheapest merge.",
            {
                "Merging B and C": canonical_scene(siblings),
                "Merging B and D": canonical_scene(unlike),
            },
            added,
        ),
        Lesson(
            "A forbidden merge",
            f"A and D may not merge, because of the path {chain(detour, arrow='→')}. "
            "Their cluster would "
            f"cause {detour[1]}, and {detour[1]} would cause the cluster: "
            "a **cycle**.\n\nTwo clusters may "
            "merge only if no path of two or more arrows leads from one to the other.",
            {
                "The path that forbids it": plain.marked(
                    nodes={"A": "focus", "D": "focus"},
                    links={(*edge, "directed"): "bad" for edge in pairwise(detour)},
                )
            },
        ),
        Lesson(
            "The canonical DAG",
            "Here A, B and C form one cluster. Spell the summary out again, "
            "with every arrow that it "
            "cannot rule out, and you get its **canonical DAG** (DAG: a graph of arrows with no "
            f"cycle).\n\nIt has all the original arrows and {triple.added_edges} more. "
            "Extra arrows only "
            "make a graph more cautious, "
            "so whatever the summary lets you conclude also holds in the "
            "original.",
            {"The summary": picture(triple), "Its canonical DAG": canonical_scene(triple)},
            added,
        ),
        Lesson(
            "A lost independence",
            f"The original says: **{in_words(lost)}** Among cases with the same {lost.given[0]}, "
            "knowing "
            "one tells you nothing about the other.\n\nOnce B and C are merged, "
            "the summary can no longer "
            "say that. This is the real price of an added edge.\n\nIt still says: "
            f"**{in_words(siblings.basis()[0])}**",
            {
                "Original: no link": plain.marked(nodes={"B": "focus", "C": "focus"}),
                "Summary: perhaps a link": canonical_scene(siblings).marked(
                    links=dict.fromkeys(path_links(opened), "bad")
                ),
            },
        ),
    )
