"""The table that ggdag's tidy_dagitty gives: a row for each edge and for each last variable."""

from collections.abc import Callable, Sequence

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import DIRECTED, Draft, Ends
from causal_core.formats.graph.readers.edge_header import heading
from causal_core.formats.table import Row, cell_name

_MISSING = ("", "NA", "<NA>")


def read_tidy_rows(
    draft: Draft, rows: Sequence[Row], header: Sequence[str], kind_of: Callable[[str], Ends | None]
) -> None:
    keys = [heading(cell) for cell in header]
    names = {cell_name(row.cells[keys.index("name")]) for row in rows} - {""}
    for row in rows:
        cells = dict(zip(keys, map(cell_name, row.cells), strict=False))
        if not cells["name"]:
            raise FormatError("expected a variable under “name”.", line=row.line)
        name, target = draft.node(cells["name"]), cells["to"]
        known = {key: cell for key, cell in cells.items() if cell not in _MISSING}
        # NA is a name only if it has a row of its own and the edge has a direction.
        if "to" in known or (target in names and "direction" in known):
            draft.link(name, target, kind_of(known.get("direction", "")) or DIRECTED)
        draft.give_roles(name, known.get("status", ""))
        draft.put_in_group(name, known.get("group", ""))
        if "label" in known:
            draft.descriptions[name] = known["label"]
        if "x" in known and "y" in known:
            draft.place(name, known["x"], known["y"], upward=True)
