"""The chart of loss against k."""

import streamlit as st

from causal_core.methods.suggest import LossCurve, loss_curve
from causal_core.progress import Progress
from causal_core.ui.state import jobs, session
from causal_core.ui.text import escape
from causal_core.workspace import chosen_k, constraints_of, rules_key

_KEY = "loss chart"


def show() -> None:
    workspace = session.workspace()
    settings = workspace.settings

    def work(progress: Progress) -> LossCurve:
        return loss_curve(
            workspace.graph,
            method=settings.method,
            seed=settings.seed,
            constraints=constraints_of(workspace),
            progress=progress,
        )

    curve = jobs.run("loss curve", rules_key(workspace), work, label="Trying each size")
    if curve is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**Suggested: k = {curve.suggested}.** {escape(curve.reason)}")
        st.button(
            f"Use k = {curve.suggested}",
            on_click=lambda: session.change_settings(k=curve.suggested),
        )
    _chart(curve, chosen_k(workspace))
    st.caption(
        "Click a point to use that k. The curve comes from a quick search for the fewest edges, "
        "so the summary above may add more or fewer than it shows."
    )


def _chart(curve: LossCurve, k: int) -> None:
    import altair as alt

    def use_clicked() -> None:
        for point in st.session_state[_KEY].selection["clicked"]:
            session.change_settings(k=int(point["k"]))

    notes = {curve.suggested: "suggested", k: "suggested, now" if k == curve.suggested else "now"}
    rows = [{"k": p.k, "loss": p.added_edges, "note": notes.get(p.k, "")} for p in curve.points]
    many = curve.points[-1].k > 80
    base = alt.Chart(alt.InlineData(rows)).encode(
        alt.X("k:Q", title="Number of clusters (k)")
        .scale(type="log" if many else "linear", zero=False, nice=False, padding=20)
        .axis(tickMinStep=1, format="d"),
        alt.Y("loss:Q", title="Added edges"),
    )
    points = base.mark_circle(opacity=1, cursor="pointer").encode(
        size=alt.condition("datum.note", alt.value(260), alt.value(90)),
        color=alt.condition("datum.note", alt.value("#E69F00"), alt.value("#2B7BDB")),
        tooltip=[alt.Tooltip("k:Q"), alt.Tooltip("loss:Q", title="Added edges", format=",")],
    )
    labels = base.mark_text(dy=-18, dx=4, align="left", fontSize=14, color="#C98A00").encode(
        text="note:N"
    )
    clicked = alt.selection_point(name="clicked", fields=["k"], toggle=False)
    chart = (base.mark_line(color="#2B7BDB") + labels + points.add_params(clicked)).properties(
        height=300
    )
    st.altair_chart(chart, key=_KEY, on_select=use_clicked, width="stretch")
