"""The user's data for other pages, which should not pay for pandas when there is none."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

from causal_core.ui.state import session, tables

if TYPE_CHECKING:
    import pandas as pd


def uploaded_data() -> "tuple[Hashable, pd.DataFrame] | None":
    """A key for jobs, and the table with one column for each observed variable."""
    if tables.current() is None:
        return None
    from causal_core.ui.effects import data

    own = data.uploaded(session.workspace().graph)
    return None if own is None else (own.key, own.table)
