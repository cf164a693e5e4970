"""Registers the browser-side widgets in `assets/canvas` with Streamlit."""

import json
import re
from functools import cache
from typing import Any

import streamlit as st

from causal_core.drawing import TONES
from causal_core.folders import asset

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?!default)", re.MULTILINE)


def bundle(entry: str) -> str:
    """A module and all it imports as one script, since inline components cannot import."""
    parts: dict[str, str] = {}

    def add(name: str) -> None:
        source = asset(f"canvas/{name}.js").read_text(encoding="utf-8")
        for needed in _IMPORT.findall(source):
            if needed not in parts:
                add(needed)
        parts[name] = _EXPORT.sub("", _IMPORT.sub("", source))

    add(entry)
    return "\n".join(parts.values())


@cache
def _sources(entry: str) -> tuple[str, str]:
    sheets = [asset(f"canvas/{name}.css") for name in ("canvas", entry)]
    tones = "".join(f"--{tone}: {colour};" for tone, colour in TONES.items())
    styles = [sheet.read_text(encoding="utf-8") for sheet in sheets if sheet.exists()]
    return bundle(entry), "\n".join([f":host {{{tones}}}", *styles])


def mount(entry: str, *, key: str, data: dict[str, Any], **callbacks: Any) -> None:
    script, styles = _sources(entry)
    component = st.components.v2.component(f"dagfold_{entry}", js=script, css=styles)
    # Given anything but bytes, Streamlit imports pandas to look for tables, which takes a second.
    component(key=key, data=json.dumps(data, separators=(",", ":")).encode(), **callbacks)


def sent(key: str, name: str) -> Any:
    """The value that a mounted widget last sent under this name, or None."""
    return (st.session_state.get(key) or {}).get(name)
