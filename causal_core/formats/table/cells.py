"""What a table's cell means: a number or a name. And how a name is kept safe in a spreadsheet."""

import csv
import io
import math
import re
from collections.abc import Iterable

_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([,. '’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " "})
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
# A spreadsheet that splits at other signs than commas ignores our quotation marks, and starts a
# cell after each of these.
_INNER_START = r"(?<=[;\t\n\r])"
_INNER_FORMULA = rf"""'*+[ "]*+[{re.escape("".join(_FORMULA_STARTS))}]"""


def parse_number(cell: str) -> float | None:
    """The finite number in a cell, or None: '0.4', '0,4', '−1e-3', '40%', '1.234,5', '1 234'.

    A lone comma or point is a decimal mark, so '1,234' is 1.234.
    """
    text = cell.translate(_SIGNS).strip().removeprefix("'")
    divisor = 100 if text.endswith("%") else 1
    text = text.removesuffix("%").rstrip()
    if not _PLAIN.fullmatch(text.replace(",", ".")):
        grouped = _GROUPED.fullmatch(text)
        if grouped is None:
            return None
        text = text.replace(grouped[1], "")
    number = float(text.replace(",", ".")) / divisor
    return number if math.isfinite(number) else None


def is_total(name: str) -> bool:
    return name.lower().rstrip(":") in ("total", "totals", "sum", "grand total")


def cell_name(cell: str) -> str:
    """The name in a cell: without stray spaces, and without the guard that `write_csv` adds."""
    text = cell.strip()
    if "'" not in text:
        return text
    text = re.sub(f"{_INNER_START}'(?={_INNER_FORMULA})", "", text)
    if not text.startswith("'"):
        return text
    if text.endswith("'") and _needs_wrapping(text[1:-1]):
        return text[1:-1]
    return text[1:] if _needs_prefix(text[1:]) else text


def write_csv(rows: Iterable[Iterable[object]]) -> str:
    """Any rows as CSV in which no cell runs as a formula. None is an empty cell."""
    out = io.StringIO()
    plain = csv.writer(out, lineterminator="\n")
    quoted = csv.writer(out, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = ["" if cell is None else guarded(str(cell)) for cell in row]
        # Where spreadsheets split at semicolons, an unquoted one would start a new cell.
        (quoted if re.search("[;\t|\r]", "".join(cells)) else plain).writerow(cells)
    return out.getvalue()


def guarded(text: str) -> str:
    """The text with the apostrophes that `cell_name` takes out again."""
    text = re.sub(f"{_INNER_START}(?={_INNER_FORMULA})", "'", text)
    if _needs_wrapping(text):
        return f"'{text}'"
    return f"'{text}" if _needs_prefix(text) else text


def _needs_wrapping(text: str) -> bool:
    """Spaces at either end would be trimmed. A name that looks wrapped is wrapped once more."""
    core = text.strip("'")
    return core != core.strip()


def _needs_prefix(text: str) -> bool:
    core = text.lstrip("'")
    return core.startswith(_FORMULA_STARTS) and not (text[0] == "-" and _PLAIN.fullmatch(text))
