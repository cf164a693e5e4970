"""Recognising the header of an edge table."""

import re
from collections.abc import Sequence

from causal_core.formats.text import name_key

# In order of trust: beside "cause" and "effect", a column "source" holds citations.
_PAIRS = (
    ("cause", "effect"),
    ("parent", "child"),
    ("from", "to"),
    ("source", "target"),
    ("parents", "children"),
    ("src", "dst"),
    ("src", "tgt"),
    ("origin", "destination"),
    ("start", "end"),
    ("tail", "head"),
    ("predictor", "response"),
    ("independent", "dependent"),
    ("ursache", "wirkung"),
    ("von", "nach"),
    ("quelle", "ziel"),
    ("cause", "effet"),
    ("source", "cible"),
    ("causa", "efecto"),
    ("causa", "efeito"),
    ("causa", "effetto"),
    ("origen", "destino"),
    ("oorzaak", "gevolg"),
    ("原因", "結果"),
    ("原因", "结果"),
    ("원인", "결과"),
    ("причина", "следствие"),
    ("name", "to"),  # ggdag's tidy table
)
_CAUSES = {cause for cause, _ in _PAIRS} - {"name"}
_EFFECTS = {effect for _, effect in _PAIRS} | {"dest", "outcome"}


def heading(cell: str) -> str:
    """'source' for 'Source node', 'source_id' and '# Source'."""
    word = re.sub(r"[\W_]+", "", name_key(cell[:60]))
    return re.sub(
        r"^(?:node|variable|var)(?=..)|(?<=..)(?:node|variable|var)?(?:id|name)?$", "", word
    )


def edge_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of causes and of effects, if these cells are a header that names them."""
    words = [heading(cell) for cell in cells[:100]]
    for cause, effect in _PAIRS:
        if cause in words and effect in words:
            return words.index(cause), words.index(effect)
    causes = [index for index, word in enumerate(words) if word in _CAUSES]
    effects = [index for index, word in enumerate(words) if word in _EFFECTS]
    # A wide table with an 'origin' and an 'outcome' holds data.
    narrow = sum(map(bool, words)) <= 4
    return (causes[0], effects[0]) if narrow and len(causes) == len(effects) == 1 else None


def is_numbered_header(one: str, other: str) -> bool:
    """Whether two cells are headings such as 'Node 1' and 'Node 2', which give no direction."""
    first, second = (
        re.fullmatch(r"(node|vertex|variable|var|v|column|col)([0-9]+|[abc])", name_key(cell[:40]))
        for cell in (one, other)
    )
    return bool(first and second and first[1] == second[1] and first[2] < second[2])
