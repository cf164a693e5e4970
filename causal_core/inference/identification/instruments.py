"""Instruments: variables tied to the outcome only through the treatment.

What each must be conditioned on is the separator nearest the outcome (van der Zander, Textor and
Liśkiewicz, 2015).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from causal_core.bitgraph import BitGraph, indices, neighbours
from causal_core.inference.identification.masked_question import MaskedQuestion, Names
from causal_core.inference.identification.separators import Separators
from causal_core.progress import Progress

MAX_INSTRUMENTS = 5
MAX_CANDIDATES = 150


@dataclass(frozen=True)
class Instrument:
    name: str
    given: Names = ()


def find_instruments(
    question: MaskedQuestion, original: BitGraph, progress: Progress
) -> tuple[Instrument, ...]:
    """The few that need the least conditioning.

    A summary's extra edges could fake the tie to the treatment, so `original` must show it.
    """
    cut, found = question.back_door, []
    candidates = list(islice(_nearest_first(question, original), MAX_CANDIDATES))
    for done, index in enumerate(candidates):
        progress(done / len(candidates), "Looking for instruments")
        candidate = 1 << index
        given = Separators(
            cut, question.outcome, candidate, allowed=question.allowed, required=question.selected
        ).nearest()
        if given is not None and not original.separated(
            candidate, question.treatment, given | question.selected
        ):
            found.append(Instrument(question.name(candidate), cut.names_of(given)))
    return tuple(sorted(found, key=lambda instrument: len(instrument.given))[:MAX_INSTRUMENTS])


def _nearest_first(question: MaskedQuestion, bits: BitGraph) -> Iterator[int]:
    """The allowed variables by their distance from the treatment, since far ones move it little."""
    ring = seen = question.treatment
    while ring:
        above = neighbours(bits.parents, ring) | neighbours(bits.spouses, ring)
        ring = (above | neighbours(bits.children, ring)) & ~seen
        seen |= ring
        yield from indices(ring & question.allowed)
