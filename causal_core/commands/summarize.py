"""`dagfold summarize`."""

from argparse import ArgumentParser, Namespace
from dataclasses import dataclass, replace

from causal_core.commands import options, question_flags, targets
from causal_core.commands.output import emit, emit_json, show_progress
from causal_core.drawing import PICTURE_FORMATS, canonical_scene, summary_scene
from causal_core.errors import InputError
from causal_core.formats.graph import summary_to_json, write_membership
from causal_core.graph import Graph
from causal_core.methods import AIM_NAMES, PART_NAMES, Answer, Recipe, answer_in, group_splits
from causal_core.question import Question
from causal_core.similarity import name_clusters
from causal_core.summary import Summary
from causal_core.wording import count


@dataclass(frozen=True)
class _Result:
    summary: Summary
    recipe: Recipe
    names: tuple[str, ...]
    answer: Answer | None

    @property
    def parts(self) -> list[str]:
        """Each cluster's part in the answer. Only My question shows them."""
        shown = self.answer.parts if self.answer and self.recipe.aim == "question" else ()
        return [PART_NAMES[part] for part in shown]

    def fewest_found(self) -> int:
        other = self.recipe.for_fewest_edges().fold(self.summary.graph, progress=show_progress)
        return min(self.summary.added_edges, other.summary.added_edges)


def add_arguments(parser: ArgumentParser) -> None:
    options.add_graph(parser)
    options.add_folding(parser, k_required=True)
    question_flags.add(parser, unobserved=True)
    parser.add_argument(
        "--adjustment", nargs="*", metavar="NAME", help="your own set, for --aim question to keep"
    )
    targets.add_target(parser, "membership")
    parser.add_argument("--canonical", action="store_true", help="write the canonical DAG instead")


def run(arguments: Namespace) -> None:
    format = targets.chosen_format(arguments)
    if arguments.canonical and format == "membership":
        raise InputError("--canonical writes a graph, so it does not go with --format membership.")
    result = _fold(arguments, options.load_graph(arguments))
    summary, names = result.summary, result.names
    if format in PICTURE_FORMATS:
        parts = {
            cluster[0]: part for cluster, part in zip(summary.clusters, result.parts, strict=False)
        }
        folded = summary_scene(summary, names).marked(parts=parts)
        scene = canonical_scene(summary) if arguments.canonical else folded
        targets.emit_picture(arguments, scene, format)
    elif arguments.canonical:
        targets.emit_graph(arguments, summary.canonical(), format)
    elif format == "membership":
        emit(write_membership(summary, names=names), path=arguments.output)
    elif format == "text":
        emit(_text(result), path=arguments.output)
    elif format == "json" and summary.aim != "edges":
        emit_json(_record(result), path=arguments.output)
    else:
        targets.emit_summary(arguments, summary, format, names)


def _fold(arguments: Namespace, graph: Graph) -> _Result:
    asked = question_flags.is_asked(arguments)
    if arguments.adjustment is not None and arguments.aim != "question":
        raise InputError("--adjustment names the set to keep, so it needs --aim question.")
    if asked and arguments.aim == "edges":
        raise InputError("The fewest edges do not depend on a question. Add --aim question.")
    question = Question.marked_in(graph) if arguments.aim == "meaning" else None
    if asked or arguments.aim == "question":
        question = question_flags.load(arguments, graph)
    recipe = options.load_recipe(arguments, graph, question)
    recipe = replace(recipe, adjustment=arguments.adjustment)
    summary = recipe.summarize(graph, progress=show_progress)
    answer = answer_in(summary, question, recipe.adjustment) if question else None
    return _Result(summary, recipe, name_clusters(summary.clusters, graph=graph), answer)


def _record(result: _Result) -> dict[str, object]:
    summary, answer = result.summary, result.answer
    return summary_to_json(summary, names=result.names) | {
        "fewest_added_edges": result.fewest_found(),
        "adjustment": answer and answer.adjustment,
        "parts": answer and answer.parts,
        "split_groups": [vars(split) for split in group_splits(summary)],
    }


def _text(result: _Result) -> str:
    summary, members = result.summary, [", ".join(c) for c in result.summary.clusters]
    way, remark = summary.method, ", proven to be the fewest possible" if summary.optimal else ""
    notes = []
    if summary.aim != "edges":
        way, remark = AIM_NAMES[summary.aim], f"; the fewest found is {result.fewest_found():,}"
        for at, title in enumerate(result.parts or result.names):
            members[at] = f"{title}: {members[at]}" if title != members[at] else title
        notes = [split.sentence for split in group_splits(summary) if split.edges]
    if result.answer and result.recipe.question:
        notes.insert(0, f"{result.recipe.question.title}: {result.answer.sentence}")
    edges = [f"  {source + 1} -> {target + 1}" for source, target in summary.edges]
    edges += [f"  {one + 1} <-> {other + 1}" for one, other in summary.bidirected]
    lines = [
        f"{count(len(summary.graph.nodes), 'variable')} in "
        f"{count(len(summary.clusters), 'cluster')}, by {way}: "
        f"{count(summary.added_edges, 'added edge')}{remark}.",
        *notes,
        "",
        "Clusters",
        *(f"  {number}. {line}" for number, line in enumerate(members, start=1)),
        "",
        "Edges between clusters",
        *(edges or ["  none"]),
    ]
    return "\n".join(lines)
