"""Small pieces of plain-text sentences. Nothing here escapes: that is the display's job."""

from collections.abc import Iterable, Sequence


def count(number: int, noun: str, plural: str | None = None) -> str:
    """'1 edge', '1,200 edges'."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Iterable[str], *, most: int = 6, empty: str = "nothing") -> str:
    """'a', 'a and b', 'a, b and 7 more'."""
    words = list(items)
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    if len(words) < 2:
        return words[0] if words else empty
    return f"{', '.join(words[:-1])} and {words[-1]}"


def chain(names: Sequence[str], *, most: int = 12, arrow: str = "->") -> str:
    """'a -> b -> c', with the middle of a long path left out."""
    if len(names) > most + 1:
        names = [*names[: most - 2], f"({len(names) - most:,} more)", *names[-2:]]
    return f" {arrow} ".join(names)


def shorten(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
