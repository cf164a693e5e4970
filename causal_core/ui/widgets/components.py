"""Registers the browser-side widgets in `assets/canvas` with Streamlit."""

import json
from functools import cache
from typing import Any

import streamlit as st

from causal_core.drawing import TONES
from causal_core.folders import asset
from causal_core.scripts import bundle


@cache
def _sources(entry: str) -> tuple[str, str]:
    sheets = [asset(f"canvas/{name}.css") for name in ("canvas", entry)]
    tones = "".join(f"--{tone}: {colour};" for tone, colour in TONES.items())
    styles = [sheet.read_text(encoding="utf-8") for sheet in sheets if sheet.exists()]
    return bundle(asset(f"canvas/{entry}.js")), "\n".join([f":host {{{tones}}}", *styles])


def mount(entry: str, *, key: str, data: dict[str, Any], **callbacks: Any) -> None:
    script, styles = _sources(entry)
    component = st.components.v2.component(f"dagfold_{entry}", js=script, css=styles)
    # Given anything but bytes, Streamlit imports pandas to look for tables, which takes a second.
    component(key=key, data=json.dumps(data, separators=(",", ":")).encode(), **callbacks)


def sent(key: str, name: str) -> Any:
    """The value that a mounted widget last sent under this name, or None."""
    return (st.session_state.get(key) or {}).get(name)
