"""What users are told when a recipe cannot be followed as it stands."""

from collections.abc import Sequence

from causal_core.methods.labels import AIM_NAMES
from causal_core.wording import listing


def unknown_choice(kind: str, value: object, known: Sequence[str]) -> str:
    return f"There is no {kind} “{value}”. The {kind}s are {listing(known)}."


def aim_needs_best(aim: str, method: str) -> str:
    return f"The method “{method}” only counts edges. For the aim “{aim}”, use the method “best”."


def own_set_dropped(error: Exception) -> str:
    return f"{error} That set was left aside."


def meaning_instead(error: Exception) -> str:
    return f"{error} This summary is by {AIM_NAMES['meaning']} instead."


def together_dropped(error: Exception) -> str:
    return f"The keep-together rules were set aside. {error}"
