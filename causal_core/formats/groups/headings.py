"""The words that head a column, or name a JSON key, of groups or of their members."""

import re
from collections.abc import Sequence

from causal_core.formats.text import name_key

TITLE_HEADINGS = (
    *("group", "cluster", "theme", "category", "domain", "block", "topic", "class"),
    *("gruppe", "groupe", "grupo", "gruppo", "groep", "groups"),
)
MEMBER_HEADINGS = (
    *("variables", "members", "nodes", "vars", "items", "variable", "member", "node", "var"),
    *("variablen", "name", "names", "id", "label"),
)


def find_heading(cells: Sequence[str], headings: Sequence[str]) -> int | None:
    """The cell that holds the earliest of these headings, also as in 'Group name'."""
    words = [re.sub(r"\W|(?<=...)(?:names?|title|label)$", "", name_key(c[:60])) for c in cells]
    return next((words.index(heading) for heading in headings if heading in words), None)
