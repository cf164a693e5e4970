"""Gives memory that is no longer used back to the operating system."""

import ctypes
import gc
import sys
import threading

_PAUSE_SECONDS = 2.0

_waiting = threading.Lock()


def release_soon() -> None:
    """Call after dropping something large. The pause lets the page be drawn first."""
    if _waiting.acquire(blocking=False):
        timer = threading.Timer(_PAUSE_SECONDS, _release)
        timer.daemon = True
        timer.start()


def _release() -> None:
    _waiting.release()
    gc.collect()
    # Arrow and the GNU C library both hold on to freed memory until they are asked for it.
    if pool := getattr(sys.modules.get("pyarrow"), "default_memory_pool", None):
        pool().release_unused()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
