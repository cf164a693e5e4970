"""How large a table of data may be."""

from causal_core.errors import LimitError

MAX_DATA_BYTES = 500_000_000
MAX_DATA_ROWS = 5_000_000
MAX_DATA_COLUMNS = 5_000
MAX_DATA_CELLS = 50_000_000


def check_table_size(rows: int, columns: int) -> None:
    if rows > MAX_DATA_ROWS or columns > MAX_DATA_COLUMNS or rows * columns > MAX_DATA_CELLS:
        raise LimitError(
            f"The data is past the limit of {MAX_DATA_ROWS:,} rows, {MAX_DATA_COLUMNS:,} columns "
            f"or {MAX_DATA_CELLS:,} cells. Keep only the graph's columns, or a sample of the rows."
        )
