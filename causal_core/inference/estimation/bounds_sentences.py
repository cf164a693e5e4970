"""What the bounds tell users, as plain text."""

from collections.abc import Sequence

from causal_core.inference.estimation.interval import Interval
from causal_core.wording import count, listing

ADJUSTMENT_ONLY = (
    "Bounds are given only for the total effect of one treatment on one outcome, by adjustment."
)


def span(low: float, high: float, like: Interval, *, binary: bool) -> str:
    """In the units of the estimate's own sentence, and with the decimals of `like`."""
    factor, unit = (100, " percentage points") if binary else (1, "")
    least, most = (like.scaled(factor).show(end * factor) for end in (low, high))
    return f"about {least}{unit}" if least == most else f"from about {least} to {most}{unit}"


def headline(treatment: str, mates: Sequence[str], figures: str, *, complete: bool) -> str:
    named = f"its cluster mates ({listing(mates, most=3)})"
    if complete:
        return f"Whichever of {named} come before {treatment}, the estimate is {figures}."
    return f"In the orders of {treatment} and {named} that were tried, the estimate is {figures}."


def unmoved(treatment: str, names: Sequence[str]) -> str:
    if not names:
        return ""
    return (
        f"These bounds are not complete: the cluster also holds {listing(names, most=3)}, which "
        f"is unmeasured or selected on. With that on the other side of {treatment}, the effect "
        "could lie anywhere."
    )


def gaps(tried: int, *, failed: int, sampled: bool) -> str:
    said = [f"No estimate was possible for {failed} of {count(tried, 'order')}."] if failed else []
    if sampled:
        said.append(f"Only {tried} orders were tried, so the full range may be wider.")
    return " ".join(said)


def outcome_first(treatment: str, outcome: str) -> str:
    return f"{outcome} is in the cluster too: if it comes before {treatment}, the effect is 0."
