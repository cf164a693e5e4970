"""The panel, the rule for consensus, and the agreement on each claim."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from causal_core.review import sentences
from causal_core.review.claims import MAX_CLUSTERS, Claim
from causal_core.review.consensus import Outcome, Tally, last_round
from causal_core.review.objections import is_met
from causal_core.review.report.blocks import Block, Heading, Shade, Table, Text, aside, paragraph
from causal_core.review.report.facts import Facts
from causal_core.review.verdicts import by_statement
from causal_core.wording import count, listing
from causal_core.workspace import Verdict

MAX_GRID_COLUMNS = 10
_SHADES: dict[Outcome, Shade] = {"accepted": "good", "rejected": "bad", "unsettled": "warn"}
_TOLD: dict[Outcome, str] = {
    "accepted": "accepted",
    "unchecked": "not checked",
    "unsettled": "without consensus",
    "rejected": "rejected",
}
"""From the best outcome to the worst."""
_STAR = "A star marks the claims that the answer rests on."
_SIGNS = {"edge": "→", "no edge": "–", "hidden cause": "↔", "inside": "in"}


def outcomes_in_words(facts: Facts, claims: Iterable[Claim]) -> str:
    found = Counter(map(facts.outcome, claims))
    return listing(f"{found[outcome]} {said}" for outcome, said in _TOLD.items() if found[outcome])


def review_section(facts: Facts) -> Iterator[Block]:
    yield Heading("Review of the graph")
    if not facts.claims and len(facts.summary.clusters) > MAX_CLUSTERS:
        yield paragraph("The summary has too many clusters for a review.")
    elif facts.essentials and facts.needed:
        yield paragraph(
            Text(sentences.reliance(facts.essentials, len(facts.claims)), bold=True),
            f" {sentences.guarantee(facts.essentials)}",
            f" Of those claims: {outcomes_in_words(facts, facts.needed)}.",
        )
    elif facts.claims:
        made = count(len(facts.claims), "claim")
        yield paragraph(f"The summary makes {made}: {outcomes_in_words(facts, facts.claims)}.")
    yield from _panel(facts)
    if facts.claims:
        yield from _grid(facts)
    if facts.tallies:
        yield _agreement(facts)
    if facts.standing.out_of_date:
        yield _earlier(facts)
    if changes := facts.workspace.changes:
        rows = [[change.time[:10], change.text] for change in changes]
        yield Table("Changes to the graph since it was opened.", ["Date", "Change"], rows, [1, 6])


def _panel(facts: Facts) -> Iterator[Block]:
    setup, reviewers = facts.workspace.review, facts.panel.reviewers.values()
    if not reviewers:
        yield paragraph("Nobody has given a verdict yet.")
        return
    yield paragraph(Text("Rule for consensus. ", bold=True), sentences.rule(setup.consensus))
    rows = [
        [
            reviewer.name or sentences.UNNAMED,
            listing(sentences.CHANNELS[channel] for channel in reviewer.channels),
            str(reviewer.claims),
        ]
        for reviewer in reviewers
    ]
    notes = [sentences.namesakes(each) for each in reviewers if each.people > 1]
    if any(each.people < each.devices for each in reviewers):
        notes.append("A name that took part more than once counts as one person.")
    yield Table(
        f"The panel. {setup.panel}".strip(),
        ["Reviewer", "Took part", "Claims answered"],
        rows,
        [2, 2, 1],
        " ".join(notes),
    )


def _grid(facts: Facts) -> Iterator[Block]:
    summary = facts.summary
    cells: dict[tuple[int, int], list[Claim]] = defaultdict(list)
    for claim in facts.claims:
        ends = claim.first[0], (claim.second or claim.first)[0]
        cells[summary.cluster_of(ends[0]), summary.cluster_of(ends[1])].append(claim)
    essential = facts.essentials.risks if facts.essentials else {}

    def cell(claims: list[Claim]) -> Text:
        outcomes = list(map(facts.outcome, claims))
        lines = [
            f"{_SIGNS[claim.kind]} {sentences.MARKS[outcome]}{'*' * (claim in essential)}"
            for claim, outcome in zip(claims, outcomes, strict=True)
        ]
        shade = _SHADES.get(max(outcomes, key=list(_TOLD).index, default="unchecked"), "")
        return Text("\n".join(lines), any(claim in essential for claim in claims), shade)

    size = len(summary.clusters)
    for start in range(0, size, MAX_GRID_COLUMNS):
        columns = range(start, min(size, start + MAX_GRID_COLUMNS))
        yield Table(
            "Every claim, by its two clusters." if not start else "Every claim, continued.",
            ["Cluster", *(str(column + 1) for column in columns)],
            [
                [f"{row + 1}. {facts.top.names[row]}", *(cell(cells[row, c]) for c in columns)]
                for row in range(columns.stop)
            ],
            [4, *[1] * len(columns)],
        )
    marks = ", ".join(
        f"{sentences.MARKS[o]} {said.lower()}" for o, said in sentences.OUTCOMES.items()
    )
    starred = f" {_STAR}" if essential else ""
    yield aside(
        "→ the row's cluster directly causes the column's; – no direct effect either way; "
        f"↔ a hidden common cause; “in” the links inside a cluster. {marks}.{starred}"
    )


def _agreement(facts: Facts) -> Table:
    rows = []
    needed = set(facts.needed) if facts.essentials else set()
    for claim, given in sorted(facts.standing.judged, key=lambda pair: pair[0] not in needed):
        final, outcome = facts.tallies[claim], facts.outcome(claim)
        agreed, voters = final.count("agree"), len(final.verdicts)
        wider = sum(verdict.subject != claim.subject for verdict in final.verdicts)
        carried = f"\n{wider} of them on a wider claim that includes this one" if wider else ""
        rows.append(
            [
                Text(claim.text + " *" * (claim in needed)),
                Text(_counts(facts, given) + carried),
                Text(
                    f"{sentences.OUTCOMES[outcome]}\n{100 * agreed // voters}% agree",
                    shade=_SHADES.get(outcome, ""),
                ),
                Text(_remarks(facts, given)),
            ]
        )
    header = ["Claim", "Answers", "Result", "Dissent and remarks"]
    note = _STAR if needed else ""
    return Table("Agreement on each claim with a verdict.", header, rows, [31, 22, 15, 32], note)


def _counts(facts: Facts, given: Sequence[Verdict]) -> str:
    lines = [sentences.tally_in_words(facts.panel.tally(given))]
    for number in range(1, last_round(given) + 1) if last_round(given) > 1 else ():
        votes = (v for v in given if (v.channel, v.round) == ("meeting", number))
        lines.append(f"Round {number}: {sentences.tally_in_words(facts.panel.tally(votes))}")
    return "\n".join(lines)


def _remarks(facts: Facts, given: Sequence[Verdict]) -> str:
    final, several = facts.panel.tally(given).verdicts, last_round(given) > 1

    def when(verdict: Verdict) -> str:
        if several and verdict.channel == "meeting":
            return f"Round {verdict.round}: "
        return "" if verdict in final else f"Earlier, {sentences.CHANNELS[verdict.channel]}: "

    return "\n".join(when(v) + sentences.verdict_in_words(v) for v in Tally(tuple(given)).voices)


def _earlier(facts: Facts) -> Table:
    rows = []
    for given in by_statement(facts.standing.out_of_date).values():
        met = [v.objection for v in given if v.objection and is_met(v.objection, facts.graph)]
        said = listing(dict.fromkeys(map(sentences.objection_in_words, met)))
        rows.append(
            [
                given[0].claim,
                _counts(facts, given),
                _remarks(facts, given) + (f"\nThe graph now says that {said}." if met else ""),
            ]
        )
    return Table(
        "Verdicts that are out of date, since the graph or its clusters changed after them.",
        ["Claim as it then stood", "Answers", "Dissent and remarks"],
        rows,
        [32, 21, 47],
    )
