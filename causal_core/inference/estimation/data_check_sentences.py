"""What the tests against data tell users, as plain text."""

from collections.abc import Sequence

from causal_core.summary import Independence
from causal_core.wording import count, listing

NO_COLUMN = "Not testable: it needs variables that have no column."
NO_VARIATION = "Not testable: there are too few rows, or one side has no variation left."
_SIZES = {0.1: "very weak", 0.2: "weak", 0.4: "moderate"}


def strength_in_words(strength: float) -> str:
    return next((word for limit, word in _SIZES.items() if abs(strength) < limit), "strong")


def result(claim: Independence, pair: tuple[str, str], strength: float, contradicted: bool) -> str:
    given = f" given {listing(claim.given, most=3)}" if claim.given else ""
    figure = f"partial correlation {strength:z.2f}"
    if contradicted:
        return (
            f"{pair[0]} and {pair[1]} should be independent{given}, but are related in the data. "
            f"The relation is {strength_in_words(strength)} ({figure})."
        )
    first, second = listing(claim.first, most=3), listing(claim.second, most=3)
    return f"The data shows no clear relation of {first} to {second}{given} ({figure})."


def overview(claims: int, tested: int, contradicted: Sequence[float]) -> str:
    """`contradicted` holds the strength of each relation that should not be there."""
    if not claims:
        return "Every two clusters are joined by an edge, so there is no independence to test."
    if not tested:
        return "None of the independences can be tested with this data."
    total = count(tested, "tested independence")
    sentence = f"The data contradicts {len(contradicted) or 'none'} of {total}."
    if contradicted:
        strongest = max(map(abs, contradicted))
        subject = "The strongest of these relations" if contradicted[1:] else "That relation"
        sentence += f" {subject} is {strength_in_words(strongest)} ({strongest:.2f})."
    return sentence + (f" {claims - tested:,} more cannot be tested." if claims > tested else "")


def limits(*, pairs: int | None, rows: int | None) -> str:
    looked = f" Only the first {pairs:,} pairs were looked at." if pairs else ""
    return looked + (f" The tests used a sample of {rows:,} rows." if rows else "")
