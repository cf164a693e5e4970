"""The one table reader: delimited text or a workbook, as rows of text with their line numbers."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from causal_core.errors import FormatError, LimitError
from causal_core.formats.table.cells import parse_number
from causal_core.formats.table.workbook import Workbook, is_workbook
from causal_core.formats.text import Decoded, check_length, decode, quoted
from causal_core.wording import count, shorten

MAX_ROWS = 1_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 26_000_000
MAX_TITLE_ROWS = 20
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]

    @property
    def filled(self) -> list[str]:
        return [cell.strip() for cell in self.cells if cell.strip()]


@dataclass(frozen=True)
class Table:
    """Rows of equal width, without empty rows or columns. `titles` stood above them."""

    rows: tuple[Row, ...]
    titles: tuple[Row, ...]
    separator: str | None  # None for a workbook, " " for any run of spaces
    file_assumptions: tuple[str, ...]
    _untrimmed: tuple[Row, ...] = field(default=(), repr=False, compare=False)

    def with_titles(self, number: int) -> tuple[Row, ...]:
        """The rows again, with the last `number` titles put back on top."""
        return without_empty_columns(self._untrimmed[len(self.titles) - number :])

    @property
    def indented(self) -> bool:
        """Whether the first row had an empty cell in front."""
        return not self._untrimmed[len(self.titles)].cells[0].strip()

    @property
    def assumptions(self) -> tuple[str, ...]:
        return (*self.file_assumptions, *title_note(self.titles))


@dataclass(frozen=True)
class Layout:
    """How to hand a large text table to another parser: skip `header_line` - 1 lines."""

    encoding: str
    separator: str
    header_line: int
    sample: Table


def read_table(content: bytes | str, *, encoding: str | None = None) -> Table:
    """Of a workbook, the first visible sheet that holds anything."""
    check_length(content)
    if not (isinstance(content, bytes) and is_workbook(content)):
        return text_table(decode(content, encoding=encoding))
    book = Workbook(content)
    for title in book.sheets:
        if table := sheet_table(book, title):
            others = [other for other in book.sheets if other != title]
            note = f"Only the sheet “{title}” was read, not {quoted(others, most=6)}."
            return replace(table, file_assumptions=(note,) if others else ())
    raise FormatError("The file is empty.")


def sheet_table(book: Workbook, title: str, *, most: int | None = None) -> Table | None:
    """A sheet, or its first `most` rows. None if it is empty."""
    filled = (Row(*row) for row in book.rows(title) if "".join(row[1]).strip())
    rows = list(islice(filled, most))
    return _tidy(rows, None, ()) if rows else None


def sniff_table(head: bytes, *, complete: bool = False) -> Layout:
    """The layout of a text table from its first bytes, or from all of them if `complete`."""
    decoded = decode(head, partial=not complete)
    table = text_table(decoded, partial=not complete)
    return Layout(decoded.encoding, table.separator or ",", table.rows[0].line, table)


def text_table(decoded: Decoded, *, partial: bool = False) -> Table:
    text = decoded.text
    if partial and "\n" in text.strip():
        text = text[: text.rindex("\n") + 1]
    lines = text.count("\n")
    if lines > 2 * MAX_ROWS or (lines > MAX_ROWS and _plain_rows(text) > MAX_ROWS):
        raise _too_large()
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text[:200_000])
    try:
        return _tidy(_split(text, separator, True, partial), separator, decoded.assumptions)
    except csv.Error:
        return _tidy(_split(text, separator, False, partial), separator, decoded.assumptions)


def _plain_rows(text: str) -> int:
    """A quick count that is never too high: without quotation marks, a filled line is a row."""
    return 0 if '"' in text else len(re.findall(r"\n(?=\w)", text))


def title_note(titles: Sequence[Row]) -> tuple[str, ...]:
    if not titles:
        return ()
    first = shorten(" ".join(titles[0].filled), 60)
    return (f"Skipped {count(len(titles), 'title row')} above the table: “{first}”.",)


def _separator(head: str) -> str:
    """The sign found on most lines, outside quotes. A comma between digits is weak evidence."""
    lines = [line for line in re.sub(r'"[^"]*"', "q", head).split("\n") if line.strip()][:200]
    found = {sign: sum(sign in line for line in lines) for sign in "\t;,|"}
    spaced = sum(" " in line.strip() for line in lines)
    if max(found.values()) * 4 < spaced and spaced * 4 >= len(lines) * 3:
        return " "
    if not any(found.values()):
        return ","
    likely = [sign for sign in found if found[sign] * 2 >= max(found.values())]
    found[","] = sum("," in re.sub(r"(?<=\d),(?=\d)", "", line) for line in lines)
    found["\t"] -= sum(bool(re.search(r"[,;]\t", line)) for line in lines)
    return max(likely, key=found.__getitem__)


def _split(text: str, separator: str, strict: bool, partial: bool) -> Iterator[Row]:
    """Without `strict`, stray quotes are forgiven as long as they swallow no line end."""
    if separator == '"':
        raise FormatError("a quotation mark cannot separate columns.", line=1)
    lines: Iterable[str] = io.StringIO(text + "\n\n")
    if separator == " ":
        lines = (line.strip().replace("\t", " ") + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for cells in reader:
            if not strict and reader.line_num > line:
                raise csv.Error
            yield Row(line, tuple(cells))
            line = reader.line_num + 1
    except csv.Error:
        if partial and line > 1 and reader.line_num > text.count("\n"):
            return
        if strict:
            raise
        raise FormatError(
            "a cell is far too long, or its opening quotation mark is never closed.", line=line
        ) from None


def _tidy(source: Iterable[Row], separator: str | None, notes: tuple[str, ...]) -> Table:
    rows, width = [], 0
    for row in source:
        if any(map(str.strip, row.cells)):
            rows.append(row)
            width = max(width, len(row.cells))
            if len(rows) > MAX_ROWS or width > MAX_COLUMNS or len(rows) * width > MAX_CELLS:
                raise _too_large()
    if not rows:
        raise FormatError("The file is empty.")
    start = _title_count(rows)
    body = without_empty_columns(rows[start:])
    return Table(body, tuple(rows[:start]), separator, notes, tuple(rows))


def without_empty_columns(rows: Sequence[Row]) -> tuple[Row, ...]:
    """The rows padded to one width, less the columns that hold nothing."""
    width = max(len(row.cells) for row in rows)
    rows = [
        row if len(row.cells) == width else Row(row.line, (*row.cells, *[""] * width)[:width])
        for row in rows
    ]
    used = [column for column in range(width) if any(row.cells[column].strip() for row in rows)]
    if len(used) == width:
        return tuple(rows)
    return tuple(Row(row.line, tuple(row.cells[column] for column in used)) for row in rows)


def _title_count(rows: Sequence[Row]) -> int:
    """Leading rows that are comments, single cells, or short and set off from the table."""
    sizes = [len(row.filled) for row in islice(rows, 200)]
    width = max(Counter(sizes).items(), key=lambda item: (item[0] > 1, item[1], item[0]))[0]
    start = 0
    for index in range(min(MAX_TITLE_ROWS, len(rows) - 1) if width > 1 else 0):
        row, below, size = rows[index], rows[index + 1], sizes[index]
        comment = row.cells[0].startswith("# ") and size != width
        if size >= width and not comment:
            break
        if row.filled == below.filled[:1] and not row.cells[0].strip():
            break  # The header of a matrix with one variable.
        worded = size * 2 <= width and not any(map(parse_number, below.filled))
        set_off = below.line > row.line + 1 and size < width - 1
        if comment or set_off or ((size == 1 or worded) and start == index):
            start = index + 1
    return start


def _too_large() -> LimitError:
    return LimitError(
        f"The table is past the limit of {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns "
        f"or {MAX_CELLS:,} cells."
    )
