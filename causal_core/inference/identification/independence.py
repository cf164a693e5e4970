"""Whether a graph or a summary makes two sets of variables independent."""

from collections.abc import Iterable
from dataclasses import dataclass

from causal_core.bitgraph import Path
from causal_core.errors import InputError
from causal_core.inference.identification import sentences
from causal_core.inference.identification.masked_question import Model, graph_of, noun
from causal_core.summary import Independence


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
    statement = Independence(*map(bits.names_of, (one, other, known)))
    return IndependenceCheck(sentences.independence(noun(model), statement, path), path)
