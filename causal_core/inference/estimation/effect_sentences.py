"""How an estimate is put into words."""

from causal_core.inference.estimation.design import Design
from causal_core.inference.estimation.diagnostics import Diagnostics, Risks
from causal_core.inference.estimation.estimators import FirstStage, Fit
from causal_core.inference.estimation.interval import Interval
from causal_core.inference.estimation.plan import Plan
from causal_core.inference.estimation.refusal import describe_gaps
from causal_core.inference.estimation.result import Account
from causal_core.question import Question
from causal_core.wording import count, listing

REFUTER_CAVEAT = (
    "These checks catch only an unstable fit. Passing them does not show that the estimate is "
    "right: they cannot detect a missing confounder, a wrong arrow, a code such as 999 that was "
    "read as a value, or a line fitted to a curve."
)
REFUTERS = {
    "placebo_treatment_refuter": ("Placebo treatment", "With the treatment shuffled"),
    "random_common_cause": ("Random common cause", "With a column of noise adjusted for"),
    "data_subset_refuter": ("Data subset", "On random 80% subsets of the rows"),
}
_CURVED = "splines, indicators and selected interactions, shrunk by cross-validation"


def headline(design: Design, plan: Plan, fit: Fit, interval: Interval) -> str:
    shown, unit = interval, ""
    if design.outcome.binary:
        shown, unit = interval.scaled(100), " percentage points"
    cause, outcome, whom = design.treatment.phrase, design.outcome.phrase, _whom(design, plan, fit)
    if plan.question.treatments[1:]:
        cause += f", with {listing(plan.question.treatments[1:])} held fixed,"
    direct = "direct " if plan.question.direct else ""
    change = f"{shown.show(shown.estimate)}{unit}"
    if fit.curve and not design.treatment.doses:
        curve = list(zip(fit.curve.changes, fit.curve.doses, strict=True))
        (low, worst), (high, best) = (f(curve, key=lambda p: p[0].estimate) for f in (min, max))
        gap = (high.estimate - low.estimate) * (100 if unit else 1)
        return (
            f"The {direct}effect of {design.name} on {outcome} is not a straight line: it is "
            f"{gap:,.3g}{unit} higher at {best:,.4g} than at {worst:,.4g}, and its mean slope "
            f"is {change} per unit (95% interval {shown.span})."
        )
    if shown.low <= 0 <= shown.high:
        return (
            f"{cause} has no clear {direct}effect on {outcome}{whom}: the change is {change} on "
            f"average (95% interval {shown.span})."
        )
    verb = ("directly " if direct else "") + ("raises" if shown.estimate >= 0 else "lowers")
    low_end, high_end = (shown.show(end) for end in sorted([abs(shown.low), abs(shown.high)]))
    return (
        f"{cause} {verb} {outcome} by {shown.show(abs(shown.estimate))}{unit} on average{whom} "
        f"(95% interval {low_end} to {high_end})."
    )


def _whom(design: Design, plan: Plan, fit: Fit) -> str:
    if plan.instrument:
        return f" among those whom {plan.instrument} moves"
    treated = design.analysis.among == "treated"
    if fit.kept is not None and design.target @ fit.kept < 0.95:
        return f" among the {'treated ' * treated}rows that have counterparts"
    return " among the treated" if treated else ""


def only_through_others(model: str, question: Question) -> str:
    return (
        f"With {listing(question.treatments[1:])} held fixed, the {model} leaves no causal path "
        f"from {question.treatments[0]} to {question.outcomes[0]}, so it implies no effect."
    )


def describe_risks(design: Design, risks: Risks | None) -> str:
    if not design.outcome.binary:
        return ""
    if risks is None:
        return f"The overall risk is {_percent(float(design.target @ design.response))}."
    text = f"The risk is {_percent(risks.treated)} rather than {_percent(risks.untreated)}"
    if not (ratio := risks.ratio):
        return f"{text}, which gives no risk ratio."
    ends = f"{ratio.low:,.2f} to {ratio.high:,.2f}"
    return f"{text}: a risk ratio of {ratio.estimate:,.2f} (95% interval {ends})."


def describe_sensitivity(plan: Plan, diagnostics: Diagnostics, risks: Risks | None) -> str:
    found, cause = diagnostics.sensitivity, diagnostics.cause
    what = f"the link between {cause} and {plan.outcome}" if plan.mediators else "the estimate"
    text = (
        f"To bring {what} to 0, a hidden confounder would have to explain "
        f"{_percent(found.to_zero)} of the variation that is left in both {cause} and "
        f"{plan.outcome}."
    )
    if found.to_unclear:
        text += f" With {_percent(found.to_unclear)}, the interval would include 0."
    else:
        text += " The interval includes 0 even without one."
    if found.strongest:
        name, first, second = found.strongest
        text += (
            f" For comparison, the strongest measured variable, {name}, explains "
            f"{_percent(first)} of {cause} and {_percent(second)} of {plan.outcome}."
        )
    if risks and risks.e_value and cause == plan.treatment:
        text += f" As a risk ratio with both, it would need {risks.e_value:,.2f} (the E-value)."
    return text


def _percent(share: float) -> str:
    return f"{share:.2%}" if share < 0.01 else f"{share:.1%}"


def account(design: Design, plan: Plan, fit: Fit, first_stage: FirstStage | None) -> Account:
    per_unit = not (design.treatment.binary or design.treatment.doses)
    scale = "change per unit" if per_unit else "difference in means"
    if design.outcome.binary:
        scale = f"risk difference{' per unit' * per_unit}, percentage points"
    analysis, used = design.analysis, rows_used(design, fit)
    said = [
        f"The {plan.question.phrase} was estimated by {_estimator(design, plan, fit, first_stage)}."
    ]
    if not plan.mediators:
        said.append(f"It was adjusted for {listing(plan.adjustment, most=200)}.")
    if analysis.weights:
        said.append(f"Rows were weighted by {analysis.weights}.")
    robust = "robust to uneven noise"
    if design.clusters is not None:
        robust += f" and clustered by {analysis.cluster} ({design.clusters.max() + 1:,} clusters)"
    said += [f"The 95% interval used sandwich standard errors, {robust}."]
    dropped = {
        f"lacked a value in {describe_gaps(design.lacking)}": design.rows_missing,
        f"had other levels of {design.name}": design.rows_other,
        "had a weight of 0": design.rows_weightless,
        "had no counterpart in the other group": design.rows - used,
    }
    reasons = listing((f"{rows:,} {why}" for why, rows in dropped.items() if rows), empty="")
    total = count(used + sum(dropped.values()), "row")
    said.append(
        f"Of {total}, {used:,} were used; {reasons}." if reasons else f"All {total} were used."
    )
    contrast = design.treatment.phrase + _whom(design, plan, fit)
    return Account(contrast, scale, 100 if design.outcome.binary else 1, " ".join(said))


def rows_used(design: Design, fit: Fit) -> int:
    return design.rows if fit.kept is None else int(fit.kept.sum())


def _estimator(design: Design, plan: Plan, fit: Fit, first_stage: FirstStage | None) -> str:
    method, among = design.analysis.method, design.analysis.among
    spline = f", with a spline for {design.name}" if fit.curve or design.treatment.doses else ""
    if first_stage:
        return (
            f"two-stage least squares, with {first_stage.instrument} as the instrument "
            f"(first-stage F {first_stage.strength:,.1f})"
            + (f" and with {_CURVED}" if first_stage.curved else "")
        )
    if plan.mediators:
        return f"the front-door formula through {listing(plan.mediators)}, with {_CURVED}"
    if method == "weighting":
        return "inverse-probability weighting with a logistic propensity score"
    if method == "regression":
        return "linear regression" + (spline or " in the untreated rows" * (among == "treated"))
    if not design.adjusted:
        return "a difference in means" if design.treatment.binary else f"least squares{spline}"
    if design.treatment.binary:
        return (
            "augmented inverse-probability weighting, which is doubly robust; the logistic model "
            f"of the treatment and the linear model of the outcome used {_CURVED}"
        )
    varying = ", whose slope varied with the adjusted variables" * fit.modified
    return f"a partially linear model{spline}{varying}; the adjusted variables entered by {_CURVED}"


def refutation(
    change: str, interval: Interval, estimate: float, expected: float, sample: int | None
) -> str:
    text = f"{change}, the effect is {interval.show(estimate)}; "
    text += f"it should be near {interval.show(expected)}."
    return f"{text} Run on a sample of {sample:,} rows." if sample else text
