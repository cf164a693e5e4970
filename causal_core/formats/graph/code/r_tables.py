"""R's calls, and those of them that make vectors, lists and tables."""

from collections.abc import Callable
from dataclasses import dataclass

from causal_core.formats.graph.code.script import Script
from causal_core.formats.graph.code.values import (
    Items,
    Text,
    Unknown,
    Value,
    Version,
    cause_of,
    linking,
    names_of,
)
from causal_core.formats.graph.draft import DIRECTED
from causal_core.formats.graph.readers import edge_columns

# A matrix of zeros is held as the table of the cells that are then set to 1.
_MARKED_CELLS = ["(row)", "(column)"]


@dataclass
class Call:
    script: Script
    name: str
    keys: list[str]
    values: list[Value]
    line: int
    owner: str  # The name that the result is given, if any.

    @property
    def unnamed(self) -> list[Value]:
        return [value for key, value in zip(self.keys, self.values, strict=True) if not key]

    def matched(self, *keys: str) -> list[Value]:
        """As R does it: by name first, and the remaining parameters in order."""
        rest = iter(self.unnamed)
        return [self.get(key) if key in self.keys else next(rest, None) for key in keys]

    def get(self, key: str, position: int | None = None, default: Value = None) -> Value:
        if key in self.keys:
            return self.values[self.keys.index(key)]
        return (
            self.unnamed[position] if position is not None and self.unnamed[position:] else default
        )


def offer_edge_table(script: Script, table: Items, line: int) -> None:
    if edge_columns(table.keys) and (pairs := table_pairs(table)):
        table.model = script.likely_edges(line, linking(pairs, DIRECTED))


def table_pairs(table: Items) -> list[tuple[str, str]] | None:
    if table.doubt or len(table.values) < 2:
        return None
    causes, effects = (names_of(table.values[c]) for c in edge_columns(table.keys) or (0, 1))
    if not causes or not effects or not any(isinstance(c, Items) for c in table.values[:2]):
        return None
    if len(causes) == 1 or len(effects) == 1:
        return [(cause, effect) for cause in causes for effect in effects]
    return list(zip(causes, effects, strict=True)) if len(causes) == len(effects) else None


def _vector(call: Call) -> Value:
    vector = Items([], call.script.scope)
    for key, value in zip(call.keys, call.values, strict=True):
        if isinstance(value, Items):
            call.script.spend(items=len(value.values))
            vector.values += value.values
            vector.keys += value.keys
            vector.doubt = vector.doubt or value.doubt
        elif value is not None:
            vector.values.append(value)
            vector.keys.append(key)
    return vector


def _list(call: Call) -> Value:
    for key, value in zip(call.keys, call.values, strict=True):
        if key and isinstance(value, Version) and not value.model.name:
            value.model.name = key
    return Items(call.values, call.script.scope, call.keys)


def _columns(script: Script, keys: list[str], columns: list[list[Value]]) -> Items:
    scope = script.scope
    return Items([Items(column, scope, [""] * len(column)) for column in columns], scope, keys)


def _tribble(call: Call) -> Value:
    heads = [
        v.value[1:].strip(" `") for v in call.values if isinstance(v, Text) and v.value[:1] == "~"
    ]
    cells = call.values[len(heads) :]
    return _columns(
        call.script, heads, [cells[column :: len(heads)] for column in range(len(heads))]
    )


def _matrix(call: Call) -> Value:
    cells = call.get("data", 0)
    if cells == 0:
        return _columns(call.script, _MARKED_CELLS, [[], []])
    if not isinstance(cells, Items) or cells.doubt or call.get("ncol") != 2:
        return Unknown(cause_of(cells))
    values, half = cells.values, len(cells.values) // 2
    columns = (
        [values[::2], values[1::2]] if call.get("byrow") == 1 else [values[:half], values[half:]]
    )
    names = call.get("dimnames")
    keys = names_of(names.values[-1]) if isinstance(names, Items) and names.values else None
    return _columns(call.script, keys if keys and len(keys) == 2 else ["", ""], columns)


def is_adjacency(value: Value) -> bool:
    return isinstance(value, Items) and value.keys == _MARKED_CELLS


def marked(script: Script, matrix: Value, indices: list[Value], value: Value) -> Value:
    """The matrix after m["a", "b"] <- 1, or None for any other assignment."""
    if not isinstance(matrix, Items) or not is_adjacency(matrix) or value != 1 or len(indices) != 2:
        return None
    rows, columns = (i.values if isinstance(i, Items) and not i.doubt else [i] for i in indices)
    if not all(isinstance(name, Text) for name in (*rows, *columns)):
        return None
    script.spend(items=len(rows) * len(columns))
    more = [[row for row in rows for _ in columns], columns * len(rows)]
    return _stacked(script, matrix.keys, [_cells(matrix), more])


def _cells(table: Items) -> list[list[Value]]:
    """A table's columns. Of a vector, each value is a column with one row."""
    return [
        [*c.values, *([Unknown(c.doubt)] if c.doubt else [])] if isinstance(c, Items) else [c]
        for c in table.values
    ]


def _stacked(script: Script, keys: list[str], parts: list[list[list[Value]]]) -> Items:
    columns = [[cell for part in parts for cell in part[n]] for n in range(len(keys))]
    script.spend(items=sum(map(len, columns)))
    return _columns(script, keys, columns)


def _bind_rows(call: Call) -> Value:
    given = call.unnamed
    if call.name == "add_row":
        keys = [key for key in call.keys if key]
        given = [*given, Items([call.get(key) for key in keys], call.script.scope, keys)]
    tables = [table for table in given if isinstance(table, Items) and not table.doubt]
    if not tables or len(tables) < len(given):
        return Unknown(cause_of(*given))
    keys, parts = tables[0].keys, []
    for table in tables:
        cells = _cells(table)
        if all(keys) and all(table.keys) and set(keys) <= set(table.keys):
            cells = [cells[table.keys.index(key)] for key in keys]
        elif len(cells) != len(keys) or any(table.keys):
            return Unknown()
        # A single value stands for a whole column.
        height = max(map(len, cells), default=0)
        call.script.spend(items=height * len(cells))
        parts.append([column * height if len(column) == 1 else column for column in cells])
    for table in tables if call.script.suggests_edges(call.owner) else ():
        call.script.discard(table)
    return _stacked(call.script, keys, parts)


CALLS: dict[str, Callable[[Call], Value]] = {
    "c": _vector,
    "tribble": _tribble,
    "matrix": _matrix,
    **dict.fromkeys(("rbind", "bind_rows", "add_row"), _bind_rows),
    **dict.fromkeys(("list", "data.frame", "tibble", "data.table", "cbind"), _list),
    **dict.fromkeys(("create_edge_df", "create_node_df"), _list),
}
