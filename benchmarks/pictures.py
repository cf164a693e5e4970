"""How long a summary takes to arrange, and how far one more cluster moves the others.

python -m benchmarks.pictures FILE...
"""

import argparse
import math
import time
from functools import partial
from pathlib import Path

from benchmarks._measuring import print_header, print_row
from causal_core import read_graph, summarize
from causal_core.drawing import (
    Arrangement,
    Folding,
    Scene,
    arrangement_of,
    lay_out,
    summary_scene,
    with_opened,
)
from causal_core.graph import Graph
from causal_core.similarity import name_clusters

K = 10


def scene_at(graph: Graph, k: int, saved: Arrangement | None = None) -> Scene:
    summary = summarize(graph, k, method="cagres")
    return summary_scene(summary, name_clusters(summary.clusters, graph=graph), arrangement=saved)


def arrangement(scene: Scene) -> Arrangement:
    assert isinstance(scene.origin, Folding)
    return arrangement_of(scene.origin) or Arrangement()


def milliseconds(scene: Scene, graph: Graph, *opened: tuple[str, ...]) -> int:
    """For both sizes, as a page needs them."""
    start = time.process_time()
    for size in (scene, scene.briefly()):
        lay_out(with_opened(size, opened, partial(name_clusters, graph=graph)))
    return round(1000 * (time.process_time() - start))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    columns = ["Graph", "First time", "Again", "Opening the largest cluster", "Unmoved at k = 11"]
    print_header(f"CPU milliseconds at k = {K}", columns)
    for file in parser.parse_args().files:
        graph = read_graph(file)
        scene = scene_at(graph, K)
        largest = max((node.holds for node in scene.nodes), key=len)
        times = [milliseconds(scene, graph, *opened) for opened in ((), (), (largest,))]
        before = {spot.members: (spot.x, spot.y) for spot in arrangement(scene).spots}
        after = arrangement(scene_at(graph, K + 1, arrangement(scene))).spots
        moves = [math.dist(before[s.members], (s.x, s.y)) for s in after if s.members in before]
        print_row([file.stem, *times, f"{moves.count(0)} of {len(moves)}"])


if __name__ == "__main__":
    main()
