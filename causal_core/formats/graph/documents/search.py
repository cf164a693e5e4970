"""Finding every piece of a text that shows that it is a graph."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial

from causal_core.errors import FormatError, InputError
from causal_core.formats.graph import code, readers
from causal_core.formats.graph.candidates import Candidate, Rank, Reading, line_place
from causal_core.formats.graph.detection import (
    bare_format,
    marked_format,
    refuse_foreign,
    starts_with_header,
)
from causal_core.formats.graph.dispatch import TABLES, read_draft, read_text
from causal_core.formats.graph.documents import prose
from causal_core.formats.graph.documents.blocks import (
    OUTPUT,
    PROSE,
    Block,
    has_fences,
    is_notebook,
    is_web_page,
    markdown_blocks,
    notebook_blocks,
    web_page_blocks,
)
from causal_core.formats.graph.draft import Draft
from causal_core.formats.text import check_lines, on_line

_NOTHING = (
    "No graph was found in the {}. Dagfold looks for DAGitty, DOT, GML or Mermaid text, calls to "
    "dagify, edges given to networkx, pgmpy, igraph and the like, and TikZ pictures. If the code "
    "loads or learns its graph, save that as a table with the columns “source” and “target” and "
    "open it."
)
_AROUND = "The graph was taken out of the text around it."
_UNMARKED = (*TABLES, "json", "arrows")
# An ordinary document may happen to start as these do.
_FAINT = ("formulas", "bnlearn", "graphml", "json", "matrix", "old-dagitty", "bif", "mermaid")
_WORDS = re.compile(r"(?=.*\w\w)[\w ,.:()'*#-]++")
_GRAPH_LANGUAGES = ("", "dot", "graphviz", "gv", "dagitty", "dag", "mermaid", "gml", "csv", "tsv")


@dataclass
class Findings:
    """`nothing` is the message if no candidate is a graph."""

    candidates: list[Candidate] = field(default_factory=list)
    place: Callable[[int], str] = line_place
    nothing: str = _NOTHING.format("text")


def find_graphs(text: str, filename: str, format: str | None, flip: bool) -> Findings:
    search = _Search(format, flip)
    if is_notebook(text):
        blocks, place = notebook_blocks(text)
        found = [replace(c, read=partial(_in_cells, c.read, place)) for c in search.blocks(blocks)]
        return Findings(found, place, _NOTHING.format("notebook"))
    if format is None:
        refuse_foreign(text)
    if is_web_page(text):
        return Findings(search.blocks(web_page_blocks(text)), nothing=_NOTHING.format("web page"))
    kind = marked_format(text)
    if (format or kind) == "drawio":
        pages = enumerate(readers.drawio_pages(text), 1)
        found = [Candidate(n, partial(_finished, read), name) for n, (name, read) in pages]
        return Findings(found, "page {}".format)
    if kind:
        try:
            return Findings(search.whole(format or kind, text))
        except FormatError:
            blocks = _document(text, filename) if kind in _FAINT and not format else []
            if not (found := search.blocks(blocks)) and not has_fences(text):
                raise
            return Findings(found)
    bare = starts_with_header(text) or (format in _UNMARKED and not has_fences(text))
    if not bare and (blocks := _document(text, filename)):
        what = "code" if len(blocks) == 1 and blocks[0].language != PROSE else "document"
        found = search.blocks(blocks)
        if what == "code" and not found:  # It may be prose that speaks of code.
            found = search.marked(Block(PROSE, text, 1))
        return Findings(found, nothing=_NOTHING.format(what))
    kind = format or bare_format(text, filename)
    if bare:
        return Findings(search.whole(kind, text))
    if found := search.marked(Block(PROSE, text, 1)):
        return Findings(found)
    try:
        return Findings(search.whole(kind, text))
    except FormatError:
        if format or not _is_wordy(text) or not (found := search.blocks([Block(PROSE, text, 1)])):
            raise
        return Findings(found)


def _in_cells(read: Callable[[], Reading | None], place: Callable[[int], str]) -> Reading | None:
    try:
        return read()
    except FormatError as error:
        if error.line is None:
            raise
        problem = str(error).partition(": ")[2]
        raise FormatError(f"Problem in {place(error.line)}: {problem}") from None


def _document(text: str, filename: str) -> list[Block]:
    """The blocks of a document or a script. Other text has none."""
    if has_fences(text):
        check_lines(text)
        language = code.code_language(text.partition("```")[0], filename)
        # A script may hold fences in its strings; Markdown has no code above its first.
        if not (language and filename.lower().endswith((".py", ".r"))):
            return list(markdown_blocks(text))
    if language := code.code_language(text, filename):
        check_lines(text)
        return [Block(language, text, 1)]
    if filename.lower().endswith((".rmd", ".qmd")) or re.match(r"\s*+---\n\w++:", text):
        return [Block(PROSE, text, 1)]
    return []


def _is_wordy(text: str) -> bool:
    """Whether the text is prose, and not a list of edges with a slip in it."""
    lines = (line.rstrip() for line in text[:20_000].split("\n"))
    return sum(line.count(" ") > 4 and line.endswith((".", ":", "?", "!")) for line in lines) > 1


class _Search:
    def __init__(self, format: str | None, flip: bool) -> None:
        self.format, self.flip = format, flip

    def whole(self, kind: str, text: str) -> list[Candidate]:
        """A file of one format. It must read, though more graphs or prose may follow."""
        if kind == "tikz":
            return self.marked(Block(PROSE, text, 1))
        if kind in ("table", *_UNMARKED):
            return [Candidate(1, partial(Reading, *read_text(kind, text, flip=self.flip)))]
        if kind == "mermaid" and len(found := self.marked(Block(PROSE, text, 1))) > 1:
            return found
        draft = read_draft(kind, text)
        start = text.count("\n", 0, len(text) - len(text.lstrip())) + 1
        first = Candidate(start, partial(Reading, kind, *draft.finish()))
        if draft.end is None:
            return [first]
        rest = Block(PROSE, text[draft.end :], text.count("\n", 0, draft.end) + 1)
        return [first, *self.marked(rest)]

    def blocks(self, blocks: Iterable[Block]) -> list[Candidate]:
        """All code of one language is followed as one script, and so is all that is not run."""
        scripts: dict[tuple[str, bool], code.RScript | code.PythonScript] = {}
        found: list[Candidate] = []
        for block in blocks:
            language = block.language
            if not block.text.strip():
                continue
            if language in ("", "code", "r", "python"):
                if marked_format(block.text) in ("dot", "dagitty", "gml"):
                    language = ""
                elif language not in ("r", "python"):
                    guess = code.code_language(block.text, "")
                    language = guess or ("python" if language else "")
            if language in ("r", "python"):
                language = code.true_language(language, block.text)
                if (key := (language, block.runs)) not in scripts:
                    scripts[key] = code.RScript() if language == "r" else code.PythonScript()
                scripts[key].read(block.text, block.line)
            elif language == PROSE:
                found += [*self.marked(block), *self._listed(block)]
            elif language == OUTPUT:
                found += self.marked(block, Rank.PRINTED)
            else:
                found += self._fenced(block._replace(language=language))
        return found + [each for script in scripts.values() for each in script.candidates()]

    def marked(self, block: Block, rank: Rank = Rank.DECLARED) -> list[Candidate]:
        found = [
            self._candidate(block, offset, kind, text, rank)
            for offset, kind, text in prose.marked_graphs(block.text)
        ]
        for offset, text in prose.tikz_pictures(block.text):
            read = partial(self._read, "tikz", text, block.line)
            found.append(Candidate(block.line + block.text.count("\n", 0, offset), read, rank=rank))
        return found

    def _listed(self, block: Block) -> list[Candidate]:
        tables, lists = prose.markdown_tables(block.text), prose.arrow_lists(block.text)
        return [
            *(self._candidate(block, at, "table", text, Rank.LIKELY) for at, text in tables),
            *(self._candidate(block, at, "arrows", text, Rank.LIKELY) for at, text in lists),
        ]

    def _fenced(self, block: Block) -> list[Candidate]:
        text, plain = block.text, block.language in _GRAPH_LANGUAGES
        kind, rank = marked_format(text), Rank.DECLARED
        if self.format in _UNMARKED or (self.format and plain and not kind):
            kind = self.format
        elif kind == "json":
            kind = kind if re.search(r'"(?:edges|links|edgesSet)"|\A\s*+\[\s*+\[', text) else None
            rank = Rank.LIKELY
        elif kind in ("graphml", "drawio"):
            kind = kind if "<graphml" in text else None
        elif kind in ("formulas", "bnlearn", "matrix", "old-dagitty"):
            kind, rank = kind if plain or block.language == "lavaan" else None, Rank.LIKELY
        elif found := self.marked(block):
            return found
        elif not kind and plain and block.language != "mermaid":
            kind, rank = _unmarked_kind(block), Rank.LIKELY
        return [self._candidate(block, 0, kind, text, rank)] if kind else []

    def _candidate(self, block: Block, offset: int, kind: str, text: str, rank: Rank) -> Candidate:
        line = block.line + block.text.count("\n", 0, offset)
        return Candidate(line, partial(self._read, kind, text, line), rank=rank)

    def _read(self, kind: str, text: str, line: int) -> Reading | None:
        if kind in ("dot", "dagitty") and re.match(r"[^{]*+\{\s*+(?:\.\.\.|…)?\s*+\}", text):
            return None  # Prose that speaks of 'dag { ... }'.
        try:
            reading = read_text(
                "table" if kind == "grid" else kind, on_line(line, text), flip=self.flip
            )
        except InputError:
            if kind == "grid":
                return None
            raise
        edges = reading.graph.edges
        chained = not {cause for cause, _ in edges}.isdisjoint(effect for _, effect in edges)
        if (kind == "grid" and reading.kind != "matrix" and not chained) or not reading.graph.nodes:
            return None
        return reading if kind == "tikz" else reading._replace(notes=(_AROUND, *reading.notes))


def _finished(read: Callable[[], Draft]) -> Reading:
    return Reading("drawio", *read().finish())


def _unmarked_kind(block: Block) -> str | None:
    """The format of a block with no opening of its own. 'grid' is a table in doubt."""
    if block.language in ("csv", "tsv") or starts_with_header(block.text):
        return "table"
    kind = bare_format(block.text, "")
    if kind == "table":
        return "grid"
    lines = [line.strip() for line in block.text[:20_000].split("\n") if line.strip()][:200]
    if kind == "arrows":
        edges = [line for line in lines if not line.endswith(":") and not line.startswith("# ")]
        # Lines of strokes belong to a drawing in characters, whose other edges would be lost.
        typed = all(prose.is_edge_line(line) or _WORDS.fullmatch(line) for line in edges)
        return kind if typed and re.search("->|[^\x00-\x7f]|=>", block.text) else None
    return kind if kind != "dagitty" or all("(" not in line for line in lines) else None
