"""The independences that a graph states and its summary does not."""

from collections.abc import Iterator

from causal_core.inference.identification.sentences import in_words as in_words
from causal_core.summary import Independence, Summary, unfolded


def lost_independences(summary: Summary, *, about: str | None = None) -> Iterator[Independence]:
    """Each statement of the graph's basis, cut down to the part that the summary cannot show."""
    bits = summary.bits
    for statement in unfolded(summary.graph).basis():
        if about is not None and about not in statement.first + statement.second:
            continue
        second = statement.second if about in (None, *statement.first) else (str(about),)
        reached = bits.connected_to(bits.mask(statement.first), bits.mask(statement.given))
        if lost := reached & bits.mask(second):
            yield Independence(statement.first, bits.names_of(lost), statement.given)
