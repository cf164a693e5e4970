"""The cells of an Excel workbook as text."""

import datetime
import io
import warnings
import zipfile
from typing import Any

from causal_core.errors import DagfoldError, FormatError, LimitError
from causal_core.wording import listing

MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 2_000_000
_DAMAGED = "The Excel workbook is damaged and cannot be read. Save it again, or as CSV."


def is_workbook(content: bytes | str) -> bool:
    return isinstance(content, bytes) and content[:4] == b"PK\x03\x04" and b"xl/workbook" in content


def read_workbook(content: bytes) -> tuple[list[list[str]], list[str]]:
    """Every row of the first visible sheet that holds anything, and what was assumed."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise LimitError(
                    f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, "
                    "the limit. Save the sheet as CSV."
                )
            sheets = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
            _check_cells(sum(archive.read(name).count(b"</c>") for name in sheets))
        return _first_filled_sheet(content)
    except DagfoldError:
        raise
    except Exception as error:  # openpyxl lets errors of any type out of a damaged file.
        raise FormatError(_DAMAGED) from error


def _first_filled_sheet(content: bytes) -> tuple[list[list[str]], list[str]]:
    sheets = [sheet for sheet in _open(content, values=False) if sheet.sheet_state == "visible"]
    for sheet in sheets:
        rows = _rows(sheet)
        if not any(map(any, rows)):
            continue
        if any(cell.startswith("=") for row in rows for cell in row):
            # A formula counts by its stored result; one that was never computed is just text.
            results = _rows(_open(content, values=True)[sheet.title])
            rows = [
                [result or cell for result, cell in zip(*pair, strict=True)]
                for pair in zip(results, rows, strict=True)
            ]
        others = listing(f"“{other.title}”" for other in sheets if other is not sheet)
        note = f"Only the sheet “{sheet.title}” was read, not {others}."
        return rows, [note] if len(sheets) > 1 else []
    raise FormatError("The file is empty.")


def _open(content: bytes, *, values: bool) -> Any:
    from openpyxl import load_workbook

    # It warns of styles and extensions that it drops. catch_warnings is not safe in threads.
    warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
    return load_workbook(io.BytesIO(content), read_only=True, data_only=values)


def _rows(sheet: Any) -> list[list[str]]:
    sheet.reset_dimensions()  # The size that a sheet declares is often wrong.
    rows, cells = [], 0
    for row in sheet.iter_rows(values_only=True):
        cells += len(row) or 1
        _check_cells(cells)
        rows.append([_text(value) for value in row])
    return rows


def _check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise LimitError(
            f"The workbook has more than {MAX_CELLS:,} cells, the limit. Save the sheet as CSV."
        )


def _text(value: object) -> str:
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, bool):
        return str(value).upper()
    return "" if value is None else str(value)
