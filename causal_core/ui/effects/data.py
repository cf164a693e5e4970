"""The data in use: the user's table as they chose to read it, or else a simulated one."""

import hashlib
import json
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import pandas as pd

from causal_core.formats.data import import_data
from causal_core.graph import Graph
from causal_core.inference.estimation import (
    ColumnReview,
    LinearModel,
    align_data,
    match_columns,
    model_with_clear_effect,
    review_column,
)
from causal_core.progress import Progress
from causal_core.ui.state import jobs, session, tables
from causal_core.ui.widgets import uploads
from causal_core.workspace import DataChoices, TableFile, Workspace, question_of

Made = TypeVar("Made")

_SIMULATED, _SIMULATED_ROWS = "simulated data", 3_000
_OUTDATED = "Results from the earlier data were taken out of the report. Add them again."


@dataclass(frozen=True, eq=False)
class Upload:
    held: tables.Held
    choices: DataChoices

    @property
    def name(self) -> str:
        return (self.choices.file or self.held.file).name

    @property
    def digest(self) -> str:
        return self.held.file.digest

    @property
    def key(self) -> str:
        return _checksum(self.choices)

    def typed(self) -> pd.DataFrame:
        """Every column, with the user's types and without their missing codes."""

        def read() -> pd.DataFrame:
            table = self.held.imported.table
            types, missing = self.choices.types, self.choices.missing
            return align_data(
                Graph(nodes=table.columns),
                table,
                columns={name: name for name in table.columns},
                types={name: kind for name, kind in types.items() if name in table},
                missing={name: codes for name, codes in missing.items() if name in table},
            )

        return self.remember("typed", self.key, read)

    def columns(self, graph: Graph) -> dict[str, str]:
        """The column of each observed variable."""

        def match() -> dict[str, str]:
            table, chosen = self.held.imported.table, self.choices.variables
            found = {n: col for n, col in match_columns(graph, table).items() if col not in chosen}
            observable = set(graph.nodes).difference(graph.latent)
            return found | {n: c for c, n in chosen.items() if n and n in observable and c in table}

        return self.remember("columns", (self.key, graph.fingerprint), match)

    def review(self, column: str) -> ColumnReview:
        """Without the doubts that the user has answered."""
        choices = self.choices
        reading = choices.types.get(column), choices.missing.get(column)
        found = self.remember(f"of {column}", reading, lambda: review_column(self.typed()[column]))
        codes = tuple(
            each for each in found.codes if each[0] not in choices.genuine.get(column, ())
        )
        few = 0 if column in choices.types else found.few_values
        return replace(found, codes=codes, few_values=few)

    def remember(self, slot: str, key: Hashable, make: Callable[[], Made]) -> Made:
        known = self.held.derived.get(slot)
        if known is None or known[0] != key:
            known = self.held.derived[slot] = key, make()
        made: Made = known[1]
        return made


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
    held = tables.current()
    return Upload(held, session.workspace().data) if held else None


def uploaded(graph: Graph) -> Data | None:
    """The user's table matched to the graph, or None if there is none."""
    found = upload()
    if found is None:
        return None
    key = found.key, graph.fingerprint

    def align() -> Data:
        typed = found.typed()
        columns = {name: typed[column] for name, column in found.columns(graph).items()}
        table = pd.DataFrame(columns, index=typed.index, copy=False)
        return Data(table, found.name, f"{found.name} (checksum {found.key})", key)

    return found.remember("aligned", key, align)


def in_use(graph: Graph, *, binary: tuple[str, ...] = ()) -> Data | None:
    """None while the simulation runs, or while the work's own table has to be sent again.

    `binary` variables are simulated as 0 or 1.
    """
    if session.workspace().data.file:
        return uploaded(graph)
    key = graph.fingerprint, binary

    def simulate(_: Progress) -> Data:
        model = LinearModel(graph)
        if first := question_of(Workspace(graph=graph)):
            model = model_with_clear_effect(graph, first.treatments[0], first.outcomes[0])
        table = model.sample(_SIMULATED_ROWS, binary=binary)
        return Data(table, _SIMULATED, _SIMULATED, key, model)

    return jobs.run("simulation", key, simulate, label="Simulating data")


def change(update: Callable[[DataChoices], DataChoices]) -> None:
    """Save new choices. If they read the table differently, its earlier results go."""

    def apply(workspace: Workspace) -> Workspace:
        old, new = workspace.data, update(workspace.data)
        if new.file is None or _checksum(new) == _checksum(old):
            return replace(workspace, data=new)
        findings = tuple(f for f in workspace.findings if f.kind not in ("effect", "data test"))
        if old.estimates or findings != workspace.findings:
            session.desk().notices.append(_OUTDATED)
        return replace(workspace, data=replace(new, estimates=()), findings=findings)

    session.change(apply)


def choose(**choices: Any) -> None:
    change(lambda old: replace(old, **choices))


def choose_for(field: str, name: str, value: object) -> None:
    """Set one entry of a choice that is made by column or by variable. None takes it away."""

    def update(old: DataChoices) -> DataChoices:
        entries = {**getattr(old, field), name: value}
        changed: Any = {key: each for key, each in entries.items() if each is not None}
        return replace(old, **{field: changed})

    change(update)


def uploader() -> None:
    """A failed upload leaves the data as it was."""
    uploads.one(
        "Your data as CSV, Excel, Parquet, Stata, SPSS, SAS or R: one row a case, one column a "
        "variable",
        key="effects file",
        on_upload=_receive,
    )


def use_latest() -> None:
    """Take the table from the work that this tab had open before."""
    if held := tables.latest():
        _adopt(held.file, set(held.imported.table.columns))


def remove() -> None:
    """Estimates that are in the report stay there."""
    if file := session.workspace().data.file:
        _release(file)
    choose(file=None, checked=False)


def _receive(sent: uploads.File) -> None:
    imported = import_data(sent.content, names=session.workspace().graph.nodes)
    file = TableFile(name=sent.name, digest=hashlib.sha256(sent.content).hexdigest())
    tables.hold(file, imported)
    _adopt(file, set(imported.table.columns))


def _adopt(file: TableFile, columns: set[str]) -> None:
    """A new version of a table keeps the choices about its columns, to be checked again."""
    old = session.workspace().data
    if old.file and old.file.digest == file.digest:
        return
    if old.file:
        _release(old.file)
    else:  # Values to compare were chosen for other data, perhaps simulated.
        old = replace(old, levels={}, thresholds={})
    cluster, weights = (name if name in columns else None for name in (old.cluster, old.weights))
    change(lambda _: replace(old, file=file, checked=False, cluster=cluster, weights=weights))


def _release(file: TableFile) -> None:
    for slot in ("estimate", "bounds", "refuters"):  # A failed job's traceback holds the table.
        jobs.clear(slot)
    tables.release(file)


def _checksum(choices: DataChoices) -> str:
    """Of the file and of how it is read."""
    file = choices.file and choices.file.digest
    text = json.dumps([file, choices.variables, choices.types, choices.missing], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:10]
