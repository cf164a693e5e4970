"""Which recommendations of Tennant et al. (2021) and of STROBE's item 16 the report meets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from causal_core.drawing import Scene, lay_out
from causal_core.review.report.blocks import Block, Heading, Shade, Table, Text
from causal_core.review.report.facts import Facts
from causal_core.review.report.review_section import outcomes_in_words
from causal_core.wording import count

Status = Literal["Met", "Not met", "To confirm"]
_Judged = tuple[Status, str]
_SHADES: dict[Status, Shade] = {"Met": "good", "Not met": "bad", "To confirm": "warn"}
_KEEP = "On the Effects page, estimate it from your own data and press “Add to the report”."
_NO_QUESTION: _Judged = "Not met", "Choose a treatment and an outcome on the Effects page."


@dataclass(frozen=True)
class Recommendation:
    source: str
    advice: str
    status: Status
    remark: str


def recommendations(facts: Facts) -> list[Recommendation]:
    stated: _Judged = ("Met", "The report opens with it.") if facts.question else _NO_QUESTION
    drawn = "as a figure and as text" if facts.graph_scene else "as text, being too large to print"
    judged: list[tuple[str, str, _Judged]] = [
        ("Tennant 1", "Say which effect is sought.", stated),
        ("Tennant 2", "Publish the graph.", ("Met", f"The appendix has it {drawn}.")),
        ("Tennant 3", "Draw all that matters, measured or not.", _unmeasured(facts)),
        ("Tennant 4", "Let all arrows run one way.", _flow(facts)),
        ("Tennant 5", "Leave an arrow out only with good reason.", _absences(facts)),
        ("Tennant 6", "Name the adjustment set that the graph implies.", _implied_set(facts)),
        ("Tennant 7", "Give the estimate from the implied set.", _implied_estimate(facts)),
        ("Tennant 8", "Explain any other set, and report it apart.", _other_sets(facts)),
        (
            "STROBE 16a",
            "Give crude and adjusted estimates, with intervals and reasons.",
            _both(facts),
        ),
        ("STROBE 16b", "Give the cut points of any categories.", _cut_points(facts)),
        ("STROBE 16c", "Give absolute as well as relative effects.", _absolute(facts)),
    ]
    return [Recommendation(source, advice, *verdict) for source, advice, verdict in judged]


def shortfall(judged: Sequence[Recommendation]) -> str:
    unmet, open = (sum(r.status == status for r in judged) for status in ("Not met", "To confirm"))
    return (
        f"Of {len(judged)} reporting recommendations, {unmet or 'none'} "
        f"{'are' if unmet > 1 else 'is'} unmet, and {open} only the authors can confirm."
    )


def recommendations_section(judged: Sequence[Recommendation]) -> Iterator[Block]:
    yield Heading("Reporting recommendations")
    yield Table(
        shortfall(judged),
        ["Source", "Recommendation", "Status", "Remark"],
        [[r.source, r.advice, Text(r.status, shade=_SHADES[r.status]), r.remark] for r in judged],
        [14, 29, 13, 44],
        "Paraphrased from Tennant et al. (2021), International Journal of Epidemiology, "
        "doi:10.1093/ije/dyaa213, and from item 16 of the STROBE statement.",
    )


def _unmeasured(facts: Facts) -> _Judged:
    drawn = (
        count(len(facts.unmeasured), "unmeasured variable")
        if facts.unmeasured
        else "no unmeasured variable"
    )
    if facts.graph.bidirected:
        drawn += f" and {count(len(facts.graph.bidirected), 'hidden common cause')}"
    return "To confirm", f"The graph has {drawn}. Is any missing?"


def flows_one_way(scene: Scene) -> bool:
    layout = lay_out(scene)
    places = layout.places if layout else {}
    arrows = [link for link in scene.links if link.kind == "directed"]
    return any(
        all(sign * (places[a.target][axis] - places[a.source][axis]) > 0 for a in arrows)
        for axis in (0, 1)
        for sign in (1, -1)
    )


def _flow(facts: Facts) -> _Judged:
    if facts.summary_scene is None:
        return "Not met", "There is no figure. Choose fewer clusters on the Summarize page."
    if not flows_one_way(facts.summary_scene):
        return "Not met", "Some run against the rest in the summary. Move its clusters."
    if facts.graph_scene and not flows_one_way(facts.graph_scene):
        return (
            "Not met",
            "They do in the summary, but not in the full graph. Tidy it on the Graph page.",
        )
    return "Met", "They do, in each figure of the graph and its summary."


def _absences(facts: Facts) -> _Judged:
    if not facts.claims and len(facts.summary.clusters) > 1:
        return "Not met", "The summary has too many clusters for a review."
    which = "that the answer rests on" if facts.essentials else "of the summary"
    if all(facts.outcome(claim) == "accepted" for claim in facts.needed):
        return "Met", f"The review accepted every claim {which}, missing arrows included."
    return "Not met", f"Review the claims {which}: {outcomes_in_words(facts, facts.needed)}."


def _implied_set(facts: Facts) -> _Judged:
    if facts.question is None:
        return _NO_QUESTION
    none = "The report says that no set of measured variables is valid."
    return "Met", none if facts.adjusted is None else "It stands below the first figure."


def _implied_estimate(facts: Facts) -> _Judged:
    if any(map(facts.is_main, facts.estimates)):
        return "Met", "It is the first estimate."
    if any(each.by_adjustment and not facts.fault_in(each) for each in facts.estimates):
        return "Met", "An estimate uses another set that is valid in the graph."
    if facts.question and facts.adjusted is None:
        return "Not met", "No valid set is measured. Report the nearest one, and say so."
    return "Not met", _lacking(facts)


def _lacking(facts: Facts) -> str:
    kept = facts.workspace.data.estimates
    simulated = kept and all(estimate.simulated for estimate in kept)
    return f"The only estimates are from simulated data. {_KEEP}" if simulated else _KEEP


def uses_other_sets(facts: Facts) -> bool:
    return any(each.by_adjustment and not facts.is_main(each) for each in facts.estimates)


def _other_sets(facts: Facts) -> _Judged:
    if not uses_other_sets(facts):
        return "Met", "This report holds no estimate from another set."
    if facts.workspace.review.set_reason:
        return "Met", "Those estimates stand apart, with the authors' reason."
    return "Not met", "Those estimates stand apart. Give the reason on the Review page."


def _both(facts: Facts) -> _Judged:
    if any(each.unadjusted and not facts.fault_in(each) for each in facts.estimates):
        return "Met", "Both have 95% intervals, and the table of variables gives the reasons."
    return "Not met", _lacking(facts)


def _cut_points(facts: Facts) -> _Judged:
    own = "A cut point set in Dagfold stands below its estimate. " if facts.estimates else ""
    return "To confirm", f"{own}Give those of any categories that were already in the data."


def _absolute(facts: Facts) -> _Judged:
    if facts.estimates:
        return "Met", "The estimates are absolute differences. State the period that they cover."
    return "Not met", "There is no estimate from the study's data yet."
