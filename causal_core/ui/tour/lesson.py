"""One step of the tour."""

from dataclasses import dataclass, field

from causal_core.drawing import Scene, Tone, summary_scene
from causal_core.similarity import name_clusters
from causal_core.summary import Summary


@dataclass(frozen=True)
class Lesson:
    text: str
    """Markdown."""
    pictures: dict[str, Scene]
    legend: dict[Tone, str] = field(default_factory=dict)


def picture_of(summary: Summary) -> Scene:
    return summary_scene(summary, name_clusters(summary.clusters, graph=summary.graph))
