"""What users are told when k is not reached."""

from collections.abc import Iterable, Sequence

from causal_core.wording import count, listing

SEARCHED = "is impossible under these constraints, as a complete search showed"
NOT_FOUND = "was not found under these constraints, though one may exist"
RELAXATIONS = {
    "threshold": "lower the similarity threshold to {}",
    "alone": "stop keeping {} alone",
    "apart": "stop keeping variables apart",
    "exclusive": "let {} merge with other variables",
    "together": "stop keeping variables together",
    "separate_latents": "let latents merge with other variables",
}


def too_many(k: int, most: int) -> str:
    return (
        f"A summary of {count(k, 'cluster')} is impossible: the variables kept together, with "
        f"those on paths between them, leave at most {most:,}. Lower k to {most:,}, or keep "
        "fewer variables together."
    )


def stuck(method: str, k: int, found: int, obstacle: str) -> str:
    return (
        f"The method “{method}” got stuck at {count(found, 'cluster')}, although a summary of "
        f"{count(k, 'cluster')} exists. {_example(obstacle)}"
        f"Fold by the fewest edges (the method “best”), which searches on, or raise k to {found:,}."
    )


def strangers(names: Iterable[str]) -> str:
    return f"is impossible: the constraints let no two of {listing(names)} share one"


def too_few(
    method: str, k: int, found: int, *, verdict: str, obstacle: str, relaxations: Sequence[str]
) -> str:
    ways = ", or ".join(relaxations) or "relax several constraints at once"
    switch = (
        "" if method in ("best", "exact") else "fold by the fewest edges (the method “best”) and "
    )
    return (
        f"A summary of {count(k, 'cluster')} {verdict}. The smallest found has {found:,}. "
        f"{_example(obstacle)}Raise k to {found:,}, or {switch}{ways}."
    )


def no_transit(k: int, *, proven: bool, constrained: bool) -> str:
    wanted, under = count(k, "transit cluster"), " under these constraints" * constrained
    verdict = (
        f"This graph cannot be divided into {wanted}{under}."
        if proven
        else f"The search for {wanted} ran out of work before it found any; some may exist."
    )
    return (
        f"{verdict} A transit cluster's members must share their outside parents and children, "
        "which few groups do. Try another k or another method."
    )


def _example(obstacle: str) -> str:
    return obstacle and f"One obstacle: {obstacle} "
