"""Whether a graph or a summary makes two sets of variables independent."""

from collections.abc import Iterable
from dataclasses import dataclass

from causal_core.bitgraph import Path
from causal_core.errors import InputError
from causal_core.inference.identification.masked_question import Model, graph_of, noun
from causal_core.wording import listing


@dataclass(frozen=True)
class IndependenceCheck:
    sentence: str
    path: Path | None
    """An open path, when independence is not implied."""

    @property
    def independent(self) -> bool:
        return self.path is None


def check_independence(
    model: Model, first: Iterable[str], second: Iterable[str], *, given: Iterable[str] = ()
) -> IndependenceCheck:
    """The verdict for the sample at hand, in which selected variables are given as well."""
    graph, bits = graph_of(model), model.bits
    graph.require_dag()
    one, other, known = bits.disjoint_masks(first, second, given)
    if not one or not other:
        raise InputError("Choose at least one variable on each side.")
    known |= bits.mask(graph.selected) & ~(one | other)
    path = bits.open_path(one, other, known)
    subject, partner, held = (listing(bits.names_of(m), most=3) for m in (one, other, known))
    verb = "is" if one.bit_count() == 1 else "are"
    claim = f"{subject} {verb} independent of {partner}" + (f" given {held}" if known else "")
    if path is None:
        return IndependenceCheck(f"The {noun(model)} implies that {claim}.", None)
    sentence = f"The {noun(model)} does not imply that {claim}: the path {path} is open."
    return IndependenceCheck(sentence, path)
