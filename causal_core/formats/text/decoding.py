"""The one place that turns a file's bytes into text."""

import codecs
import os
import re
from dataclasses import dataclass, replace
from pathlib import Path

from causal_core.errors import FormatError, InputError, LimitError
from causal_core.formats.text.code_pages import CODE_PAGES, guess_code_page, is_east_asian

MAX_BYTES = 64_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE = "Save it as CSV or another plain-text format."
_DATA = "Data goes with a graph on the Effects page. A table of anything else is read from CSV."
_PICTURE = "Give the text or table that it was made from."
_BINARY_KINDS = (
    (
        rb"\x80[\x02-\x05]|\([dl]p0\r?\n|c[\w.]{1,80}\r?\n\w{1,80}\r?\np0\r?\n",
        "a Python pickle, which is never opened because it can run code. "
        "In Python, save a table with to_csv, or a networkx graph with write_gml.",
    ),
    (rb"\xd0\xcf\x11\xe0", "an old or password-protected Office file. Save it as .xlsx or CSV."),
    (rb"PK\x03\x04", f"a zip archive or an office document. {_SAVE}"),
    (
        rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a",
        "compressed. Unpack it first or, if it is an R data file, save it as CSV.",
    ),
    (
        rb"<stata_dta>|\$FL[23]@|RD[AX][23]\n|HEADER RECORD\*{7}|\0{12}\xc2\xea\x81\x60",
        f"a data file of Stata, SPSS, SAS or R. {_DATA}",
    ),
    (rb"%PDF-", f"a PDF. {_PICTURE}"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", f"a picture. {_PICTURE}"),
    (rb"PAR1[\x00-\x08\x15]", f"a Parquet data table. {_DATA}"),
    (rb"\x93NUMPY", f"a NumPy array. {_SAVE}"),
    (rb"\{\\rtf", "in Rich Text Format. Save it as plain text."),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Decoded:
    """Text without a byte-order mark and with plain line ends, and the codec that read it."""

    text: str
    encoding: str
    assumptions: tuple[str, ...] = ()
    guessed: bool = False


def read_bytes(path: str | os.PathLike[str], *, limit: int = MAX_BYTES) -> bytes:
    """A file's content, refused without reading it all when it is past `limit` bytes."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file “{path}”. Check its name and folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"The file “{path}” cannot be opened: {reason}.") from None
    check_length(content, limit=limit)
    return content


def check_length(content: bytes | str, *, limit: int = MAX_BYTES) -> None:
    if len(content) > limit:
        raise LimitError(f"The file is larger than {limit / 1e6:g} MB, the limit.")


def decode(content: bytes | str, *, partial: bool = False, encoding: str | None = None) -> Decoded:
    """Read text in `encoding` or any usual one. With `partial`, it may end inside a letter."""
    if isinstance(content, str):
        decoded = Decoded(content, "utf-8")
    else:
        decoded = _decode(content, partial, encoding)
    text = decoded.text.replace("\r\n", "\n").replace("\r", "\n")
    # Joined files carry a mark in the middle, and DOS tools end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").replace("\n\ufeff", "\n").rstrip("\x1a\x00")
    if "\x00" in text or len(_CONTROL.findall(text, 0, 2000)) > 10 + min(len(text), 2000) // 50:
        raise FormatError(f"The file is not text. {_SAVE}")
    if isinstance(content, str) or encoding:
        require_whole_characters(text)
    if not text or text.isspace():
        raise FormatError("The file is empty.")
    return replace(decoded, text=text)


def require_whole_characters(text: str) -> None:
    """Half of a surrogate pair, which escapes can spell, could never be saved or shown."""
    if not text.isascii() and _SURROGATE.search(text):
        raise FormatError("The text holds a broken character. Save it again as UTF-8.")


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _decode(content: bytes, partial: bool, chosen: str | None) -> Decoded:
    for signature, kind in _BINARY_KINDS:
        if re.match(signature, content):
            raise FormatError(f"The file is {kind}")
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if chosen is not None and not marked:
        return _as_chosen(content, partial, chosen)
    encoding = marked or _unmarked_utf16(content[:4000]) or "utf-8"
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(content, final=not partial)
    except UnicodeError:
        if marked:
            raise FormatError(
                f"The file starts as {marked[:6].rstrip('-').upper()} text but is damaged or cut "
                "short. Save it again as UTF-8."
            ) from None
        if b"\x00" in content:
            raise FormatError(f"The file is not text. {_SAVE}") from None
        _refuse_stray_bytes(content)
        return _from_code_page(content, partial)
    return Decoded(text, encoding)


def _as_chosen(content: bytes, partial: bool, encoding: str) -> Decoded:
    try:
        "a".encode(encoding)  # Refuses codecs such as zlib, which do not give text.
    except (LookupError, ValueError):
        known = ", ".join(CODE_PAGES)
        raise InputError(f"There is no encoding “{encoding}”. Usual ones are {known}.") from None
    if partial and b"\n" in content:
        content = content[: content.rindex(b"\n") + 1]
    try:
        return Decoded(content.decode(encoding), encoding)
    except UnicodeError:
        name = CODE_PAGES.get(encoding, encoding)
        raise FormatError(f"The file cannot be read as {name} text. Choose another.") from None


def _unmarked_utf16(head: bytes) -> str | None:
    """Separators and line ends have a zero byte in UTF-16, always on the same side."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) < max(2, len(head) // 40) or min(even, odd) * 3 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _refuse_stray_bytes(content: bytes) -> None:
    """Mostly sound UTF-8 is not in a code page; reading it as one would garble every accent."""
    text = content.decode(errors="replace")
    broken = text.count("\ufffd")
    if len(text) - len(
        text.encode("ascii", errors="ignore")
    ) - broken >= broken and not is_east_asian(content):
        raise FormatError(
            "the file is UTF-8 but for a character here. Type it again and save as UTF-8.",
            line=line_at(text, text.index("\ufffd")),
        )


def _from_code_page(content: bytes, partial: bool) -> Decoded:
    if partial and b"\n" in content:
        content = content[: content.rindex(b"\n") + 1]
    encoding = guess_code_page(content)
    if encoding is None:
        raise FormatError("The file is not text in a known encoding. Save it as UTF-8.")
    text = content.decode(encoding)
    found = re.search(r"[^\x00-\x7f]", text)
    start = found.start() if found else 0
    before = re.split(r"\W", text[max(0, start - 20) : start])[-1]
    after = re.split(r"\W", text[start + 1 : start + 20])[0]
    note = (
        f"The file is not UTF-8, so it was read as {CODE_PAGES[encoding]} text. "
        f"If “{before}{text[start]}{after}” looks wrong, save the file as UTF-8."
    )
    return Decoded(text, encoding, (note,), guessed=True)
