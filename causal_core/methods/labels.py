"""The methods, the aims and a cluster's parts, with what users see them called."""

from typing import Literal

METHOD_NAMES = {
    "best": "Best",
    "cagres": "CaGreS",
    "exact": "Exact",
    "ksnap": "k-Snap",
    "transit": "Transit clusters",
    "random": "Random",
}
METHODS = tuple(METHOD_NAMES)

AIM_NAMES = {"meaning": "Meaning", "question": "My question", "edges": "Fewest edges"}
AIMS = tuple(AIM_NAMES)

APPROACH_NAMES = AIM_NAMES | {"cagres": "CaGreS as published"}
"""The ways to a summary that the app offers."""

Part = Literal["treatment", "outcome", "adjust", "mediators", "leave"]
PART_NAMES: dict[Part, str] = {
    "treatment": "Treatment",
    "outcome": "Outcome",
    "adjust": "Adjust for",
    "mediators": "Mediators",
    "leave": "Leave alone",
}


def approach_name(aim: str, method: str) -> str:
    """One label for how a summary was found."""
    if method == "manual":
        return "Arranged by hand"
    return APPROACH_NAMES.get(aim if method == "best" else method) or METHOD_NAMES[method]
