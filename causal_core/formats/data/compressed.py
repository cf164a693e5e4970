"""Unpacking gzip, bzip2 and xz, in which R saves its files and people keep large tables."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable

from causal_core.errors import FormatError, LimitError

_OPENERS: dict[bytes, Callable[[io.BytesIO], io.BufferedIOBase]] = {
    rb"\x1f\x8b": lambda file: gzip.GzipFile(fileobj=file),
    rb"BZh\d1AY": bz2.BZ2File,
    rb"\xfd7zXZ": lzma.LZMAFile,
}


def unpacked(content: bytes, *, limit: int) -> bytes:
    """The content itself, if it is not compressed."""
    opener = next((opener for start, opener in _OPENERS.items() if re.match(start, content)), None)
    if opener is None:
        return content
    try:
        inside = opener(io.BytesIO(content)).read(limit + 1)
    except (OSError, EOFError, lzma.LZMAError, zlib.error):
        raise FormatError("The compressed file is damaged or cut short. Save it again.") from None
    if len(inside) > limit:
        raise LimitError(f"Unpacked, the file is larger than {limit / 1e6:g} MB, the limit.")
    return inside
