"""Which recommendations of Tennant et al. (2021) and of STROBE's item 16 the report meets."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from typing import Literal

from causal_core.drawing import Scene, lay_out
from causal_core.review.report.blocks import Block, Heading, Shade, Table, Text
from causal_core.review.report.facts import Facts
from causal_core.review.report.review_section import outcomes_in_words
from causal_core.wording import count

Status = Literal["Met", "Not met", "To confirm"]
_SHADES: dict[Status, Shade] = {"Met": "good", "Not met": "bad", "To confirm": "warn"}
_FEWER = "Choose fewer clusters on the Summarize page."
_ESTIMATE = "On the Effects page, estimate it from your own data and press “Add to the report”."


@dataclass(frozen=True)
class _Judged:
    status: Status
    remark: str
    remedy: str = ""


_NO_QUESTION = _Judged(
    "Not met", "No question is stated.", "Choose a treatment and an outcome on the Effects page."
)


@dataclass(frozen=True)
class Recommendation:
    source: str
    advice: str
    status: Status
    remark: str
    remedy: str
    """What the authors can do. It is for the app, and not for the report's readers."""


def recommendations(facts: Facts) -> list[Recommendation]:
    stated = _Judged("Met", "The report opens with it.") if facts.question else _NO_QUESTION
    drawn = "as a figure and as text" if facts.graph_scene else "as text, being too large to print"
    judged: list[tuple[str, str, _Judged]] = [
        ("Tennant 1", "Say which effect is sought.", stated),
        ("Tennant 2", "Publish the graph.", _Judged("Met", f"The appendix has it {drawn}.")),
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
    return [Recommendation(source, advice, *astuple(verdict)) for source, advice, verdict in judged]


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
    return _Judged("To confirm", f"The graph has {drawn}.", "Is any missing?")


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
        return _Judged("Not met", "There is no figure.", _FEWER)
    if not flows_one_way(facts.summary_scene):
        return _Judged("Not met", "Some run against the rest in the summary.", "Move its clusters.")
    if facts.graph_scene and not flows_one_way(facts.graph_scene):
        remark = "They do in the summary, but not in the full graph."
        return _Judged("Not met", remark, "Tidy it on the Graph page.")
    return _Judged("Met", "They do, in each figure of the graph and its summary.")


def _absences(facts: Facts) -> _Judged:
    if not facts.claims and len(facts.summary.clusters) > 1:
        return _Judged("Not met", "The summary has too many clusters for a review.", _FEWER)
    which = "that the answer rests on" if facts.essentials else "of the summary"
    if any(facts.outcome(claim) != "accepted" for claim in facts.needed):
        remark = f"The claims {which}: {outcomes_in_words(facts, facts.needed)}."
        return _Judged("Not met", remark, "Review them, or edit the graph.")
    remark = f"The review accepted every claim {which}."
    if rejected := sum(facts.outcome(claim) == "rejected" for claim in facts.tallies):
        remark += f" It rejected {count(rejected, 'other')}, which the graph still makes."
        return _Judged("Not met", remark, "Edit the graph.")
    if others := [claim for claim in facts.claims if claim not in facts.needed]:
        remark += f" The other claims: {outcomes_in_words(facts, others)}."
    return _Judged("Met", remark)


def _implied_set(facts: Facts) -> _Judged:
    if facts.question is None:
        return _NO_QUESTION
    none = "The report says that no set of measured variables is valid."
    return _Judged("Met", none if facts.adjusted is None else "It stands in the first section.")


def _implied_estimate(facts: Facts) -> _Judged:
    if any(map(facts.is_main, facts.estimates)):
        return _Judged("Met", "It is the first estimate.")
    if facts.question and facts.adjusted is None:
        return _Judged("Not met", "No valid set is measured.", "Report the nearest, and say so.")
    if facts.sound_estimates:
        return _Judged("Not met", "No estimate adjusts for that set.", _ESTIMATE)
    return _no_estimate(facts)


def _no_estimate(facts: Facts) -> _Judged:
    if facts.estimates:
        remark = "The graph as it is now supports no estimate in this report."
    elif facts.top.estimand.from_data:
        remark = "The estimates from the study's data answer another question."
    elif facts.workspace.data.estimates:
        remark = "The only estimates are from simulated data."
    else:
        remark = "This report holds no estimate."
    return _Judged("Not met", remark, _ESTIMATE)


def uses_other_sets(facts: Facts) -> bool:
    return any(each.by_adjustment and not facts.is_main(each) for each in facts.estimates)


def _other_sets(facts: Facts) -> _Judged:
    if not uses_other_sets(facts):
        return _Judged("Met", "No estimate of this effect from the study's data uses another set.")
    if facts.workspace.review.set_reason:
        return _Judged("Met", "Those estimates stand apart, with the authors' reason.")
    return _Judged("Not met", "Those estimates stand apart, without a reason.", "Give it here.")


def _both(facts: Facts) -> _Judged:
    if any(each.unadjusted for each in facts.sound_estimates):
        reasons = any(map(facts.is_main, facts.estimates))
        where = ", and the table of variables gives the reasons" if reasons else ""
        return _Judged("Met", f"Both have 95% intervals{where}.")
    if facts.sound_estimates:
        return _Judged("Not met", "There is no unadjusted estimate.")
    return _no_estimate(facts)


def _cut_points(facts: Facts) -> _Judged:
    own = "Any cut point set in Dagfold stands below its estimate. " if facts.estimates else ""
    remark = f"{own}Those of categories that were already in the data are not recorded here."
    return _Judged("To confirm", remark, "Give them in your paper.")


def _absolute(facts: Facts) -> _Judged:
    if facts.sound_estimates:
        remedy = "State the period that they cover."
        return _Judged("Met", "The estimates are absolute differences.", remedy)
    return replace(_no_estimate(facts), remedy="")
