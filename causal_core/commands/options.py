"""Arguments that several commands share."""

from argparse import ArgumentParser, Namespace

from causal_core.commands.graph_file import add_graph as add_graph
from causal_core.commands.graph_file import load_graph as load_graph
from causal_core.commands.graph_file import read_file as read_file
from causal_core.commands.output import notice, show_progress
from causal_core.errors import InputError
from causal_core.formats.text import read_bytes
from causal_core.graph import Graph
from causal_core.methods import AIMS, METHODS, Constraints, Recipe
from causal_core.question import Question
from causal_core.similarity import SimilarityMatrix
from causal_core.summary import Summary


def add_text_or_json(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=("text", "json"), default="text")


def add_folding(parser: ArgumentParser, *, k_required: bool, method: bool = True) -> None:
    """k, the aim, the method and the constraints."""
    group = parser.add_argument_group("the summary")
    group.add_argument("-k", type=int, required=k_required, help="the number of clusters")
    group.add_argument(
        "--aim",
        choices=AIMS,
        default="edges",
        help="the fewest added edges (default), clusters that mean something, "
        "or a smallest adjustment set kept",
    )
    if method:
        group.add_argument("--method", choices=METHODS, default="best")
        group.add_argument("--premerge", action="store_true", help="the paper's low-cost merges")
    else:
        parser.set_defaults(method="best", premerge=False)
    group.add_argument("--seed", type=int, default=0, metavar="N")
    group.add_argument("--effort", type=int, default=1, metavar="N", help="search N times longer")
    group.add_argument("--similarity", metavar="FILE|names|llm", help="where scores come from")
    group.add_argument("--context", default="", metavar="TEXT", help="the field, for an LLM")
    group.add_argument("--threshold", type=float, metavar="T", help="least score inside a cluster")
    group.add_argument("--keep", action="append", default=[], metavar="NAME", help="keep it alone")
    for flag, purpose in (("together", "in one cluster"), ("apart", "in different clusters")):
        group.add_argument(
            f"--{flag}", action="append", nargs="+", default=[], metavar="NAME", help=purpose
        )
    group.add_argument("--separate-latents", action="store_true", help="latents only with latents")


def load_constraints(arguments: Namespace, graph: Graph) -> Constraints:
    if arguments.threshold is not None and arguments.similarity is None:
        raise InputError("--threshold needs scores. Add --similarity with a file, names or llm.")
    graph.require_dag()
    return Constraints(
        alone=arguments.keep,
        together=arguments.together,
        apart=arguments.apart,
        separate_latents=arguments.separate_latents,
        similarity=arguments.similarity and _load_similarity(arguments, graph),
        threshold=arguments.threshold,
    )


def load_recipe(arguments: Namespace, graph: Graph, question: Question | None = None) -> Recipe:
    return Recipe(
        k=arguments.k,
        aim=arguments.aim,
        question=question,
        method=arguments.method,
        seed=arguments.seed,
        constraints=load_constraints(arguments, graph),
        effort=arguments.effort,
        premerge=arguments.premerge,
    )


def load_summary(arguments: Namespace, graph: Graph, question: Question | None = None) -> Summary:
    return load_recipe(arguments, graph, question).summarize(graph, progress=show_progress)


def _load_similarity(arguments: Namespace, graph: Graph) -> SimilarityMatrix:
    source = arguments.similarity
    if source == "names":
        from causal_core.similarity import name_similarity, names_notice

        if fallback := names_notice():
            notice(fallback)
        return name_similarity(graph)
    if source == "llm":
        from causal_core.similarity.llm import llm_similarity

        return llm_similarity(graph, context=arguments.context, progress=show_progress)
    from causal_core.formats.similarity import import_similarity

    imported = import_similarity(read_bytes(source), graph)
    for note in imported.notes:
        notice(note)
    return imported.matrix
