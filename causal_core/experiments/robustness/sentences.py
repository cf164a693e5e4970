"""What the robustness experiments tell users, as plain text."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from causal_core.experiments.edge_edits import EdgeEdit
from causal_core.question import Question
from causal_core.wording import chain, count, listing

Both = tuple[float, float]
"""A figure of the flawed graph, and that of its summary."""

STATUS_WORDS = {
    "opposite": "an arrow runs the other way in the second version",
    "only second": "only the second version has this link",
    "only first": "the second version lacks this link",
    "details": "both link these clusters, by different edges",
    "inside": "they differ inside this cluster",
}
NOT_COMPARED = "not compared: only one version has this variable"


def scan(counts: Mapping[str, Counter[Any]]) -> str:
    parts = [
        f"{tally['absorbed']:,} of {count(possible, kind[:-1])}"
        for kind, tally in list(counts.items())[:3]
        if (possible := tally.total() - tally["cyclic"])
    ]
    if not parts:
        return "A graph of one variable has no edge that could be wrong."
    breaking = sum(tally["breaks"] for tally in counts.values())
    ending = f"{format(breaking, ',') if breaking else 'none'} would break the grouping"
    return f"Of the possible single edits, the summary absorbs {listing(parts)}; {ending}."


def claim(correction: EdgeEdit) -> str:
    source, target = correction.edge
    if correction.bidirected:
        return f"{source} and {target} have no unmeasured common cause"
    if correction.action == "add":
        return f"{source} has no direct effect on {target}"
    return f"{source} causes {target}, not the other way round"


def risks(question: Question, possible: int, harmful: Mapping[str, int], *, one_set: bool) -> str:
    if "original" not in harmful:
        return no_set(question)
    original, summary = harmful["original"], harmful.get("summary")
    whose = "the" if one_set else "the original graph's"
    opening = (
        f"Of {count(possible, 'possible single mistake')}, {original:,} would invalidate "
        f"{whose} adjustment set for the {question.phrase}"
    )
    if one_set:
        return f"{opening}."
    if summary is None:
        return f"{opening}; the summary offers no valid set."
    verdict = "safer" if summary < original else "no safer" if summary == original else "riskier"
    return f"{opening} and {summary:,} the summary's, so the summary's is {verdict}."


def no_set(question: Question) -> str:
    return f"No adjustment set gives the {question.phrase}, even if the graph is right."


def invalid_set(names: Iterable[str], reason: str) -> str:
    return (
        f"Adjusting for {listing(names)} is not valid even if the graph is right. {reason} "
        "Choose another set."
    )


def impossible_edits(cycle: Sequence[str]) -> str:
    return f"Not a possible graph: it would have the cycle {chain(cycle, arrow='→')}."


def breaking_edits(cycle: Sequence[str]) -> str:
    return f"Breaks the grouping: the clusters would form the cycle {chain(cycle, arrow='→')}."


def absorbed_edits(edits: int) -> str:
    return f"Absorbed: after {count(edits, 'edit')} the summary is unchanged."


def visible_edits(*, gained: int, lost: int, total: int, exposed: int, edits: int) -> str:
    changes = (f"{v} {count(n, 'edge')}" for v, n in (("gains", gained), ("loses", lost)) if n)
    share = f", which exposes {exposed:,} of the {count(edits, 'edit')}" if edits > 1 else ""
    return f"Visible: the summary {' and '.join(changes)} and now has {total:,}{share}."


def afresh(verdict: str, moved: int, agreement: float, reruns: Sequence[float]) -> str:
    if verdict == "same":
        return "Summarized afresh, the edited graph gives the same clusters."
    opening = (
        f"Summarized afresh, the edited graph has {count(moved, 'variable')} in another cluster"
    )
    if verdict == "tie":
        return f"{opening}. The edits do not force this: the old clusters add no more edges."
    figures = f"agreement {agreement:.2f}; between reruns as low as {min(reruns):.2f}"
    if verdict == "noise":
        return f"{opening}. Chance alone moves as much in a rerun without edits ({figures})."
    return f"{opening}. That is more than chance moves in a rerun without edits ({figures})."


def validity(
    verdict: str, rates: Sequence[float], question: Question | None, valid: Both, gap: Both
) -> str:
    """`gap` is the 95% interval of the summary's lead."""
    opening = {"better": "did better", "worse": "did worse"}.get(verdict) or (
        "did not clearly do better" if valid[1] > valid[0] else "did no better"
    )
    span = " to ".join(dict.fromkeys(f"{rate * 100:g}%" for rate in (min(rates), max(rates))))
    asked = f" for the {question.phrase}" if question else ""
    return (
        f"The summary {opening}: with {span} of edges wrong, its adjustment set{asked} was valid "
        f"in {valid[1]:.0%} of cases, against {valid[0]:.0%} for the flawed graph (95% interval "
        f"of the difference: {gap[0] * 100:+z.0f} to {gap[1] * 100:+z.0f} points)."
    )


def nothing_to_adjust(stability_sentence: str) -> str:
    return f"The graph has no effect to find by adjustment. {stability_sentence}"


def stability(rate: float, flawed: float, reruns: float, *, clear: bool) -> str:
    return (
        f"With {rate * 100:g}% of edges wrong, the clusters changed "
        f"{'more' if clear else 'not clearly more'} than by chance alone (agreement {flawed:.2f}, "
        f"against {reruns:.2f} without errors)."
    )


def bias(verdict: str, sizes: Both | None) -> str:
    if sizes is None:
        return "Too few trials gave an adjustment set on both sides to compare the bias."
    size = {"better": "smaller", "worse": "larger", "no better": "not clearly different"}
    return (
        f"On simulated data the bias was {size[verdict]} with the summary's set: "
        f"{sizes[1]:.3f} against {sizes[0]:.3f} standard deviations."
    )


def silence(shares: Both) -> str:
    return (
        f"The flawed graph offered no adjustment set in {shares[0]:.0%} of cases and its "
        f"summary in {shares[1]:.0%}. Those count as not valid, and have no bias."
    )


def eased_runs(eased: int, runs: int, method: str) -> str:
    return (
        f"In {eased:,} of {count(runs, 'run')} {method} could not meet k under all the rules, so "
        "its nearest summary was used."
    )


def versions(*, shared: int, agreed: int, differing: int, visible: int) -> str:
    among = count(shared, "shared variable")
    if not differing:
        return f"The two versions have the same edges among their {among}."
    opening = (
        f"Among {among}, the versions join {count(agreed, 'pair')} alike and differ on "
        f"{differing:,}"
    )
    if visible:
        return f"{opening}; the summary shows this at {count(visible, 'pair')} of clusters."
    return f"{opening}, but they give the same summary."


def detour(version: str, through: Iterable[str]) -> str:
    return f"The {version} version joins them through {listing(through, most=2)}."


def second_has_cycle(cycle: Sequence[str]) -> str:
    return f"The second version has the cycle {chain(cycle, arrow='→')}."


def second_has_undirected(edges: int) -> str:
    return (
        f"The second version has {count(edges, 'edge')} without a direction. Such an edge differs "
        "from an arrow, but does not contradict a summary edge."
    )


def case_before_edits(*, edges: int, added: int, absorbed: int, deletions: int) -> str:
    return (
        f"Before the edits the summary has {count(edges, 'edge')} and "
        f"{count(added, 'added edge')}, and it absorbs the deletion of {absorbed:,} of the "
        f"graph's {count(deletions, 'edge')}."
    )
