"""Noticing that a text table ends in the middle of a line, as a broken download does."""

import csv

from causal_core.errors import FormatError
from causal_core.formats.table import parse_number, sniff_table
from causal_core.formats.text import decode
from causal_core.wording import shorten

_SAMPLE_BYTES = 200_000


def without_cut_line(content: bytes) -> tuple[bytes, tuple[str, ...]]:
    """The content less a last line that is cut off, and a note if there was one."""
    if content.rstrip(b"\x00\x1a").endswith((b"\n", b"\r")) or content.count(b"\n") < 2:
        return content, ()
    try:
        layout = sniff_table(content[:_SAMPLE_BYTES])
        wide = layout.encoding.startswith(("utf-16", "utf-32"))
        narrow = decode(content, partial=True).text.encode() if wide else content
    except FormatError:
        return content, ()  # The reader that follows names the cause.
    whole, _, last = narrow.rpartition(b"\n")
    if whole.count(b'"') % 2:
        return content, ()  # The last line goes on with a cell from the line before.

    def cells(line: bytes) -> list[str]:
        text = line[:100_000].decode(errors="replace").strip(" \r").replace("\r", " ")
        return next(csv.reader([text], delimiter=layout.separator, skipinitialspace=True), [])

    found, before = cells(last), whole[-_SAMPLE_BYTES:].split(b"\n")[1:][-20:]
    widths = {len(cells(line)) for line in before if line.strip()}
    remark = len(found) < 2 and (not found or parse_number(found[0]) is None)
    short = len(widths) == 1 and len(found) < min(widths) and not remark
    unclosed = last.count(b'"') % 2 and (layout.separator + '"').encode() in last
    if not (short or unclosed):
        return content, ()
    shown = shorten(last.decode(errors="replace"), 40)
    note = (
        f"The last line, “{shown}”, is cut off, so it was left out. "
        "The file may be incomplete: check that it has all its rows."
    )
    return whole + b"\n", (note,)
