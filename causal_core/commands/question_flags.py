"""The flags that state a causal question, for every command that answers one."""

from argparse import ArgumentParser, Namespace

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.inference.identification import masked
from causal_core.question import Question

_ENDS = {"treatment": ("T", "exposure"), "outcome": ("O", "outcome")}


def add(parser: ArgumentParser, *, unobserved: bool = False) -> None:
    group = parser.add_argument_group("the question")
    for end, (letter, role) in _ENDS.items():
        group.add_argument(f"--{end}", metavar=letter, help=f"by default each marked {role}")
        group.add_argument(f"--{end}s", nargs="+", metavar=letter, help="several at once")
    group.add_argument("--direct", action="store_true", help="the direct effect, not the total")
    if unobserved:
        group.add_argument(
            "--unobserved", action="append", default=[], metavar="NAME", help="cannot be measured"
        )


def is_asked(arguments: Namespace) -> bool:
    """Whether any flag speaks of the question."""
    named = any(_named(arguments, end) for end in _ENDS)
    return named or arguments.direct or bool(getattr(arguments, "unobserved", ()))


def load(arguments: Namespace, graph: Graph) -> Question:
    """The graph's roles fill in for missing flags. The names are checked before any slow work."""
    named = {end: _named(arguments, end) for end in _ENDS}
    taken = {name for names in named.values() for name in names}
    for end, (_, role) in _ENDS.items():
        marked: tuple[str, ...] = getattr(graph, role)
        if not named[end] and not marked:
            raise InputError(f"The graph marks no {role}. Name one with --{end}.")
        named[end] = named[end] or tuple(name for name in marked if name not in taken) or marked
    question = Question.of(
        treatments=named["treatment"],
        outcomes=named["outcome"],
        unmeasured=getattr(arguments, "unobserved", ()),
        direct=arguments.direct,
    )
    masked(graph, question)
    return question


def as_json(question: Question) -> dict[str, object]:
    """`treatment` and `outcome` are null where there are several."""
    ends = dict(zip(_ENDS, (question.treatments, question.outcomes), strict=True))
    return {
        **{end: None if names[1:] else names[0] for end, names in ends.items()},
        **{f"{end}s": names for end, names in ends.items()},
        "direct": question.direct,
    }


def _named(arguments: Namespace, end: str) -> tuple[str, ...]:
    one, several = getattr(arguments, end), getattr(arguments, f"{end}s")
    if one is not None and several:
        raise InputError(f"Give either --{end} or --{end}s, not both.")
    return tuple(several or ()) if one is None else (one,)
