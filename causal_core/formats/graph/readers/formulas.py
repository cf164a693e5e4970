"""Formulas that list each variable's parents, as in lavaan and ggdag: y ~ x + z."""

import re

from causal_core.formats.graph.draft import BIDIRECTED, DIRECTED, REVERSED, Draft
from causal_core.formats.table import parse_number
from causal_core.formats.text import Tokens, token_pattern

_OPERATORS = {"~": REVERSED, "<~": REVERSED, "=~": DIRECTED, "~~": BIDIRECTED}
_NOT_EDGES = (":=", "==", "<", ">", "|", "~*~", ":")
_TOKENS = token_pattern(
    skip=r"[^\S\n]++|[#!][^\n]*+|\n[^\S\n]*+(?=\+)",
    token=r"~\*~|~ ?~|=~|<~|:=|==|`[^`\n]++`|\"[^\"\n]*+\"|'[^'\n]*+'|-?[\w.]++",
)
_NAME = re.compile(r"""[\w.]|-[\d.]|[`"'].""")
_ENDS = ("\n", ";", ",", "")


def read_formulas(text: str) -> Draft:
    draft = Draft()
    add_formulas(draft, text, lavaan=True)
    return draft


def add_formulas(draft: Draft, text: str, *, lavaan: bool) -> None:
    """In lavaan 'b*x' is x with a label or a fixed value; elsewhere in R it is both b and x."""
    tokens = Tokens(text, _TOKENS)
    while tokens.current:
        if tokens.current in _ENDS:
            tokens.take()
            continue
        left = _side(tokens, draft, lavaan, interactions=False)
        operator = tokens.current.replace(" ", "")
        if operator in _NOT_EDGES and lavaan:
            draft.note("Constraints, definitions and group headings were ignored.")
            while tokens.take() not in ("\n", ";", ""):
                pass
            continue
        if operator not in _OPERATORS:
            raise tokens.error("“~” or “~~” (put names with spaces in backticks)")
        tokens.take()
        right = _side(tokens, draft, lavaan, interactions=True)
        if tokens.current not in _ENDS:
            raise tokens.error("“+” or the end of the formula")
        for name in (*left, *right):
            draft.node(name)
        for name in left:
            draft.give_roles(name, "latent" if operator in ("=~", "<~") else "")
            for other, present in right.items():
                if present and other != name:
                    draft.link(name, other, _OPERATORS[operator])


def _side(tokens: Tokens, draft: Draft, lavaan: bool, *, interactions: bool) -> dict[str, bool]:
    """Each variable of a sum, and whether its coefficient may differ from zero."""
    names: dict[str, bool] = {}
    while True:
        while tokens.accept("\n"):
            pass
        factors, present = [_factor(tokens)], True
        while tokens.current == "*" or (interactions and tokens.current == ":"):
            if tokens.take() == "*" and lavaan:
                modifier = factors.pop()
                present = present and parse_number(modifier) != 0
                if parse_number(modifier) is None and modifier not in ("", "NA"):
                    draft.remark("Read {} before “*” as a label, not as a variable.", modifier)
            factors.append(_factor(tokens))
        for name in factors:
            if name not in ("", "0", "1", "-1"):
                names[name] = present or names.get(name, False)
        if not tokens.accept("+"):
            return names


def _factor(tokens: Tokens) -> str:
    """A name or number. Of a call such as log(x), the variable that it takes first."""
    if not _NAME.match(tokens.current) or tokens.current == ".":
        raise tokens.error("a variable's name")
    word = tokens.take()
    if not tokens.accept("("):
        return word[1:-1] if word[0] in "`\"'" else word
    first = tokens.take()
    simple = bool(_NAME.match(first)) and tokens.current in (",", ")", "^")
    depth = 1 + (first == "(") - (first == ")")
    while depth:
        if not tokens.current:
            raise tokens.error("a closing “)”")
        depth += {"(": 1, ")": -1}.get(tokens.take(), 0)
    if tokens.current == "*" and word in (
        "c",
        "start",
        "label",
        "equal",
        "prior",
        "lower",
        "upper",
    ):
        return ""
    if not simple:
        raise tokens.error(f"a plain variable in place of “{word[:20]}(…)” before this point")
    return first.strip("`")
