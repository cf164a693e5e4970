"""Meaning and My question against `best`, at the app's default k, as Markdown tables.

python -m benchmarks.aims SHARED [groups] [questions] [speed]
"""

import random
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, islice
from pathlib import Path
from statistics import fmean, median

from benchmarks._grouped import grouped_graphs
from benchmarks._measuring import print_header, print_row
from benchmarks._synthetic import SHAPES
from benchmarks._synthetic import Recipe as Synthetic
from causal_core.formats.graph import read_graph
from causal_core.graph import Graph
from causal_core.inference.identification import check_set, smallest_adjustment_set
from causal_core.methods import Constraints, Recipe, with_roles
from causal_core.methods.cluster_overlap import rand_index
from causal_core.methods.search import warm_up
from causal_core.question import Question
from causal_core.similarity import name_similarity
from causal_core.summary import Summary
from causal_core.workspace.current_summary import chosen_k
from causal_core.workspace.document import Workspace

SEEDS = 3
MAX_ASKED_SIZE = 110
QUESTIONS_A_GRAPH = 2


def default_k(graph: Graph) -> int:
    return chosen_k(Workspace(graph=graph.replace(groups={})))


def agreement(graph: Graph, summary: Summary) -> float:
    """With the graph's groups, among the variables that have one."""
    members = graph.groups.items()
    return rand_index((title, summary.cluster_of(n)) for title, names in members for n in names)


def sources_below(summary: Summary) -> float:
    graph, heads = summary.graph, {target for _, target in summary.edges}
    return fmean(summary.cluster_of(n) in heads for n in graph.nodes if not graph.parents(n))


def groups(shared: Path) -> None:
    ways = ["best", "names", "groups"]
    measures = ["agreement", "sources below", "loss / best"]
    print_header("Meaning", ["graph", "k", *(f"{way}: {m}" for way in ways for m in measures)])
    for title, graphs in grouped_graphs(shared).items():
        rows = []
        for name, graph in graphs.items():
            k, bare = default_k(graph), graph.replace(groups={})
            best = Recipe(k=k).summarize(bare)
            recipes = [Recipe(k=k, aim="meaning", seed=seed) for seed in range(SEEDS)]
            row = []
            for runs in [best], *([r.summarize(g) for r in recipes] for g in (bare, graph)):
                row.append(fmean(agreement(graph, summary) for summary in runs))
                row.append(fmean(map(sources_below, runs)))
                row.append(fmean(summary.added_edges / best.added_edges for summary in runs))
            rows.append(row)
            print_row([name, k, *(f"{value:.2f}" for value in row)])
        print_row([f"**{title}**", "", *(f"{fmean(c):.3f}" for c in zip(*rows, strict=True))])


def studies(graph: Graph, rng: random.Random) -> Iterator[tuple[Graph, Question]]:
    """Questions that need adjustment, with a tenth latent and a bidirected edge for every ten."""
    bits, share = graph.bits, max(1, len(graph.nodes) // 10)
    for _ in range(300):
        treatment = rng.choice(graph.nodes)
        later = [
            n for n in bits.names_of(bits.descendants(bits.mask([treatment]))) if n != treatment
        ]
        if later:
            question = Question.of(treatment, rng.choice(later))
            others = [n for n in graph.nodes if n not in (treatment, *question.outcomes)]
            pairs = rng.sample(list(combinations(graph.nodes, 2)), share)
            marked = graph.replace(
                exposure=(), outcome=(), latent=rng.sample(others, share), bidirected=pairs
            )
            if smallest_adjustment_set(marked, question):
                yield marked, question


def ask(graph: Graph, question: Question, *, apart: bool) -> list[float]:
    rules = with_roles(Constraints(separate_latents=apart), graph, question)
    recipe = Recipe(k=default_k(graph), question=question, constraints=rules)
    best, meaning, mine = (
        replace(recipe, aim=aim).fold(graph).summary for aim in ("edges", "meaning", "question")
    )
    least = len(smallest_adjustment_set(graph, question) or ())
    row: list[float] = []
    for summary in (best, meaning, mine):
        names = smallest_adjustment_set(summary, question)
        answered = names is not None and check_set(graph, question, names).valid
        row += [answered, answered and len(names or ()) == least]
    at_k = [len(summary.clusters) <= len(best.clusters) for summary in (meaning, mine)]
    return [*row, *at_k, *(s.added_edges / max(best.added_edges, 1) for s in (meaning, mine))]


def question_graphs(shared: Path) -> dict[str, list[Graph]]:
    real = [read_graph(file) for file in sorted((shared / "graphs").glob("*.dot"))]
    grouped = [read_graph(file) for file in sorted((shared / "grouped").glob("*.json"))]
    return {
        "benchmark graphs": [graph for graph in real if len(graph.nodes) <= MAX_ASKED_SIZE],
        "with groups": grouped,
        "synthetic, held out": [
            Synthetic(shape, size, size * 7 // 4).graph()
            for shape in SHAPES
            for size in (20, 40, 80)
        ],
    }


def questions(shared: Path) -> None:
    aims = ["best", "Meaning", "My question"]
    columns = [f"{aim}: {what}" for aim in aims for what in ("any set", "a smallest")]
    columns += [f"{aim}: {what}" for what in ("at k", "loss / best") for aim in aims[1:]]
    print_header("Random questions", ["graphs", "latents", "questions", *columns])
    for title, graphs in question_graphs(shared).items():
        drawn = (studies(graph, random.Random(number)) for number, graph in enumerate(graphs))
        asked = [study for each in drawn for study in islice(each, QUESTIONS_A_GRAPH)]
        for apart in (False, True):
            rows = [ask(*study, apart=apart) for study in asked]
            means = (f"{fmean(column):.2f}" for column in zip(*rows, strict=True))
            print_row([title, "kept apart" if apart else "free", len(rows), *means])


def speed(shared: Path) -> None:
    aims = ("edges", "meaning", "question")
    print_header("CPU seconds for one fold", ["graph", "variables", *aims, "smallest k"])
    for name in ("insurance", "barley", "hepar2", "pathfinder", "andes", "munin"):
        graph, question = next(studies(read_graph(shared / f"graphs/{name}.dot"), random.Random(0)))
        rules = with_roles(Constraints(similarity=name_similarity(graph)), graph, question)
        recipe = Recipe(k=default_k(graph), question=question, constraints=rules)
        jobs: list[Callable[[Graph], object]] = [replace(recipe, aim=aim).fold for aim in aims]
        cells = []
        for job in (*jobs, replace(recipe, aim="meaning").smallest_k):
            times = []
            for _ in range(SEEDS if len(graph.nodes) <= MAX_ASKED_SIZE else 1):
                start = time.process_time()
                job(graph)
                times.append(time.process_time() - start)
            cells.append(f"{median(times):.2f}")
        print_row([name, len(graph.nodes), *cells])


if __name__ == "__main__":
    warm_up()
    for part in (groups, questions, speed):
        if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
            part(Path(sys.argv[1]))
