"""All that one model says about what to adjust for, as the app and the command line show it."""

from collections.abc import Iterable
from dataclasses import dataclass

from causal_core.inference.identification.adjustment import (
    MAX_SETS,
    AdjustmentSets,
    adjustment_sets,
)
from causal_core.inference.identification.criterion import check_adjustment
from causal_core.inference.identification.front_door import FRONT_DOOR_ASSUMPTIONS
from causal_core.inference.identification.identifiability import Identification, identify_effect
from causal_core.inference.identification.instruments import INSTRUMENT_ASSUMPTIONS
from causal_core.inference.identification.masked_question import Model, Names, graph_of
from causal_core.inference.identification.optimal import OptimalSet, optimal_adjustment_set
from causal_core.progress import Progress, portion, silent
from causal_core.wording import count, listing


@dataclass(frozen=True)
class Advice:
    identification: Identification
    minimal: AdjustmentSets
    optimal: OptimalSet | None
    headline: str
    remarks: tuple[str, ...]


def advise(
    model: Model,
    treatment: str,
    outcome: str,
    *,
    unobserved: Names = (),
    including: Iterable[str] | None = None,
    most: int = MAX_SETS,
    progress: Progress = silent,
) -> Advice:
    asked = model, treatment, outcome
    found = identify_effect(*asked, unobserved=unobserved, progress=portion(progress, 0, 0.3))
    minimal = adjustment_sets(
        *asked,
        unobserved=unobserved,
        including=including,
        most=most,
        progress=portion(progress, 0.3, 1),
    )
    headline, remarks = found.sentence, []
    marked = listing(minimal.including)
    if found.route == "adjustment" and not minimal.sets:
        headline = f"No valid set holds {marked}, which the graph marks as adjusted."
        check = check_adjustment(*asked, minimal.including, unobserved=unobserved)
        remarks += [check.sentence, f"Without that mark: {found.sentence}"]
    elif found.route == "adjustment":
        if minimal.sets[0]:
            headline = f"Adjust for {listing(minimal.sets[0])}."
            if graph_of(model).selected:
                remarks.append("This gives the effect among those selected into the sample.")
        if minimal.including:
            remarks.append(f"Each set holds {marked}, which the graph marks as adjusted.")
    if minimal.capped:
        remarks.append(f"Only {count(most, 'set')} listed. More exist, and some may be smaller.")
    if found.route == "front-door":
        remarks.append(FRONT_DOOR_ASSUMPTIONS)
    if found.instruments:
        names = [
            f"{each.name} (given {listing(each.given, most=3)})" if each.given else each.name
            for each in found.instruments
        ]
        remarks += [f"As an instrument you could use: {'; '.join(names)}.", INSTRUMENT_ASSUMPTIONS]
    optimal = optimal_adjustment_set(*asked, unobserved=unobserved)
    return Advice(found, minimal, optimal, headline, tuple(remarks))


def describe_optimal(optimal: OptimalSet, *, most: int = 6) -> str:
    names = listing(optimal.variables, most=most)
    if optimal.guaranteed:
        return f"The most precise estimate comes from adjusting for {names}."
    return (
        f"Adjusting for {names} is valid and usually the most precise. With unobserved variables "
        "the graph cannot guarantee that: another set may do better."
    )
