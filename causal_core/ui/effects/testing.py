"""Does the data agree with the independences that the graph and the summary claim?"""

import streamlit as st

from causal_core.drawing import LinkKey, Tone, link_key
from causal_core.inference.estimation import DataCheck, DataChecks, check_independences
from causal_core.summary import Summary, unfolded
from causal_core.ui.effects import asking, columns, data, pictures
from causal_core.ui.effects.choice import made, remembered
from causal_core.ui.state import Current, jobs
from causal_core.ui.state import current as currents
from causal_core.ui.text import escape
from causal_core.workspace import Finding, basis_of

_DRAWN, _RECORDED, _UNASKED_UP_TO = 5, 20, 40


def _results(summary: Summary, used: data.Data, side: str) -> DataChecks | None:
    return jobs.run(
        f"data tests {side}",
        (basis_of(summary), used.key),
        lambda progress: check_independences(summary, used.table, progress=progress),
        label="Testing against the data",
    )


def show(current: Current) -> None:
    graph = current.summary.graph
    columns.banner(graph)
    used = data.in_use(graph)
    if used is None:
        return
    verdicts, frames = st.columns(2), st.columns(2)
    with verdicts[1]:
        folded = _results(current.summary, used, "summary")
    with verdicts[0]:
        wanted = len(graph.nodes) <= _UNASKED_UP_TO or st.toggle(
            "Test the original graph too, which takes a while",
            bool(made().get("test original")),
            **remembered("test original"),
        )
        original = _results(unfolded(graph), used, "original") if wanted else None
    for position, (side, found) in enumerate((("original", original), ("summary", folded))):
        if found:
            failed = [check for check in found.checks if check.contradicted]
            box = verdicts[position].warning if failed else verdicts[position].info
            box(f"**{asking.SIDES[side]}:** {escape(found.sentence)}")
            with frames[position]:
                _details(current, side, found, failed)
    st.caption(
        "Each missing edge claims an independence. A contradicted one points to a missing edge or "
        "a hidden common cause, or to a relation too curved for the test. Passing proves nothing. "
        "The p-values are corrected for the number of tests; below 0.05 counts as contradicted. "
        "A partial correlation says how strong the relation is, from 0 (none) to 1 or -1."
    )
    if folded:
        finding = Finding(
            kind="data test",
            title=f"The summary's independences against {used.name}",
            sentence=f"{folded.sentence} From {used.source}.",
            columns=("Verdict", "Finding", "Corrected p"),
            rows=tuple(map(_row, folded.checks[:_RECORDED])),
        )
        currents.record(finding, current.summary)


def _details(current: Current, side: str, found: DataChecks, failed: list[DataCheck]) -> None:
    links: dict[LinkKey, Tone] = {
        link_key(check.first[0], check.second[0], "undirected"): "bad" for check in failed[:_DRAWN]
    }
    legend: dict[Tone, str] = {"bad": f"related in the data (the strongest {len(links)})"}
    pictures.show(current, side, pictures.Marks(links=links), legend, height=400)
    for check in failed[:_DRAWN]:
        st.markdown(f":red-badge[contradicted] {escape(check.sentence)}")
    if found.checks:
        with st.expander(f"All {len(found.checks):,} claims"):
            titles = "Verdict", "Finding", "Corrected p"
            rows = [dict(zip(titles, _row(check), strict=True)) for check in found.checks]
            st.dataframe(rows, hide_index=True, column_order=(titles[0], titles[2], titles[1]))


def _row(check: DataCheck) -> tuple[str, str, str]:
    if check.p_value is None:
        return "not tested", check.sentence, ""
    p_value = "< 0.001" if check.p_value < 0.001 else f"{check.p_value:.3f}"
    return "contradicted" if check.contradicted else "not contradicted", check.sentence, p_value
