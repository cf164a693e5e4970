"""What identification tells users, as plain text."""

from collections.abc import Iterable, Mapping

from causal_core.bitgraph import Path
from causal_core.inference.identification.masked_question import Model, Names, graph_of, noun
from causal_core.merge import Cluster
from causal_core.question import Question
from causal_core.summary import Independence, describe_cluster
from causal_core.wording import count, listing

AMONG_SELECTED = "This gives the effect among those selected into the sample."
FRONT_DOOR_ASSUMPTIONS = (
    "The front door relies on these variables carrying the whole effect and sharing no hidden "
    "cause with the treatment or the outcome. Beyond the graph, they must be measured without "
    "error, and each of their values must occur under every value of the treatment."
)
INSTRUMENT_ASSUMPTIONS = (
    "An instrument needs more than the graph states: it must move the treatment strongly enough, "
    "and either the effect is the same for everyone, or the instrument pushes everyone the same "
    "way. In the second case it gives the effect only among those whom it moves."
)
DIRECT_ASSUMPTIONS = (
    "The direct effect is what remains when the variables in between are held fixed. It is one "
    "number only if it is the same at each of their values, as in a linear model."
)
THROUGH_OUTCOMES = (
    "One outcome can affect another. What reaches the later one through the earlier one counts as "
    "direct here. Ask about one outcome at a time to leave that out."
)
NO_INSTRUMENTS = (
    "Dagfold looks for instruments only for the total effect of one treatment on one outcome."
)

_ROUTES = {
    "no effect": "The {model} has no causal path from {treatment} to {outcome}, so it implies "
    "no effect.",
    "no arrow": "The {model} has no arrow from {treatment} to {outcome}, so it implies no direct "
    "effect.",
    "none by order": "The original graph implies no {phrase}, but the summary alone cannot say so.",
    "no adjustment": "No biasing path is open, so the {effect} needs no adjustment.",
    "adjustment": "Adjusting for {names} gives the {effect}.",
    "front-door": "No adjustment set exists, but the effect is identifiable by the front door: "
    "combine the effect of {treatment} on {names} with the onward effect on {outcome}.",
    "do-calculus": "No adjustment set or front-door set exists, but the effect is identifiable: "
    "the rules of do-calculus lead to a longer formula for it.",
    "joint formula": "No one adjustment set serves all the treatments, but their joint effect is "
    "identifiable: the rules of do-calculus lead to a longer formula for it.",
    "not identifiable": "No adjustment set exists, and the effect is not identifiable from the "
    "{model}: unobserved common causes tie {names} together, so different effects would give the "
    "very same data.",
    "undecided": "No adjustment set exists in a sample selected on {names}. Dagfold does not "
    "decide whether another formula could recover the {effect} from such a sample.",
    "direct undecided": "No adjustment set gives the direct effect. Dagfold does not decide "
    "whether another method could.",
}


def route(name: str, model: Model, question: Question, names: Names, *, by_order: bool) -> str:
    case = name
    if name == "no effect":
        case = "none by order" if by_order else "no arrow" if question.direct else name
    elif name == "do-calculus" and question.treatments[1:]:
        case = "joint formula"
    elif not names:
        case = {"adjustment": "no adjustment", "undecided": "direct undecided"}.get(name, name)
    sentence = _ROUTES[case].format(
        model=noun(model),
        treatment=listing(question.treatments),
        outcome=listing(question.outcomes),
        phrase=question.phrase,
        effect="direct effect" if question.direct else "effect",
        names=listing(names),
    )
    if name == "adjustment" and set(graph_of(model).selected) - set(question.treatments):
        sentence += " It is the effect among those selected into the sample."
    return sentence


def unobserved_end(name: str, question: Question) -> str:
    if question.is_simple:
        return f"{name} is not observed, so the effect cannot be learned from data."
    return f"{name} is not observed, so no adjustment gives the {question.phrase}."


def order_note(clusters: Mapping[Cluster, Names], *, surely: bool = True) -> str:
    pivots = [name for names in clusters.values() for name in names]
    places = [_place(name, cluster, names) for cluster, names in clusters.items() for name in names]
    where = "cluster" if len(clusters) == 1 else "clusters"
    alone = f"give {pivots[0]} a cluster" if len(pivots) == 1 else "give each a cluster"
    return (
        f"This answer {'rests' if surely else 'may rest'} on the order inside the {where} of "
        f"{listing(pivots, most=3)}, which the summary does not show. Following the original "
        f"graph, {'; '.join(places[:3])}. Check that order, or {alone} of its own."
    )


def _place(name: str, cluster: Cluster, pivots: Names) -> str:
    place = cluster.index(name)
    sides = {"after": cluster[:place], "before": cluster[place + 1 :]}
    mates = {word: [each for each in side if each not in pivots] for word, side in sides.items()}
    parts = (f"{word} {listing(side, most=3)}" for word, side in mates.items() if side)
    return f"{name} comes {', and '.join(parts)}"


def adjust_for(names: Names, *, most: int = 6) -> str:
    return f"Adjust for {listing(names, most=most)}."


def marks_fit_no_set(marked: Names) -> str:
    return f"No valid set holds {listing(marked)}, which the graph marks as adjusted."


def without_marks(verdict: str) -> str:
    return f"Without that mark: {verdict}"


def sets_hold_marks(marked: Names) -> str:
    return f"Each set holds {listing(marked)}, which the graph marks as adjusted."


def capped(most: int) -> str:
    return f"Only {count(most, 'set')} listed. More exist, but none is smaller than the first."


def between_treatments(name: str) -> str:
    return (
        f"{name} carries the effect of one treatment and confounds another, so it would have to "
        "be both adjusted for and left alone. Methods for treatments that follow one another, "
        "such as the g-formula, are made for this."
    )


def instruments(given: Mapping[str, Names]) -> str:
    names = (
        f"{name} (given {listing(held, most=3)})" if held else name for name, held in given.items()
    )
    return f"As an instrument you could use: {'; '.join(names)}."


def describe_optimal(variables: Names, *, guaranteed: bool, most: int = 6) -> str:
    names = listing(variables, most=most)
    if guaranteed:
        return f"The most precise estimate comes from adjusting for {names}."
    return (
        f"Adjusting for {names} is valid and usually the most precise. With unobserved variables "
        "the graph cannot guarantee that: another set may do better."
    )


def valid_set(names: Names, *, direct: bool) -> str:
    path = "biasing or indirect path" if direct else "biasing path"
    if not names:
        return f"No {path} is open, so no adjustment is needed."
    return f"Adjusting for {listing(names)} leaves no {path} open."


def unobserved_in_set(name: str) -> str:
    return f"{name} is not observed, so it cannot be adjusted for."


def open_path(path: Path, collider: tuple[str, str] | None) -> str:
    kind = "non-causal" if path.arrows[0] == "->" else "back-door"
    sentence = f"The {'indirect' if set(path.arrows) == {'->'} else kind} path {path} is open."
    if collider is None:
        return sentence
    return "{} Two arrows meet at {}, and holding {} fixed opens it.".format(sentence, *collider)


def endpoint(name: str, role: str, *, selected: bool) -> str:
    return f"{name} is the {role} itself. {_fixing(selected)} it distorts the effect."


def mediator(name: str, path: Path, *, selected: bool) -> str:
    harm = f"{_fixing(selected)} it hides part of the effect."
    return f"{name} is a mediator, on the path {path}. {harm}"


def consequence(name: str, of_mediator: str | None, path: Path, *, selected: bool) -> str:
    source = "the outcome" if of_mediator is None else f"the mediator {of_mediator}"
    harm = f"{_fixing(selected)} it distorts the effect."
    return f"{name} is a consequence of {source} ({path}). {harm}"


def _fixing(selected: bool) -> str:
    return "Selecting the sample on" if selected else "Adjusting for"


def split(whole: Iterable[Cluster], parts: Iterable[Cluster], *, adjustment: bool) -> str:
    before, after = (listing(map(describe_cluster, each)) for each in (whole, parts))
    prize = "an adjustment set" if adjustment else "the answer"
    return f"Splitting {before} into {after} brings back {prize}."


def independence(model_noun: str, statement: Independence, path: Path | None) -> str:
    claim = _independent(statement, most=3)
    if statement.given:
        claim += f" given {listing(statement.given, most=3)}"
    if path is None:
        return f"The {model_noun} implies that {claim}."
    return f"The {model_noun} does not imply that {claim}: the path {path} is open."


def in_words(statement: Independence) -> str:
    """The condition is listed at length, because the statement is false with only a part of it."""
    given = f", given {listing(statement.given, most=15)}" if statement.given else ""
    return f"{_independent(statement, most=6)}{given}."


def _independent(statement: Independence, *, most: int) -> str:
    verb = "is" if len(statement.first) == 1 else "are"
    first, second = listing(statement.first, most=most), listing(statement.second, most=3)
    return f"{first} {verb} independent of {second}"
