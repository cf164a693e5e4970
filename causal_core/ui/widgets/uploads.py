"""The upload widget. It hands over the bytes and keeps no copy of them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.typing import UploadedFile

from causal_core.ui.state import memory, session


@dataclass(frozen=True)
class File:
    name: str
    content: bytes


def one(label: str, *, key: str, on_upload: Callable[[File], object], **looks: Any) -> None:
    """`on_upload` runs before the page does. `looks` go to `st.file_uploader`."""
    _show(label, key, lambda files: on_upload(files[0]), looks)


def many(label: str, *, key: str, on_upload: Callable[[list[File]], object], **looks: Any) -> None:
    """Like `one`, for all the files that are dropped together."""
    _show(label, key, on_upload, looks | {"accept_multiple_files": True})


def _show(
    label: str, key: str, on_upload: Callable[[list[File]], object], looks: dict[str, Any]
) -> None:
    uses: dict[str, int] = st.session_state.setdefault("upload counts", {})
    widget = f"{key} {uses.setdefault(key, 0)}"

    def receive() -> None:
        if files := _take(widget):
            # A new widget is empty, and so ready for the next file or the same one mended.
            uses[key] += 1
            with session.reported():
                on_upload(files)
            memory.release_soon()

    st.file_uploader(label, key=widget, on_change=receive, **looks)


def _take(widget: str) -> list[File]:
    """The widget's files. Streamlit would keep them for as long as the session lasts."""
    value = st.session_state[widget]
    context = get_script_run_ctx()
    files = []
    for upload in value if isinstance(value, list) else [value]:
        if not isinstance(upload, UploadedFile):  # None, or a file that the server no longer has.
            continue
        files.append(File(upload.name, upload.getvalue()))
        upload.close()
        if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
            context.uploaded_file_mgr.remove_file(context.session_id, upload.file_id)
    del st.session_state[widget]
    return files
