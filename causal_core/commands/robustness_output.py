"""Each experiment's result as plain text, as JSON and as a table."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass

from causal_core.commands import question_flags
from causal_core.experiments import EdgeEdit, Table
from causal_core.experiments.robustness import (
    OUTCOMES,
    STATUS_WORDS,
    Afresh,
    ErrorCurves,
    Risks,
    Scan,
    Tried,
    Versions,
)
from causal_core.wording import count, listing

_MAX_LINES = 15


@dataclass(frozen=True)
class Section:
    file: str
    text: str
    record: dict[str, object]
    table: Callable[[], Table]


def aligned(table: Sequence[Sequence[object]]) -> list[str]:
    """Columns of text, the first to the left and the others to the right."""
    cells = [[f"{c:,}" if isinstance(c, int) else str(c) for c in row] for row in table]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in cells
    ]


def paragraph(title: str, lines: Iterable[str]) -> str:
    return "\n".join([title, *(f"  {line}".rstrip() for line in lines)])


def _first(lines: Sequence[str], total: int | None = None) -> list[str]:
    more = (len(lines) if total is None else total) - _MAX_LINES
    rest = [f"and {more:,} more; --csv writes a longer table"] if more > 0 else []
    return [f"  {line}" for line in (*lines[:_MAX_LINES], *rest)]


def _edit(edit: EdgeEdit) -> dict[str, object]:
    return {"action": edit.action, "edge": edit.edge, "bidirected": edit.bidirected}


def of_scan(scan: Scan, names: Sequence[str]) -> Section:
    clusters = scan.summary.clusters
    members = [
        name if name == ", ".join(cluster) else f"{name}: {', '.join(cluster)}"
        for name, cluster in zip(names, clusters, strict=True)
    ]
    lines = [scan.sentence, "", *aligned(scan.totals()), ""]
    lines += [
        "absorbed: the summary is unchanged; visible: a summary edge comes or goes;",
        "breaks: the clusters would form a cycle; cyclic: the graph itself would have one",
    ]
    if alone := [edit.link for edit, outcome in scan.deletions.items() if outcome == "visible"]:
        lines += ["", "Edges that alone hold up a summary edge:", *_first(alone)]

    def deletions(bidirected: bool) -> list[dict[str, object]]:
        return [
            {"edge": edit.edge, "absorbed": outcome == "absorbed"}
            for edit, outcome in scan.deletions.items()
            if edit.bidirected == bidirected
        ]

    record: dict[str, object] = {
        "clusters": clusters,
        "deletions": deletions(False),
        "bidirected_deletions": deletions(True),
        "reversals": [{"edge": e.edge, "result": result} for e, result in scan.reversals.items()],
        "counts": {
            kind.replace(" ", "_"): {outcome: tally[outcome] for outcome in OUTCOMES}
            for kind, tally in scan.counts.items()
        },
        "finding": scan.sentence,
    }
    text = paragraph("Clusters", members) + "\n\n" + paragraph("Which edges matter?", lines)
    return Section("single-edits.csv", text, record, scan.table)


def of_risks(risks: Risks) -> Section:
    lines = [risks.sentence]
    for side, names in risks.sets.items():
        if names is not None:
            lines.append(f"Set from the {side}: {', '.join(names) or 'nothing'}")
    notes = [risks.order_note] if risks.order_note else []
    lines += notes
    claims = [f"{risk.claim} ({listing(risk.sides)})" for risk in risks.ranked]
    if claims:
        lines += ["", "Check these first (in brackets, whose set depends on it):"]
    record = {
        **question_flags.as_json(risks.question),
        "notes": notes,
        "sets": dict(risks.sets),
        "possible": risks.possible,
        "harmful": dict(risks.harmful),
        "total": risks.total,
        "ranked": [
            _edit(risk.edit) | {"invalidates": risk.sides, "steps": risk.steps, "claim": risk.claim}
            for risk in risks.ranked
        ],
        "finding": risks.sentence,
    }
    text = paragraph("What to check first", lines + _first(claims, risks.total))
    return Section("claims-to-check.csv", text, {"risks": record}, risks.table)


def of_edits(tried: Tried, afresh: Afresh | None, names: Sequence[str]) -> Section:
    lines = [*map(str, tried.edits), "", tried.sentence(names)]
    changes = {"gained": tried.gained, "lost": tried.lost}
    for word, links in changes.items():
        lines += [f"  {word} {names[a]} {'↔' if both else '→'} {names[b]}" for a, b, both in links]
    record: dict[str, object] = {
        "edits": [_edit(edit) | {"shows": tried.shows(edit)} for edit in tried.edits],
        "result": tried.outcome,
        **{word: [link[:2] for link in links] for word, links in changes.items()},
        "finding": tried.sentence(names),
        "afresh": None,
    }
    if afresh:
        lines += [afresh.sentence, *filter(None, [afresh.problem])]
        if afresh.moved:
            lines += [f"  {{{', '.join(cluster)}}}" for cluster in afresh.after.clusters]
        record["afresh"] = {
            "clusters": afresh.after.clusters,
            "verdict": afresh.verdict,
            "moved": afresh.moved,
            "agreement": afresh.agreement,
            "rerun_agreements": afresh.reruns.agreements,
            "problem": afresh.problem or None,
            "finding": afresh.sentence,
        }
    return Section("edits.csv", paragraph("Try it", lines), {"tried": record}, tried.table)


def of_curves(curves: ErrorCurves) -> Section:
    columns = {
        ("agreement", "summary"): "cluster agreement",
        ("valid", "flawed graph"): "valid: graph",
        ("valid", "summary"): "valid: summary",
        ("bias", "flawed graph"): "bias: graph",
        ("bias", "summary"): "bias: summary",
    }
    cells: dict[tuple[str, str, float], str] = {
        (p.measure, p.source, p.rate): f"{p.band.estimate:.2f} ({p.band.low:.2f}-{p.band.high:.2f})"
        for p in curves.points
    }
    rows = [
        (f"{rate * 100:g}%", *(cells.get((*key, rate), "none") for key in columns))
        for rate in curves.trials
    ]
    trials, question = len(curves.trials[0.0]), curves.question
    findings = [curves.sentence, curves.stability_sentence, curves.bias_sentence]
    lines = [*findings, *curves.notes, "", *aligned([("errors", *columns.values()), *rows]), ""]
    lines.append(f"Means of {count(trials, 'trial')} with {curves.method}, and 95% intervals.")
    record = {
        "method": curves.method,
        "trials": trials,
        "question": question and (*question.treatments, *question.outcomes),
        "verdict": curves.verdict("valid"),
        "findings": findings,
        "notes": curves.notes,
        "points": [
            {"measure": p.measure, "source": p.source, "rate": p.rate, **asdict(p.band)}
            for p in curves.points
        ],
    }
    text = paragraph("Many errors at once", lines)
    return Section("many-errors.csv", text, {"many_errors": record}, curves.table)


def of_versions(versions: Versions, names: Sequence[str]) -> Section:
    lines = [versions.sentence, *versions.notes]
    for side, alone in (("first", versions.only_first), ("second", versions.only_second)):
        if alone:
            lines.append(f"Only in the {side} version: {listing(alone, most=_MAX_LINES)}")
    for each in versions.disagreements:
        lines += ["", f"{each.place(names)}: {STATUS_WORDS[each.status]}"]
        lines += _first(
            [
                f"first: {d.spelled(d.first)}; second: {d.spelled(d.second)}. {d.note}"
                for d in each.differences
            ]
        )
    record = {
        "matches": dict(versions.matches),
        "only_first": versions.only_first,
        "only_second": versions.only_second,
        "agreed": versions.agreed,
        "disagreements": [
            {
                "clusters": each.clusters,
                "status": each.status,
                "edges": [
                    {"pair": d.pair, "first": sorted(d.first), "second": sorted(d.second)}
                    for d in each.differences
                ],
            }
            for each in versions.disagreements
        ],
        "notes": versions.notes,
        "finding": versions.sentence,
    }
    text = paragraph("Two versions", lines)
    return Section("two-versions.csv", text, {"versions": record}, lambda: versions.table(names))
