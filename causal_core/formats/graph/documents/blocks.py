"""The code blocks and the prose of Markdown, R Markdown, Quarto, Sweave, Jupyter and HTML files."""

import json
import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from causal_core.errors import FormatError, LimitError
from causal_core.formats.text import check_lines, check_tokens, resolve_entities

MAX_BLOCKS = 10_000
PROSE, OUTPUT = "(prose)", "(output)"
_FENCE = re.compile(
    r"(?m)^((?:[ \t]*+>)*+[ \t]*+)"
    r"(?:(`{3,}+|~{3,}+)([^\n`]*+)|<<[^\n]{0,300}>>=[ \t]*+|(@)[ \t]*+)$"
)
_LANGUAGES = {
    **dict.fromkeys(("py", "python3", "ipython", "ipython3", "pycon", "pyodide"), "python"),
    **dict.fromkeys(("rscript", "splus", "webr", "ir"), "r"),
    **dict.fromkeys(("text", "txt", "plain", "plaintext", "none"), ""),
}
_PRE = re.compile(r"(?is)<pre\b([^<>]*+)>(.*?)(?:</pre>|\Z)")
_NOT_RUN = re.compile(r"(?mi)^#\| *+eval *+[:=] *+(?:false|no)\b")
_HARMLESS_MAGICS = ("time", "timeit", "capture", "python", "writefile")


class Block(NamedTuple):
    """`language` is in lower case, and empty where the file does not say."""

    language: str
    text: str
    line: int
    runs: bool = True


def has_fences(text: str) -> bool:
    return ("```" in text or "~~~" in text or ">>=" in text) and any(
        not fence[4] for fence in islice(_FENCE.finditer(text), 100)
    )


def markdown_blocks(text: str, line: int = 1) -> Iterator[Block]:
    """The blocks in order, prose included. A fence that is never closed runs to the end."""
    start, opening = 0, None
    for number, fence in enumerate(_FENCE.finditer(text)):
        _check_blocks(number // 2)
        if opening is None and fence[4]:
            continue
        if opening is not None and not _closes(opening, fence):
            continue
        yield _block(opening, text[start : fence.start()], line)
        line += text.count("\n", start, fence.end()) + 1
        # A chunk's header ends the chunk above it, if that was left open.
        start, opening = fence.end() + 1, fence if not opening or _is_chunk(fence) else None
    yield _block(opening, text[start:], line)


def _closes(opening: re.Match[str], fence: re.Match[str]) -> bool:
    if not opening[2]:
        return not fence[2]
    return (fence[2] or "").startswith(opening[2]) and (not fence[3].strip() or _is_chunk(fence))


def _is_chunk(fence: re.Match[str]) -> bool:
    return fence[3].lstrip().startswith("{") if fence[2] else not fence[4]


def _block(opening: re.Match[str] | None, text: str, line: int) -> Block:
    if opening is None:
        return Block(PROSE, text, line)
    if indent := opening[1]:
        text = re.sub(rf"(?m)^(?:{re.escape(indent)}|{re.escape(indent.rstrip())}$)", "", text)
    info = "r" if not opening[2] else re.sub(r"\{code(?:-cell|-block)?\}", "", opening[3].lower())
    word = match[0] if (match := re.search(r"[a-z]\w*+", info)) else ""
    runs = not (re.search(r"\beval *+= *+F(?:ALSE)?\b", opening[0]) or _NOT_RUN.search(text))
    # Quarto and MyST put a cell's options at its top.
    text = re.sub(r"(?m)^(?:#|//|%%)\|.*", "", text)
    return Block(_LANGUAGES.get(word, word), text, line, runs)


def is_web_page(text: str) -> bool:
    return bool(re.match(r"(?i)\s*+<(?:!doctype html|html)\b", text))


def web_page_blocks(text: str) -> Iterator[Block]:
    """The code that a knitted report or an exported notebook shows."""
    line, reached = 1, 0
    for number, block in enumerate(_PRE.finditer(text)):
        _check_blocks(number)
        line, reached = line + text.count("\n", reached, block.start()), block.start()
        named = re.search(r"""["' -](r|python)["' ]""", block[1])
        code = resolve_entities(re.sub(r"</?(?:span|code|a)\b[^<>]*+>", "", block[2]))
        yield Block(named[1] if named else "", code, line)


def is_notebook(text: str) -> bool:
    if not re.match(r'\s*+\{\s*+"', text):
        return False
    return bool(re.search(r'"(?:cells|worksheets)"\s*+:\s*+\[\s*+[{\]]', text))


def notebook_blocks(text: str) -> tuple[list[Block], Callable[[int], str]]:
    """The blocks with their lines counted through all cells, and each such line's real place."""
    check_tokens(4 * (text.count("[") + text.count("{")))
    check_lines(text)
    try:
        notebook = json.loads(text, strict=False)
        sheets = notebook.get("worksheets") or [notebook]
        cells = [cell for sheet in sheets for cell in sheet.get("cells", [])]
        _check_blocks(len(cells))
        pieces = [
            (number, *piece)
            for number, cell in enumerate(cells, 1)
            for piece in _cell(cell, _kernel(notebook))
        ]
    except LimitError:
        raise
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise FormatError(
            "The notebook is damaged or cut short. Save it again, or paste the cell with the graph."
        ) from None
    blocks, starts, line = list[Block](), [], 1
    for _, language, source in pieces:
        starts.append(line)
        blocks += (
            markdown_blocks(source, line) if language == PROSE else [Block(language, source, line)]
        )
        line += source.count("\n") + 1
        _check_blocks(len(blocks) // 2)

    def place(line: int) -> str:
        index = max(bisect_right(starts, line) - 1, 0)
        number, language, _ = pieces[index]
        if language == OUTPUT:
            return f"the output of cell {number}"
        return f"cell {number}, line {line - starts[index] + 1}"

    return blocks, place


def _kernel(notebook: dict[str, Any]) -> str:
    about = notebook.get("metadata") or {}
    kernel, info = about.get("kernelspec") or {}, about.get("language_info") or {}
    name = str(kernel.get("language") or info.get("name") or kernel.get("name") or "").lower()
    return name if (name := _LANGUAGES.get(name, name)) in ("r", "python") else "code"


def _cell(cell: dict[str, Any], kernel: str) -> Iterator[tuple[str, str]]:
    source = _text(cell.get("source", cell.get("input", "")))
    if cell.get("cell_type") != "code":
        yield PROSE, source
        return
    if magic := re.match(r"\s*+%%(\w++).*", source):
        source = "\n" * magic[0].count("\n") + source[magic.end() :]
        kernel = kernel if magic[1] in _HARMLESS_MAGICS else magic[1].lower()
    yield kernel, source
    for output in cell.get("outputs") or ():
        if printed := _text(output.get("text") or output.get("data", {}).get("text/plain", "")):
            yield OUTPUT, printed


def _text(lines: str | list[str]) -> str:
    return "".join(lines).replace("\r\n", "\n").encode(errors="replace").decode()


def _check_blocks(number: int) -> None:
    if number > MAX_BLOCKS:
        raise LimitError(f"The file has more than {MAX_BLOCKS:,} cells or code blocks, the limit.")
