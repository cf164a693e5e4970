"""SSumM's result, with its cycles and dropped edges marked."""

from causal_core.drawing import LinkKey, Scene, Tone, cluster_node, graph_links
from causal_core.experiments.comparison import Sketch
from causal_core.similarity import name_clusters

LEGEND: dict[Tone, str] = {"bad": "On a cycle", "absent": "Dropped"}


def sketch_scene(sketch: Sketch) -> Scene:
    folded, names = sketch.folded, name_clusters(sketch.clusters, graph=sketch.graph)
    bits = folded.bits
    marks: dict[LinkKey, Tone] = {
        (source, target, "directed"): "bad"
        for source, target in folded.edges
        if bits.descendants(bits.mask([target])) & bits.mask([source])
    }
    marks |= {(*edge, "directed"): "absent" for edge in sketch.between(sketch.dropped_edges)}
    marks |= {(*edge, "bidirected"): "absent" for edge in sketch.between(sketch.dropped_bidirected)}
    nodes = (
        cluster_node(sketch.graph, cluster, name, "")
        for cluster, name in zip(sketch.clusters, names, strict=True)
    )
    return Scene(tuple(nodes), graph_links(folded)).marked(links=marks)
