"""One side's estimate as lines of text and as JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from causal_core.inference.estimation import (
    REFUTER_CAVEAT,
    Effect,
    Interval,
    NoEstimateError,
    Refutation,
)

MAX_CURVE_LINES = 10


def lines(side: Effect | NoEstimateError, refutations: Sequence[Refutation]) -> Iterator[str]:
    if isinstance(side, NoEstimateError):
        yield f"No estimate. {side}"
        return
    yield side.sentence
    yield from (f"Warning: {note}" for note in side.remarks if note.warning)
    if side.interval:
        yield f"Effect: {side.interval}"
        yield f"Unadjusted: {side.unadjusted}"
        if side.mediators:
            yield f"Through: {', '.join(side.mediators)}"
        yield f"Adjusted for: {', '.join(side.adjustment) or 'nothing'}"
        yield f"Rows used: {side.rows_used:,}"
    if curve := side.curve:
        points = list(zip(curve.doses, curve.changes, strict=True))
        for dose, change in points[:: -(-len(points) // MAX_CURVE_LINES)]:
            if dose != curve.reference:
                yield f"At {dose:,.4g} rather than {curve.reference:,.4g}: {change}"
    yield from (str(note) for note in side.remarks if not note.warning)
    if side.hidden_confounder:
        yield side.hidden_confounder
    for each in refutations:
        yield f"{each.name}: {'passed' if each.passed else 'FAILED'}. {each.sentence}"
    if refutations:
        yield REFUTER_CAVEAT


def record(side: Effect | NoEstimateError, refutations: Sequence[Refutation]) -> dict[str, object]:
    if isinstance(side, NoEstimateError):
        nothing = dict.fromkeys(("estimate", "interval", "unadjusted"))
        refusal = {"reason": side.reason, "explanation": str(side), "refutations": []}
        return {"adjustment": side.adjustment, **nothing, **refusal}
    risks, curve, stage, checks = side.risks, side.curve, side.first_stage, side.diagnostics
    return {
        "adjustment": side.adjustment,
        "estimate": side.estimate,
        "interval": _ends(side.interval),
        "unadjusted": side.unadjusted and side.unadjusted.estimate,
        "unadjusted_interval": _ends(side.unadjusted),
        "estimator": side.method,
        "rows_used": side.rows_used,
        "rows_missing": side.rows_missing,
        "explanation": side.sentence,
        "notes": [*side.notes, *([REFUTER_CAVEAT] if refutations else [])],
        "risks": risks
        and {
            "treated": risks.treated,
            "untreated": risks.untreated,
            "ratio": risks.ratio and risks.ratio.estimate,
            "ratio_interval": _ends(risks.ratio),
            "e_value": risks.e_value,
        },
        "curve": curve
        and [
            {"dose": dose, "change": change.estimate, "interval": _ends(change)}
            for dose, change in zip(curve.doses, curve.changes, strict=True)
        ],
        "instrument": stage and {"name": stage.instrument, "first_stage_f": stage.strength},
        "mediators": side.mediators,
        "balance": checks and [asdict(each) for each in checks.balance],
        "hidden_confounder": checks
        and {
            "to_zero": checks.sensitivity.to_zero,
            "to_unclear": checks.sensitivity.to_unclear,
            "explanation": side.hidden_confounder,
        },
        "methods": side.account and side.account.methods,
        "refutations": [asdict(each) for each in refutations],
    }


def _ends(interval: Interval | None) -> list[float] | None:
    return [interval.low, interval.high] if interval else None
