"""The structure of a Bayesian network in BIF. Its probabilities are skipped."""

import re

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import Draft
from causal_core.formats.text import Tokens, line_at, quoted, token_pattern

_COMMENT = r"//[^\n]*+|/\*.*?(?:\*/|\Z)"
# A whole block in braces is one token, which makes large tables quick to skip.
_BLOCK = rf'\{{(?:[^{{}}"/]++|"[^"\n]*+"|{_COMMENT}|["/]|\{{[^{{}}]*+\}})*+\}}'
_TOKENS = token_pattern(
    skip=rf"[\s,;]++|{_COMMENT}", token=rf'{_BLOCK}|"[^"\n]*+"|[^\s,;|(){{}}"]++'
)
_POSITION = re.compile(r"position\s*+=\s*+\(([^(),]{1,40}),([^(),]{1,40})\)")


def read_bif(text: str) -> Draft:
    tokens, draft = Tokens(text, _TOKENS), Draft()
    families: dict[str, tuple[list[str], int]] = {}
    while tokens.current:
        keyword, offset = tokens.current.lower(), tokens.offset
        if keyword not in ("network", "variable", "probability"):
            raise tokens.error("“variable” or “probability”")
        tokens.take()
        if keyword == "network":
            while tokens.current and not tokens.current.startswith("{"):
                tokens.take()
            _block(tokens)
        elif keyword == "variable":
            name = draft.node(_name(tokens, "a variable's name"))
            if position := _POSITION.search(_block(tokens)):
                draft.place(name, position[1], position[2])
        else:
            tokens.expect("(")
            child, parents = _name(tokens, "a variable's name"), []
            tokens.accept("|")
            while not tokens.accept(")"):
                parents.append(_name(tokens, "a parent's name or a closing “)”"))
            _block(tokens)
            if families.setdefault(child, (parents, offset))[0] != parents:
                raise FormatError(
                    f"{quoted([child])} already has other parents.", line=line_at(text, offset)
                )
    for child, (parents, offset) in families.items():
        if unknown := [name for name in (child, *parents) if name not in draft.nodes]:
            raise FormatError(
                f"expected a “variable” block for {quoted(unknown)}.", line=line_at(text, offset)
            )
        for parent in parents:
            draft.link(parent, child)
    for name in draft.nodes:
        if name not in families:
            draft.remark("No parents are given for {}. The file may be cut short.", name)
    return draft


def _name(tokens: Tokens, what: str) -> str:
    if not tokens.current.strip('"') or tokens.current[0] in "{}()|":
        raise tokens.error(what)
    return tokens.take().strip('"')


def _block(tokens: Tokens) -> str:
    if tokens.current == "{":
        raise FormatError(
            "expected a closing “}” for the block that starts here.",
            line=line_at(tokens.text, tokens.offset),
        )
    if not tokens.current.startswith("{"):
        raise tokens.error("“{”")
    return tokens.take()
