"""The error for an effect that the data cannot put a number on, and its messages."""

from collections.abc import Iterable, Mapping
from typing import Literal

from causal_core.errors import DagfoldError
from causal_core.wording import count, listing

Reason = Literal[
    "no adjustment set",
    "invalid set",
    "no overlap",
    "constant",
    "singular",
    "too few rows",
    "too many levels",
    "method",
    "no instrument",
    "no front door",
]


class NoEstimateError(DagfoldError):
    """No number is justified. `adjustment` is the set that was tried, if there was one."""

    def __init__(
        self, reason: Reason, message: str, *, adjustment: tuple[str, ...] | None = None
    ) -> None:
        super().__init__(message)
        self.reason = reason
        self.adjustment = adjustment


def describe_gaps(lacking: Mapping[str, int]) -> str:
    worst = sorted(lacking.items(), key=lambda item: -item[1])
    return listing((f"{name} ({gaps:,})" for name, gaps in worst), most=4)


def constant(name: str) -> NoEstimateError:
    message = f"{name} is constant in the usable rows, so there is nothing to compare."
    return NoEstimateError("constant", message)


def one_sided(name: str) -> NoEstimateError:
    message = f"Every value of {name} is on one side of the threshold. Choose another."
    return NoEstimateError("constant", message)


def too_few_rows(rows: int, needed: int, lacking: Mapping[str, int]) -> NoEstimateError:
    message = f"Too few rows: {rows:,} can be used, and this estimate needs at least {needed:,}."
    if lacking:
        message += f" Values are missing in {describe_gaps(lacking)}."
    return NoEstimateError("too few rows", message)


def small_group(name: str, rows: int, needed: int) -> NoEstimateError:
    return NoEstimateError(
        "too few rows",
        f"Too few rows: one of the two groups of {name} has only {count(rows, 'row')}, and each "
        f"needs at least {needed}.",
    )


def one_cluster(name: str, cluster: str) -> NoEstimateError:
    return NoEstimateError(
        "too few rows",
        f"Too few clusters: the comparison of {name} hangs on a single {cluster}, so its effect "
        f"cannot be told from whatever else is special about that {cluster}.",
    )


def too_many_levels(name: str, levels: int, most: int) -> NoEstimateError:
    return NoEstimateError(
        "too many levels",
        f"{name} is a category with {levels:,} levels, and the adjusted ones may have {most:,} "
        "in all. If it holds numbers, change its type.",
    )


def fixed_by(name: str, other: str) -> NoEstimateError:
    return NoEstimateError(
        "no overlap",
        f"No overlap: {other} fixes {name}. Rows with the same {other} never differ in {name}, "
        "so the data cannot tell their effects apart.",
    )


def singular(name: str, others: Iterable[str]) -> NoEstimateError:
    return NoEstimateError(
        "singular",
        f"The design is singular: {name} can be calculated from {listing(others)}, so there is "
        "no overlap and the data cannot tell their effects apart.",
    )


def fixed_by_curves(name: str, others: Iterable[str], clustered: bool) -> NoEstimateError:
    advice = " If it was given to whole groups, such as states, name their column (--cluster)."
    return NoEstimateError("singular", f"{singular(name, others)}{'' if clustered else advice}")


def separated(name: str, others: Iterable[str]) -> NoEstimateError:
    return NoEstimateError(
        "no overlap",
        f"No overlap: the two groups of {name} can be told apart almost perfectly from "
        f"{listing(others)}, so hardly any row has a counterpart to compare with.",
    )


def mostly_separated(name: str, others: Iterable[str], share: float) -> NoEstimateError:
    return NoEstimateError(
        "no overlap",
        f"No overlap for {share:.0%} of the rows: given {listing(others)}, their {name} is all "
        "but certain. Weighting needs both groups throughout.",
    )


def weighting_a_dose(name: str) -> NoEstimateError:
    return NoEstimateError(
        "method",
        f"Propensity weighting compares two groups, and {name} is a number. "
        "Choose a threshold for it, or use the doubly robust estimator.",
    )


def nobody_treated(name: str) -> NoEstimateError:
    return NoEstimateError(
        "method",
        f"The effect among the treated needs a treated group, and {name} is a number. "
        "Choose a threshold for it, or estimate the effect among all.",
    )


def no_curve(name: str) -> NoEstimateError:
    return NoEstimateError(
        "no overlap",
        f"The rows do not show the curve of {name} well enough to compare two of its values. "
        "Estimate the effect per unit, or choose a threshold.",
    )


def unmoved(instrument: str, name: str) -> NoEstimateError:
    message = f"{instrument} does not move {name} at all in this data, so it is no instrument."
    return NoEstimateError("no instrument", message)


def treated_only(name: str, others: Iterable[str]) -> NoEstimateError:
    return NoEstimateError(
        "no overlap",
        f"No overlap: some levels of {listing(others)} occur only among those treated with "
        f"{name}, so the other rows cannot show how they would have fared.",
    )


def invalid_set(model: str, why: str, names: tuple[str, ...]) -> NoEstimateError:
    message = f"The {model} does not allow this set. {why}"
    return NoEstimateError("invalid set", message, adjustment=names)


def no_set(verdict: str, other_method: str | None, wanted: Iterable[str]) -> NoEstimateError:
    """`wanted` are variables without a column that would make adjustment work."""
    if other_method:
        way = "by an instrument" if other_method == "instrument" else "by the front door"
        verdict += f" It can be estimated {way} (--estimator {other_method})."
    if names := listing(wanted, empty=""):
        verdict += f" With a column for {names}, adjustment would work."
    return NoEstimateError("no adjustment set", verdict)


def no_instrument(model: str, phrase: str, wish: str | None) -> NoEstimateError:
    found = f"{wish} is no instrument" if wish else "No measured variable is an instrument"
    return NoEstimateError(
        "no instrument",
        f"{found} for the {phrase} in the {model}. An instrument moves the treatment, and is "
        "tied to the outcome in no other way once the adjusted variables are known.",
    )


def no_front_door(model: str, phrase: str) -> NoEstimateError:
    return NoEstimateError(
        "no front door",
        f"The {model} has no front door for the {phrase}. That takes measured variables which "
        "carry the whole effect and share no hidden cause with the treatment or the outcome.",
    )


def adjustment_only(what: str) -> NoEstimateError:
    message = f"{what} can be estimated only by adjustment, not by an instrument or the front door."
    return NoEstimateError("method", message)


def no_refuters() -> NoEstimateError:
    message = "The refuters check estimates by adjustment, not by an instrument or the front door."
    return NoEstimateError("method", message)


def too_few_to_refute(check: str) -> NoEstimateError:
    message = f"Too few rows for the check “{check}”: none of its rounds gave an estimate."
    return NoEstimateError("too few rows", message)
