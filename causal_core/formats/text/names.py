"""Matching names across letter case, spaces and underscores."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from causal_core.wording import listing, shorten

_IGNORED = re.compile(r"[\s_\u200b\ufeff]+")


def quoted(names: Iterable[str], *, most: int = 3) -> str:
    """The first few names for a message, each in quotation marks."""
    return listing((f"“{shorten(name, 60)}”" for name in names), most=most)


def name_key(name: str) -> str:
    """Equal for 'Blood pressure', 'blood_pressure' and 'BloodPressure'."""
    return _IGNORED.sub("", unicodedata.normalize("NFKC", name)).casefold()


def match_names(given: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """For each given name that has one, the known name that it means. No two get the same.

    Exact matches come first. Looser ones are made only where just one name on each side fits.
    """
    wanted, free = list(dict.fromkeys(given)), dict.fromkeys(known)
    matches: dict[str, str] = {}
    for key in (str, str.strip, name_key):
        open_names = [name for name in wanted if name not in matches]
        claims = Counter(map(key, open_names))
        offers = Counter(map(key, free))
        owner = {key(name): name for name in free}
        for name in open_names:
            if claims[key(name)] == offers[key(name)] == 1:
                matches[name] = owner[key(name)]
                del free[matches[name]]
    return {name: matches[name] for name in wanted if name in matches}


def lookalikes(names: Iterable[str]) -> list[tuple[str, ...]]:
    """Groups of names that differ only in case, spaces or underscores."""
    groups: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        groups.setdefault(name_key(name), []).append(name)
    return [tuple(group) for group in groups.values() if len(group) > 1]
