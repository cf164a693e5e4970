"""The data in use: the user's table, or else one simulated from the graph.

A table lives in the browser tab's session only. It is never written to disk.
"""

import hashlib
import json
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from causal_core.formats.data import ImportedData, import_data
from causal_core.graph import Graph
from causal_core.inference.estimation import (
    ColumnType,
    LinearModel,
    align_data,
    match_columns,
    model_with_clear_effect,
)
from causal_core.progress import Progress
from causal_core.ui.effects.asking import first_question
from causal_core.ui.state import jobs, session
from causal_core.workspace import Finding

_UPLOAD, _ALIGNED, _UPLOADS = "effects upload", "effects aligned", "effects uploads"
_SIMULATED, _SIMULATED_ROWS = "simulated data", 3_000


@dataclass(frozen=True, eq=False)
class Upload:
    """`meanings` and `types` hold the user's corrections, by column."""

    name: str
    imported: ImportedData
    opening: str
    digest: str
    meanings: Mapping[str, str | None] = field(default_factory=dict)
    types: Mapping[str, ColumnType] = field(default_factory=dict)

    @property
    def key(self) -> str:
        """A checksum of the file and the corrections."""
        text = json.dumps([self.digest, self.meanings, self.types], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:10]

    @property
    def source(self) -> str:
        return f"{self.name} (checksum {self.key})"

    def typed(self) -> pd.DataFrame:
        table = self.imported.table
        return align_data(Graph(nodes=table.columns), table, types=self.types)

    def columns(self, graph: Graph) -> dict[str, str]:
        """The column of each observed variable."""
        matched = match_columns(graph, self.imported.table)
        automatic = {name: col for name, col in matched.items() if col not in self.meanings}
        observable = set(graph.nodes).difference(graph.latent)
        return automatic | {n: col for col, n in self.meanings.items() if n and n in observable}


@dataclass(frozen=True, eq=False)
class Data:
    table: pd.DataFrame
    """With one column for each observed variable."""
    name: str
    source: str
    """The name for findings, which tells this data from any other."""
    key: Hashable
    truth: LinearModel | None = None
    """The model behind simulated data."""


def upload() -> Upload | None:
    """The user's table. It follows them to other work only if its columns fit there."""
    found: Upload | None = st.session_state.get(_UPLOAD)
    desk = session.desk()
    if found and found.opening != desk.opening:
        fits = len(match_columns(desk.workspace.graph, found.imported.table)) > 1
        found = replace(found, opening=desk.opening, meanings={}) if fits else None
        st.session_state[_UPLOAD] = found
    return found


def uploaded(graph: Graph) -> Data | None:
    """The user's table matched to the graph, or None if there is none."""
    found = upload()
    if found is None:
        return None
    key = found.key, graph.fingerprint
    if _ALIGNED not in st.session_state or st.session_state[_ALIGNED].key != key:
        typed = found.typed()
        columns = {name: typed[column] for name, column in found.columns(graph).items()}
        table = pd.DataFrame(columns, index=typed.index, copy=False)
        st.session_state[_ALIGNED] = Data(table, found.name, found.source, key)
    aligned: Data = st.session_state[_ALIGNED]
    return aligned


def in_use(graph: Graph, *, binary: tuple[str, ...] = ()) -> Data | None:
    """None while the simulation runs. `binary` variables are simulated as 0 or 1."""
    key = graph.fingerprint, binary

    def simulate(_: Progress) -> Data:
        model = model_with_clear_effect(graph, *first_question(graph))
        table = model.sample(_SIMULATED_ROWS, binary=binary)
        return Data(table, _SIMULATED, _SIMULATED, key, model)

    return uploaded(graph) or jobs.run("simulation", key, simulate, label="Simulating data")


def use(table: Upload | None) -> None:
    """Change the data, and drop the findings that came from any other."""
    st.session_state[_UPLOAD] = table
    st.session_state.pop(_ALIGNED, None)

    def still_holds(finding: Finding) -> bool:
        from_data = finding.kind in ("effect", "data test")
        return not from_data or (table is not None and table.source in finding.sentence)

    session.change(lambda old: replace(old, findings=tuple(filter(still_holds, old.findings))))


def uploader() -> None:
    """A failed upload leaves the data as it was."""
    key = f"effects file {st.session_state.get(_UPLOADS, 0)}"

    def load() -> None:
        # A fresh key empties the widget, which would otherwise hold a second copy of the file.
        st.session_state[_UPLOADS] = st.session_state.get(_UPLOADS, 0) + 1
        if file := st.session_state[key]:
            digest = hashlib.sha256(content := file.getvalue()).hexdigest()
            with session.reported():
                use(Upload(file.name, import_data(content), session.desk().opening, digest))

    st.file_uploader(
        "Your data as CSV, TSV, Excel or Parquet: one row a case, one column a variable",
        key=key,
        on_change=load,
    )
