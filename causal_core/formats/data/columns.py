"""Turning columns of text into numbers and categories, a whole column at a time."""

import re
from collections.abc import Mapping
from typing import Literal

import numpy as np
import pandas as pd

from causal_core.formats.data.column_types import as_category, as_numbers
from causal_core.formats.table import parse_number
from causal_core.formats.text import lookalikes
from causal_core.wording import count, listing, shorten

Mark = Literal[".", ","]

MISSING = ["", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "#N/A", "<NA>", "\\N"]
# Among words, "None" or "-" may be a level; among numbers it is a gap.
_NOT_A_NUMBER = (
    r"(?i)n\.?[ad]\.?|n/a|nan|null|none|nil|missing|unknown"
    r"|[-–—.?*]+|[+-]?inf(inity)?|#[a-z/0]+[!?]?"
)
_YES_OR_NO = {"yes", "no", "true", "false", "y", "n"}
_DRESSING = "^'|[$€£¥%]|[ '’\xa0\u202f\u2009]"
_DRESSED = (
    "[-+−–(]?['$€£¥ ]*[-+−–]?[0-9.,]+([ '’\xa0\u202f\u2009][0-9]{3}[0-9.,]*)*"
    "([eE][-+−]?[0-9]+)?[ \xa0\u202f]?[$€£¥%]?[-)]?"
)
_CODE = "0[0-9]+|[0-9]{16,}"


def _number_pattern(mark: str, grouping: str) -> str:
    whole = f"([0-9]+|[1-9][0-9]{{0,2}}([{grouping}][0-9]{{2,3}})*[{grouping}][0-9]{{3}})"
    return f"[-+]?({whole}([{mark}][0-9]*)?|[{mark}][0-9]+)([eE][-+]?[0-9]+)?"


_NUMBER: dict[Mark, str] = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


def typed_columns(
    texts: Mapping[str, pd.Series], separator: str | None
) -> tuple[pd.DataFrame, list[str]]:
    """The table and what was assumed. `separator` is None for a workbook."""
    notes: list[str] = []
    columns: dict[str, pd.Series] = {}
    unclear: dict[str, tuple[pd.Series, pd.Series]] = {}
    marks_seen: set[Mark] = set()
    for name, raw in texts.items():
        text = raw.str.strip()
        cells, marks = _numeric_cells(text)
        if not marks:
            columns[name] = _otherwise(name, text, notes)
        elif len(marks) == 2 and cells.str.contains("[.,]").any():
            unclear[name] = text, cells
        else:
            columns[name] = _numbers(text, cells, marks[0])
            marks_seen.update(marks if len(marks) == 1 else ())
    for name, (text, cells) in unclear.items():
        example = cells[cells.str.contains("[.,]")].iloc[0]
        mark = _likely_mark(example, marks_seen, separator)
        columns[name] = _numbers(text, cells, mark)
        if mark == "," or "," in example or separator == ";":
            value = _numbers(pd.Series([example]), pd.Series([example]), mark).iloc[0]
            notes.append(
                f"In “{name}”, “{example}” can be read two ways. It was read as {value:g}."
            )
    return pd.DataFrame({name: columns[name] for name in texts}, copy=False), notes


def _numeric_cells(text: pd.Series) -> tuple[pd.Series, list[Mark]]:
    """The cells that are not gaps, bare of ornament, and the decimal marks that fit them all."""
    cells = text[~text.isin(MISSING)]
    plain = cells.str.fullmatch(_NUMBER["."])
    if not plain.all():
        cells = cells[~cells.str.fullmatch(_NOT_A_NUMBER)]
        if cells.str.contains("[０-９]").any():
            cells = cells.str.normalize("NFKC")
        if cells.empty or not cells.str.fullmatch(_DRESSED).all():
            return cells, []
        cells = cells.str.replace(_DRESSING, "", regex=True).str.replace("[−–]", "-", regex=True)
        cells = cells.str.replace(r"^\((.*)\)$", r"-\1", regex=True)
        cells = cells.str.replace(r"^([0-9.,]+)-$", r"-\1", regex=True)
        plain = cells.str.fullmatch(_NUMBER["."])
    if cells.str.fullmatch(_CODE).any() and cells.str.fullmatch("[0-9]+").all():
        return cells, []
    marks: list[Mark] = ["."] if plain.all() else []
    if all(part.str.fullmatch(_NUMBER[","]).all() for part in (cells.head(100), cells)):
        marks.append(",")
    return cells, marks


def _likely_mark(example: str, seen: set[Mark], separator: str | None) -> Mark:
    """For a column of cells like 1,234: the mark that the file's other columns use, if any."""
    if separator is None and "." in example:
        return "."  # A workbook's own numbers arrive with a point.
    if len(seen) == 1:
        return next(iter(seen))
    return "," if "," in example and separator != "," else "."


def _numbers(text: pd.Series, cells: pd.Series, mark: Mark) -> pd.Series:
    bare = cells.str.replace(",", "") if mark == "." else cells.str.replace(".", "")
    if mark == ",":
        bare = bare.str.replace(",", ".")
    values = as_numbers(bare.astype("float64[pyarrow]")).reindex(text.index)
    return values / np.where(text.str.endswith("%"), 100, 1)


def _otherwise(name: str, text: pd.Series, notes: list[str]) -> pd.Series:
    """A category, unless its cells are numbers with mixed decimal marks."""
    if text.isin(["NA"]).any():
        notes.append(f"In “{name}”, “NA” was read as a missing value.")
    column = as_category(text.mask(text.isin(MISSING)))
    levels = [str(level) for level in column.cat.categories[:5000]]
    if {level.casefold() for level in levels} <= _YES_OR_NO:
        spelling = {level.casefold(): level for level in reversed(levels)}
        return as_category(column.map(lambda level: spelling[level.casefold()], na_action="ignore"))
    words = [level for level in levels if parse_number(level) is None]
    if len(words) * 2 >= len(levels):
        for first, second, *_ in lookalikes(levels)[:1]:
            notes.append(f"In “{name}”, “{first}” and “{second}” count as different levels.")
        return column
    words = [word for word in words if not re.fullmatch(_NOT_A_NUMBER, word)]
    if words:
        shown = listing((f"“{shorten(word, 20)}”" for word in words), most=3)
        rows = count(int(column.isin(words).sum()), "row")
        notes.append(
            f"“{name}” looks like numbers but holds {shown} in {rows}, so it was read as a "
            "category. Change its type to number to treat those cells as missing."
        )
    elif len(levels) == len(column.cat.categories) and any("," in level for level in levels):
        notes.append(f"“{name}” mixes decimal points and decimal commas. Both were read as such.")
        return as_numbers(column)
    return column
