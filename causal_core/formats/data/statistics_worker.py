"""Parses a Stata, SPSS, SAS or R file as a script: the file in, an Arrow stream out.

The stream's metadata holds the `Facts`. It imports nothing of Dagfold's.
"""

import io
import json
import sys
import warnings
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa


@dataclass
class Facts:
    size: tuple[int, int] = (0, 0)
    labels: dict[str, list[tuple[Any, str]]] = field(default_factory=dict)
    missing: dict[str, list[tuple[Any, Any]]] = field(default_factory=dict)
    """Ranges of values that stand for a missing one."""
    notes: list[str] = field(default_factory=list)
    refusal: str = ""


def _by_readstat(content: bytes, kind: str, max_rows: int, max_cells: int) -> tuple[Any, Facts]:
    import pyreadstat

    def read(**options: Any) -> Any:
        parse = getattr(pyreadstat, f"read_{kind}")
        try:
            return parse(io.BytesIO(content), **options)
        except (UnicodeError, pyreadstat.ReadstatError):
            # Older files do not say how their text is encoded.
            return parse(io.BytesIO(content), encoding="WINDOWS-1252", **options)

    header = read(metadataonly=True)[1]
    room = min(max_rows, max_cells // max(1, header.number_columns))
    if (header.number_rows or 0) > room:
        return {}, Facts(size=(header.number_rows, header.number_columns))
    # SPSS's declared values are kept here and counted later. Stata's and SAS's are no numbers.
    table, meta = read(row_limit=room + 1, **({"user_missing": True} if kind == "sav" else {}))
    facts = Facts(
        size=table.shape,
        labels={name: list(known.items()) for name, known in meta.variable_value_labels.items()},
        missing={
            name: [(span["lo"], span["hi"]) for span in spans]
            for name, spans in meta.missing_ranges.items()
        },
    )
    if kind == "xport" and len(content) % 80:
        facts.refusal = "The SAS file is cut short. Get or save it again."
    return dict(table.items()), facts


@dataclass
class _Labelled:
    values: Any
    labels: list[tuple[Any, str]]
    missing: list[tuple[Any, Any]] = field(default_factory=list)


class _RTable(dict[str, Any]):
    """An R data frame's columns."""


def _factor(codes: Any, attributes: Mapping[str, Any]) -> _Labelled:
    levels = [(code, str(level)) for code, level in enumerate(attributes["levels"], 1)]
    return _Labelled(np.ma.masked_outside(codes, 1, len(levels)), levels)


def _haven_labelled(values: Any, attributes: Mapping[str, Any]) -> _Labelled:
    named: Any = attributes.get("labels")
    texts = named.coords[named.dims[0]].values.tolist() if hasattr(named, "coords") else []
    codes = np.asarray(named).tolist() if texts else []
    missing = [(code, code) for code in np.asarray(attributes.get("na_values", [])).tolist()]
    if "na_range" in attributes:
        missing.append(tuple(np.asarray(attributes["na_range"]).tolist()))
    labels = [(code, text) for code, text in zip(codes, texts, strict=True) if not pd.isna(code)]
    return _Labelled(values, labels, missing)


def _by_rdata(content: bytes) -> tuple[Any, Facts]:
    import rdata

    def time_in(unit: Any) -> Any:
        return lambda values, _: pd.to_datetime(_plain(values), unit=unit).astype("str")

    constructors = {
        "data.frame": lambda columns, _: _RTable(columns),
        "factor": _factor,
        "haven_labelled": _haven_labelled,
        "Date": time_in("D"),
        "POSIXct": time_in("s"),
        "integer64": lambda values, _: np.ma.masked_equal(values.view(np.int64), -(2**63)),
    }
    found = rdata.conversion.convert(rdata.parser.parse_data(content), constructors)
    objects = found if type(found) is dict else {"": found}
    tables = {str(name): table for name, table in objects.items() if isinstance(table, _RTable)}
    if not tables:
        return {}, Facts(refusal="The R file holds no data frame. Save one with saveRDS().")
    facts, columns = Facts(), {}
    name, table = next(iter(tables.items()))
    if len(tables) > 1:
        facts.notes.append(
            f"The R file holds {len(tables)} data frames, and the first, “{name}”, was read. "
            "For another, save it alone with saveRDS()."
        )
    for name, column in table.items():
        if isinstance(column, _Labelled):
            facts.labels[name], facts.missing[name] = column.labels, column.missing
            column = column.values
        # scale() gives a matrix of one column.
        if isinstance(column, list | dict) or np.shape(column)[1:] not in ((), (1,)):
            facts.notes.append(f"Left out “{name}”, whose cells are not single values.")
        else:
            columns[str(name)] = _plain(column)
    facts.size = max(map(len, columns.values()), default=0), len(columns)
    return columns, facts


def _plain(vector: Any) -> Any:
    values: Any = np.ma.asarray(vector).ravel()
    if values.dtype.kind in "biuf":
        return values.astype(float).filled(np.nan)
    return values.astype(object).data


def main(kind: str, max_rows: int, max_cells: int) -> None:
    warnings.simplefilter("ignore")
    content = sys.stdin.buffer.read()
    if kind == "r":
        columns, facts = _by_rdata(content)
    else:
        columns, facts = _by_readstat(content, kind, max_rows, max_cells)
    arrays = {name: pa.array(column, from_pandas=True) for name, column in columns.items()}
    table = pa.table(arrays, metadata={"facts": json.dumps(asdict(facts))})
    with pa.ipc.new_stream(sys.stdout.buffer, table.schema) as stream:
        stream.write_table(table)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
