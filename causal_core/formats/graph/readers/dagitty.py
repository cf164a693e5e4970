"""DAGitty's model code."""

import re

from causal_core.formats.graph.draft import Draft
from causal_core.formats.graph.readers.statements import Attributes, StatementReader, grammar
from causal_core.formats.text import resolve_entities
from causal_core.graph import ROLES

_SHORT_ROLES = {
    "source": "exposure",
    "e": "exposure",
    "target": "outcome",
    "o": "outcome",
    "l": "latent",
    "u": "latent",
    "a": "adjusted",
    "s": "selected",
}
_KNOWN = (
    *ROLES,
    "treatment",
    "unobserved",
    "observed",
    "role",
    "description",
    "label",
    "pos",
    "group",
)


def read_dagitty(text: str) -> Draft:
    draft = _DagittyReader(text).read()
    if re.match(r"(?i)\s*+(?:mag|pag)\b[^{\n]{0,100}\{", text):
        draft.note(
            "The file is an ancestral graph (MAG or PAG). Its arrows were read as direct causes "
            "without hidden common causes, which claims more than the file does."
        )
    return draft


class _DagittyReader(StatementReader):
    # Unlike in DOT, a backslash does not escape another backslash.
    pattern = grammar(r'"(?:[^"\\]++|\\"|\\)*+"')
    keywords = ("graph",)

    def unquote(self, inside: str) -> str:
        return resolve_entities(inside.replace('\\"', '"').replace("\\\n", ""))

    def describe(self, name: str, attributes: Attributes) -> None:
        if "label" in attributes:
            self.draft.descriptions[name] = attributes["label"]
        for key, value in attributes.items():
            self.draft.attribute(name, _SHORT_ROLES.get(key, key), value)
            if key not in (*_KNOWN, *_SHORT_ROLES, "label is html"):
                self.draft.remark("Ignored {}, which is not a role or another known mark.", key)
        if "pos" in attributes:
            x, _, y = attributes["pos"].partition(",")
            self.draft.place(name, x, y)
