"""Parsing text as Python, which runs none of it."""

import ast
import warnings

MAX_LITERAL_LENGTH = 500_000
_FILENAME = "<text that was opened>"


def python_statements(text: str) -> list[ast.stmt]:
    # It warns of odd escapes in strings. catch_warnings is not safe in threads.
    warnings.filterwarnings("ignore", module=_FILENAME)
    return ast.parse(text, _FILENAME).body


def python_literal(text: str) -> object | None:
    """The value of a dictionary or a list as Python prints it, if the text is one."""
    try:
        match python_statements(text.strip()) if len(text) <= MAX_LITERAL_LENGTH else None:
            case [ast.Expr(node)]:
                value: object = ast.literal_eval(node)
                return value
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        pass
    return None
