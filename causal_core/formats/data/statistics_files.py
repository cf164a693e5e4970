"""Stata, SPSS, SAS and R files, with their value labels and declared missing values."""

import json
import re
import subprocess
import sys
from collections import Counter
from typing import Any

import pandas as pd
import pyarrow as pa

from causal_core.errors import FormatError
from causal_core.formats.data import statistics_worker
from causal_core.formats.data.column_types import label
from causal_core.formats.data.limits import MAX_DATA_CELLS, MAX_DATA_ROWS, check_table_size
from causal_core.formats.data.typed_table import ImportedData, from_arrow
from causal_core.wording import count, listing, shorten

MAX_SECONDS = 300
_KINDS = {
    "dta": ("Stata", rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01"),
    "sav": ("SPSS", rb"\$FL[23]@\(#\)"),
    "por": ("SPSS", rb"(?s).{0,120}ASCII SPSS PORT FILE"),
    "xport": ("SAS", rb"HEADER RECORD\*{7}LIB"),
    "sas7bdat": ("SAS", rb"\x00{12}\xc2\xea\x81\x60"),
    "r": ("R", rb"(RD[ABX][23]\n)?([XB]\n\x00\x00\x00[\x02\x03]|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\s)"),
}


def statistics_kind(content: bytes) -> str | None:
    return next((kind for kind, (_, start) in _KINDS.items() if re.match(start, content)), None)


def read_statistics_file(content: bytes, kind: str) -> ImportedData:
    table = _parsed(content, kind)
    facts = json.loads(table.schema.metadata[b"facts"])
    if facts["refusal"]:
        raise FormatError(facts["refusal"])
    check_table_size(*facts["size"])
    read = from_arrow(table)
    notes = [*facts["notes"], *read.notes]
    codes = {}
    for name, column in read.table.items():
        column = _without_declared(column, facts["missing"].get(name, []), notes)
        labels = _distinct(facts["labels"].get(name, []))
        read.table[name] = labelled = _labelled(column, labels, notes)
        if labelled is not column and column.dtype.kind == "f":
            codes[name] = {text: code for code, text in labels.items()}
    read.table.attrs["codes"] = codes
    return ImportedData(read.table, tuple(notes))


def _parsed(content: bytes, kind: str) -> pa.Table:
    """In another process, since a damaged file can crash or hang the parsers' C code."""
    command = [sys.executable, "-P", statistics_worker.__file__, kind]
    try:
        done = subprocess.run(
            [*command, str(MAX_DATA_ROWS), str(MAX_DATA_CELLS)],
            input=content,
            capture_output=True,
            timeout=MAX_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError as error:
        raise FormatError(
            f"The {_KINDS[kind][0]} file is damaged, cut short or of a kind that Dagfold cannot "
            "read. Save it again, or as CSV."
        ) from error
    return pa.ipc.open_stream(done.stdout).read_all()


def _without_declared(column: pd.Series, ranges: list[list[Any]], notes: list[str]) -> pd.Series:
    declared = pd.Series(False, index=column.index)
    for low, high in ranges:
        declared |= column.between(low, high) if column.dtype.kind == "f" else column == low
    if not declared.any():
        return column
    values = listing(map(label, sorted(column[declared].unique())), most=4)
    notes.append(
        f"The file declares {values} as missing in “{column.name}” "
        f"({count(int(declared.sum()), 'row')})."
    )
    kept = column.mask(declared)
    return kept if kept.dtype.kind == "f" else kept.cat.remove_unused_categories()


def _distinct(pairs: list[list[Any]]) -> dict[Any, str]:
    """Labels in the order of their codes. Two codes with one label stay two levels."""
    uses = Counter(text for _, text in pairs)
    return {
        code: text if uses[text] == 1 and text.strip() else f"{text} ({label(code)})".strip()
        for code, text in sorted(pairs, key=lambda pair: (isinstance(pair[0], str), pair[0]))
    }


def _labelled(column: pd.Series, labels: dict[Any, str], notes: list[str]) -> pd.Series:
    """A category if every value has a label. An amount with a few labelled values stays one."""
    values = set(column.dropna().unique()) if labels else set()
    used = {code: text for code, text in labels.items() if code in values}
    if not used:
        return column
    if len(used) < len(values):
        shown = listing((f"{label(c)} as “{shorten(t, 30)}”" for c, t in used.items()), most=3)
        notes.append(
            f"In “{column.name}”, the file labels {shown}, but not every value, so the column "
            "keeps its codes. Check whether any of them means missing."
        )
        return column
    levels = pd.Index(list(used.values()), dtype="str")
    positions = pd.Index(list(used)).get_indexer(pd.Index(column.astype(object)))
    return pd.Series(
        pd.Categorical.from_codes(positions, levels, ordered=True), column.index, name=column.name
    )
