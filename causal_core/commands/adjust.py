"""`dagfold adjust`: what to adjust for, on the graph and on its summary."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import asdict

from causal_core.commands import options, question_flags
from causal_core.commands.output import emit, emit_json, notice, show_progress
from causal_core.inference.identification import (
    MAX_SETS,
    AdjustmentCheck,
    Advice,
    Model,
    advise,
    check_set,
    describe_optimal,
    suggest_split,
)
from causal_core.summary import Summary
from causal_core.wording import count


def add_arguments(parser: ArgumentParser) -> None:
    options.add_graph(parser)
    question_flags.add(parser, unobserved=True)
    parser.add_argument("--check", nargs="*", metavar="NAME", help="judge a set of your own")
    parser.add_argument(
        "--ignore-adjusted", action="store_true", help="sets need not hold the adjusted variables"
    )
    parser.add_argument("--most", type=int, default=MAX_SETS, metavar="N", help="sets to list")
    options.add_text_or_json(parser)
    options.add_folding(parser, k_required=False)


def heading(model: Model) -> str:
    if isinstance(model, Summary):
        return f"Summary of {count(len(model.clusters), 'cluster')}"
    return "Original graph"


def run(arguments: Namespace) -> None:
    graph = options.load_graph(arguments)
    question = question_flags.load(arguments, graph)
    summary = None if arguments.k is None else options.load_summary(arguments, graph, question)
    models: dict[str, Model] = {"original": graph} | ({"summary": summary} if summary else {})
    lines = [question.title]
    sets, details = {}, {}
    for side, model in models.items():
        advice = advise(
            model,
            question,
            including=() if arguments.ignore_adjusted else None,
            most=arguments.most,
            progress=show_progress,
        )
        check = None if arguments.check is None else check_set(model, question, arguments.check)
        lines += ["", heading(model), *(f"  {line}" for line in _describe(advice, check))]
        sets[side], details[side] = advice.minimal.sets, _details(advice, check)
        if arguments.format == "json" and advice.minimal.capped:
            notice(f"{heading(model)}: more sets exist than are listed. Raise --most to see them.")
    split = summary and suggest_split(summary, question)
    if arguments.format == "text":
        emit("\n".join(lines + ([f"  {split.sentence}"] if split else [])))
        return
    folding = {"clusters": summary.clusters, "split": split and split.parts} if summary else {}
    emit_json(question_flags.as_json(question) | sets | {"details": details} | folding)


def _describe(advice: Advice, check: AdjustmentCheck | None) -> Iterator[str]:
    yield advice.headline
    if any(advice.minimal.sets):
        yield f"{count(len(advice.minimal.sets), 'minimal adjustment set')}:"
        yield from (f"  {{{', '.join(names)}}}" for names in advice.minimal.sets)
    yield from advice.remarks
    if best := advice.optimal:
        yield describe_optimal(best.variables, guaranteed=best.guaranteed, most=len(best.variables))
    if check:
        yield f"Your set is {'valid' if check.valid else 'not valid'}. {check.verdict}"
    if note := advice.identification.order_note:
        yield note


def _details(advice: Advice, check: AdjustmentCheck | None) -> dict[str, object]:
    found, best = advice.identification, advice.optimal
    return {
        "route": found.route,
        "identifiable": found.identifiable,
        "explanation": " ".join([advice.headline, *advice.remarks, found.order_note]).strip(),
        "rests_on_order": bool(found.order_note),
        "capped": advice.minimal.capped,
        "optimal": best and {"variables": best.variables, "guaranteed": best.guaranteed},
        "front_door": found.variables if found.route == "front-door" else None,
        "instruments": [asdict(instrument) for instrument in found.instruments],
        "check": check and {"valid": check.valid, "explanation": check.sentence},
    }
