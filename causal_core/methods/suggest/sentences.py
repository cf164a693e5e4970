"""The reasons that are given for a suggested k or threshold."""

from causal_core.wording import count

TOO_SMALL = "So few variables leave little to fold."
NO_HIGHER_SCORES = "the scores go no higher"


def held_up(k: int) -> str:
    return f"The constraints allowed no summary of fewer than {count(k, 'cluster')}."


def flat(first: int, last: int) -> str:
    return f"Up to {last} clusters, nothing loses less than {first} do."


def no_bend(k: int) -> str:
    return f"The loss falls with no clear bend, so {k} clusters is simply easy to read."


def bend(k: int, last: int, before: float, after: float) -> str:
    return (
        f"Up to {k} clusters each extra one saves about {_rounded(before)} added edges; "
        f"from there to {last} each saves only about {_rounded(after)}."
    )


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if number >= 10 else f"{number:.1f}".removesuffix(".0")


def no_room(k: int) -> str:
    return f"The other constraints leave no room for a threshold at {count(k, 'cluster')}."


def higher_missed(k: int) -> str:
    return f"a higher threshold gave no summary of {count(k, 'cluster')}"


def higher_cost(edges: int) -> str:
    return f"a higher threshold added over {edges:,} edges"


def threshold_found(threshold: float, k: int, loss: int, base: int, obstacle: str) -> str:
    return (
        f"At {threshold:g}, a quick search reaches {count(k, 'cluster')} with "
        f"{count(loss, 'added edge')}, against {min(base, loss):,} with no threshold; {obstacle}."
    )


def none_suits(k: int, lowest: float, needed: int) -> str:
    return (
        f"No threshold suits {count(k, 'cluster')}: even with {lowest:g}, the smallest "
        f"summary found has {needed:,}."
    )


def zero_is_best(obstacle: str) -> str:
    return f"A threshold of 0, which allows every pair, is best: {obstacle}."
