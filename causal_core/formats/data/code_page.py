"""Choosing the code page of a text table by the names that its columns should have."""

import re
from collections.abc import Iterable
from contextlib import suppress

from causal_core.errors import FormatError
from causal_core.formats.text import CODE_PAGES, decode, name_key, quoted

_HEAD_BYTES = 200_000


def as_named(content: bytes, names: Iterable[str]) -> tuple[bytes, tuple[str, ...]]:
    """As UTF-8 and with a note, if it is in a code page under which some of `names` are in it."""
    wanted = {name_key(name): name for name in names if not name.isascii()}
    if not wanted or content.isascii():
        return content, ()
    head, guess = content[:_HEAD_BYTES], None
    with suppress(FormatError):  # Text in a code page may pass for damaged UTF-8.
        if not (guess := decode(head, partial=len(head) < len(content))).guessed:
            return content, ()

    def found(page: str) -> list[str]:
        cells = re.split(r'[,;|\t"\r\n]', head.decode(page, errors="replace"))
        keys = {name_key(cell) for cell in cells if not cell.isascii()}
        return [name for key, name in wanted.items() if key in keys]

    matches = {page: found(page) for page in ([guess.encoding] if guess else []) + [*CODE_PAGES]}
    for page in sorted(filter(matches.get, matches), key=lambda page: -len(matches[page])):
        with suppress(UnicodeError):
            note = (
                f"The file is not UTF-8. It was read as {CODE_PAGES[page]} text, in which it has "
                f"the graph's {quoted(matches[page])}."
            )
            return content.decode(page).encode(), (note,)
    return content, ()
