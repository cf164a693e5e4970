"""The cells of an Excel workbook as text. openpyxl's own reader takes several times as long."""

import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from causal_core.errors import DagfoldError, FormatError, LimitError

MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 2_000_000
_CHUNK = 8_000
_DAMAGED = "The Excel workbook is damaged and cannot be read. Save it again, or as CSV."
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(ElementTree.ParseError, LookupError, ValueError, OverflowError),
)


def is_workbook(content: bytes | str) -> bool:
    return isinstance(content, bytes) and content[:4] == b"PK\x03\x04" and b"xl/workbook" in content


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except DagfoldError:
        raise
    except _DAMAGE as error:
        raise FormatError(_DAMAGED) from error


class Workbook:
    """`sheets` has the XML of each visible sheet under its title."""

    def __init__(self, content: bytes) -> None:
        with _damage_reported():
            self._archive = zipfile.ZipFile(io.BytesIO(content))
            if sum(part.file_size for part in self._archive.infolist()) > MAX_UNPACKED_BYTES:
                raise LimitError(
                    f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, "
                    "the limit. Save the sheet as CSV."
                )
            self._links = list(self._tree("xl/_rels/workbook.xml.rels"))
            self._book = self._tree("xl/workbook.xml")
            paths = {link.get("Id"): _path(link) for link in self._links}
            titles = {
                paths[link]: sheet.attrib["name"]
                for sheet in self._book.iterfind("{*}sheets/{*}sheet")
                for key, link in sheet.items()
                if key.endswith("}id") and sheet.get("state", "visible") == "visible"
            }
            self.sheets = {title: self._part(path) for path, title in titles.items()}
        _check_cells(sum(xml.count(b"</c>") + xml.count(b":c>") for xml in self.sheets.values()))

    def rows(self, title: str) -> Iterator[tuple[int, tuple[str, ...]]]:
        """The number and cells of each row that is stored."""
        with _damage_reported():
            strings, number, size = self._strings, 0, 0
            for row in _row_elements(self.sheets[title]):
                number, cells = int(float(row.get("r") or number + 1)), list[str]()
                for cell in row:
                    if not len(cell):
                        cells += [] if "r" in cell.attrib else [""]
                        continue
                    column = _column(cell.get("r", "").rstrip("0123456789"))
                    if column > len(cells):
                        cells += [""] * (column - len(cells))
                    shared = cell.get("t") == "s" and cell[0].text
                    cells.append(strings[int(shared)] if shared else self._text(cell))
                _check_cells(size := size + (len(cells) or 1))
                yield number, tuple(cells)

    def _text(self, cell: Element) -> str:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return _string(cell[-1])
        space = cell.tag[:-1]
        value = cell.findtext(f"{space}v")
        if not value:
            # A formula counts by its stored result; one that was never computed is just text.
            formula = cell.findtext(f"{space}f")
            return f"={formula}" if formula and kind == "n" else ""
        if kind == "b":
            return "TRUE" if int(value) else "FALSE"
        if kind != "n":
            return value.replace("T", " ").removesuffix(" 00:00:00") if kind == "d" else value
        number = float(value) if re.search("[.eE]", value) else int(value)
        style = cell.get("s")
        return self._date(number, self._dates[style]) if style in self._dates else str(number)

    def _date(self, number: float, duration: bool) -> str:
        from openpyxl.utils import datetime as excel

        old_mac = self._book.find("{*}workbookPr[@date1904='1']") is not None or (
            self._book.find("{*}workbookPr[@date1904='true']") is not None
        )
        try:
            epoch = excel.CALENDAR_MAC_1904 if old_mac else excel.CALENDAR_WINDOWS_1900
            moment = excel.from_excel(number, epoch, duration)
        except (OverflowError, ValueError):
            return str(number)
        if isinstance(moment, datetime.datetime) and moment.time() == datetime.time():
            return moment.date().isoformat()
        return str(moment)

    @cached_property
    def _strings(self) -> list[str]:
        return [_string(item) for part in self._linked("sharedStrings") for item in part]

    @cached_property
    def _dates(self) -> dict[str | None, bool]:
        """The styles that show a number as a date or a time, and whether each is a duration."""
        from openpyxl.styles import numbers

        dates: dict[str | None, bool] = {}
        for styles in self._linked("styles"):
            codes = {str(key): code for key, code in numbers.BUILTIN_FORMATS.items()}
            for own in styles.iterfind("{*}numFmts/{*}numFmt"):
                codes[own.get("numFmtId", "")] = own.get("formatCode", "")[:200]
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
                if numbers.is_date_format(code := codes.get(style.get("numFmtId", ""), "")):
                    dates[str(index)] = numbers.is_timedelta_format(code)
        return dates

    def _linked(self, kind: str) -> list[Element]:
        paths = [_path(link) for link in self._links if link.get("Type", "").endswith(f"/{kind}")]
        return [self._tree(path) for path in paths[:1] if path in self._archive.namelist()]

    def _tree(self, path: str) -> Element:
        xml = self._part(path)
        _check_cells(xml.count(b"<") // 5)
        return ElementTree.fromstring(xml)

    def _part(self, path: str) -> bytes:
        xml = self._archive.read(path)
        if b"<!DOCTYPE" in xml:
            raise FormatError(_DAMAGED)
        return xml


def _row_elements(xml: bytes) -> Iterator[Element]:
    """A few rows at a time, which is much quicker than an event for every element."""
    builder = ElementTree.TreeBuilder()
    top, parser = builder.start("top", {}), ElementTree.XMLParser(target=builder)
    rows = None
    for start in range(0, len(xml), _CHUNK):
        parser.feed(xml[start : start + _CHUNK])
        rows = top.find("*/{*}sheetData") if rows is None else rows
        if rows is not None:  # Its last row may not be whole yet.
            yield from rows[:-1]
            del rows[:-1]
    parser.close()
    yield from top.iterfind("*/{*}sheetData/*")


def _path(link: Element) -> str:
    return posixpath.normpath(posixpath.join("xl", link.get("Target", ""))).lstrip("/")


def _string(item: Element) -> str:
    """Its text, or the text of its differently styled runs, without pronunciation guides."""
    if len(item) == 1 and not len(item[0]):
        text = item[0].text or ""
    else:
        parts = (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))
        text = "".join(part.text or "" for part in parts)
    return text.replace("_x000D_", "").replace("_x005F_", "_") if "_x" in text else text


@cache
def _column(letters: str) -> int:
    """0 for A, and -1 for a cell that does not say where it is."""
    if not re.fullmatch("[A-Z]{0,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def _check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise LimitError(
            f"The workbook has more than {MAX_CELLS:,} cells, the limit. Save the sheet as CSV."
        )
