"""bnlearn's model strings, such as [A][C][D|A:C]."""

from causal_core.formats.graph.draft import Draft
from causal_core.formats.graph.sizes import MAX_REPEATS
from causal_core.formats.text import Tokens, token_pattern
from causal_core.graph import check_size

# R prints a string as: [1] "[A][B|A]"
_TOKENS = token_pattern(skip=r"""\[1\] (?=")|[\s"']++|#[^\n]*+""", token=r"\[[^\[\]\n]*+\]")


def read_bnlearn(text: str) -> Draft:
    check_size(0, text.count(":") // MAX_REPEATS)
    tokens, draft = Tokens(text, _TOKENS), Draft()
    families = []
    while tokens.current:
        child, bar, rest = (part.strip() for part in tokens.current[1:-1].partition("|"))
        parents = [parent.strip() for parent in rest.split(":")] if bar else []
        if not child or not all(parents) or "|" in rest:
            raise tokens.error("a variable and its parents, such as “[D|A:C]”")
        families.append((draft.node(child), parents))
        tokens.take()
    for child, parents in families:
        for parent in parents:
            if parent not in draft.nodes:
                draft.remark("Added {}, which the model names only as a parent.", parent)
            draft.link(parent, child)
    return draft
