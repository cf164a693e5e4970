"""Following a script's statements in order, as far as their results can be seen in the text."""

import re
from collections import ChainMap, Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from causal_core.errors import FormatError, InputError, LimitError
from causal_core.formats.graph.candidates import Candidate, Rank, Reading
from causal_core.formats.graph.code.values import (
    BRACKETED,
    CHANGED_LATER,
    COMPUTED,
    FUNCTION,
    LOOP,
    Items,
    Model,
    Scope,
    Step,
    Text,
    Unknown,
    Value,
    Version,
    cause_of,
    model_of,
    name_of,
    noting,
    string_format,
)
from causal_core.formats.graph.dispatch import read_draft
from causal_core.formats.graph.draft import Draft
from causal_core.formats.text import count_tokens, on_line

MAX_TERMS = 1_000_000
MAX_BUILT_LENGTH = 150_000_000
MAX_BUILT_ITEMS = 2_000_000
_GRAPH_CALL = re.compile(r"dagitty\(|dagify\(|model2network\(|Di[Gg]raph\(|BayesianNetwork\(")
_STRING = re.compile(r"""(?s)(?<!\w)(?:\"{3}(.*?)(?:\"{3}|\Z)|"((?:[^"\\]++|\\.)*+)"?)""")
_EDGE_WORD = re.compile(r"(?i)edge|arc(?:s|\b|_)|arrow|link|dag|graph|causal|structure|relation")
_NOT_EDGES = re.compile(
    r"(?i)black|white|tabu|forbid|remov|drop|delet|exclu|requir|fixed|label|colou?r|style|highl"
    r"|latent|bi_?(?:dir|edge)|undir|extra|new|add|missing|force|constrain"
)
_ONLY_A_LIST = (
    "The edges come from a list in the code, which does not show that they are the whole graph. "
    "Check that none is missing."
)


class Script:
    """What R and Python share. `export` says how to save a graph that cannot be followed."""

    export: str

    def __init__(self) -> None:
        self.models: list[Model] = []
        self.scope = Scope()
        self.variables: ChainMap[str, Value] = ChainMap()
        self.calls = 0
        self._writes: Counter[str] = Counter()
        self._functions: list[Callable[[], None]] = []
        self._terms = self._length = self._items = 0

    def candidates(self) -> list[Candidate]:
        self._follow_functions()
        return [
            Candidate(
                model.line,
                partial(self._read, model),
                model.name,
                Rank.DECLARED if model.sure else Rank.LIKELY,
            )
            for model in self.models
            if model.counts or (model.kind == "formulas" and model.name and not self.calls)
        ]

    def count_terms(self, code: str, pattern: re.Pattern[str]) -> None:
        self._terms += count_tokens(code, pattern, MAX_TERMS - self._terms)
        if self._terms > MAX_TERMS:
            raise LimitError(f"The code has more than {MAX_TERMS:,} words and signs, the limit.")

    def spend(self, *, length: int = 0, items: int = 0) -> None:
        """A few lines that each double a value would otherwise fill the memory."""
        self._length, self._items = self._length + length, self._items + items
        if self._length > MAX_BUILT_LENGTH or self._items > MAX_BUILT_ITEMS:
            raise LimitError("The code joins more text or longer lists than the limit allows.")

    def model(self, line: int, kind: str = "code", start: Callable[[], Draft] = Draft) -> Model:
        self.models.append(Model(line, kind, self.scope, start))
        return self.models[-1]

    def likely_edges(self, line: int, step: Step) -> Model:
        """A list or a table that is not made into a graph in any way that is followed."""
        model = self.model(line)
        model.sure = False
        model.steps += [step, lambda draft: draft.note(_ONLY_A_LIST) if self.calls else None]
        return model

    def text(self, value: str, line: int, kind: str | None = None) -> Text:
        """A string, which is a graph if it looks like one or if the code says of what `kind`."""
        if not (kind := kind or string_format(value)):
            return Text(value, line)
        model = self.model(line, kind, lambda: read_draft(kind, on_line(line, value)))
        text = Text(value, line, model)
        if kind == "formulas":  # One formula alone belongs to a regression.
            model.counts, model.sure = value.count("~") > 1 or "=~" in value, False
        elif kind in BRACKETED and not re.search(r"->|<-|--|edge|[}\]]", value):
            model.doubt = (COMPUTED, line)
        return text

    def graph_text(self, value: Value, kind: str, line: int) -> Model:
        """The model of a value that the code hands to a parser of this kind."""
        model = model_of(value)
        if isinstance(value, Text):
            if model and (model.kind, kind) == ("old-dagitty", "dagitty"):
                return model
            if model is None or model.kind != kind:
                self.discard(value)
                model = self.text(value.value, value.line, kind).model
        elif model is None:
            model = self.model(line, kind)
            # In a function, it is most likely the graph that the caller gives.
            model.doubt, model.sure = (cause_of(value), line), self.scope.cause != FUNCTION
        assert model is not None
        model.counts = True
        return model

    def joined(self, parts: Sequence[Value], line: int) -> Value:
        """The parts as one string. A graph's opening among them is no graph by itself."""
        parts = [part for part in parts if not isinstance(part, Text) or part.value]
        strings = [name_of(part) for part in parts]
        first = next((p for p in parts if not isinstance(p, Text) or p.value.strip()), None)
        if None not in strings:
            self.spend(length=sum(len(string or "") for string in strings))
            start = first.line if isinstance(first, Text) and first.model else line
            whole = self.text("".join(filter(None, strings)), start)
            for part in parts if whole.model else ():
                self.discard(part)
            return whole
        model, cause = model_of(first), cause_of(*parts)
        if isinstance(first, Text) and first.is_closed:
            return Unknown(cause)
        if model and isinstance(first, Text | Unknown):
            self.doubt(model, cause, line)
        return Unknown(cause, model)

    def filled_in(self, template: Value, line: int) -> Unknown:
        """A template whose gaps only the running code can fill."""
        if model := model_of(template):
            self.doubt(model, COMPUTED, line)
        return Unknown(model=model)

    def doubt(self, model: Model, cause: str, line: int) -> None:
        cause = LOOP if self.scope.cause == LOOP else cause
        if model.doubt is None or (cause == LOOP and model.doubt[0] != LOOP):
            model.doubt = (cause, line)

    @staticmethod
    def discard(value: Value) -> None:
        if model := model_of(value):
            model.counts, model.name = False, ""

    def assign(self, name: str, value: Value, *, from_itself: bool = False) -> None:
        earlier = model_of(self.variables.get(name))
        if from_itself and earlier and isinstance(value, Unknown) and value.model is None:
            earlier.steps.append(noting(CHANGED_LATER))
            value = Unknown(value.cause, earlier)
        elif from_itself and isinstance(value, Text) and value.model not in (None, earlier):
            self.discard(self.variables.get(name))
        elif from_itself and earlier and isinstance(value, Version) and not value.model.counts:
            earlier.counts, value.model.counts = False, earlier.counts  # Its copy takes its place.
        self.variables[name] = value
        self._writes[name] += 1
        if (model := model_of(value)) and not model.name:
            model.name = name

    @staticmethod
    def suggests_edges(name: str) -> bool:
        """Lists of pairs are everywhere, so one that no graph is made from needs a telling name."""
        return bool(_EDGE_WORD.search(name)) and not _NOT_EDGES.search(name)

    def forget(self, names: Iterable[str], cause: str, line: int) -> None:
        for name in names:
            value = self.variables.get(name)
            model = model_of(value)
            unfinished = isinstance(value, Items) or (
                isinstance(value, Text) and not value.is_closed
            )
            if model and unfinished and model.scope is self.scope:
                self.doubt(model, cause, line)
            self.variables[name] = Unknown(cause, model)
            self._writes[name] += 1

    @contextmanager
    def branch(self, cause: str, assigned: set[str], line: int) -> Iterator[None]:
        """Code that may run any number of times. What it assigns is unknown afterwards."""
        outer = self.scope
        if cause == LOOP:
            self.forget(assigned, cause, line)
        before = {name: self.variables.get(name) for name in assigned}
        self.scope = Scope(LOOP if outer.cause == LOOP else cause)
        try:
            yield
        finally:
            self.scope = outer
            for name, value in before.items():
                old, new = model_of(value), model_of(self.variables.get(name))
                if old and new and old is not new and not old.counts:
                    self.doubt(new, cause, line)  # It took the place of the text that it adds to.
            self.forget(assigned, cause, line)

    def define(self, parameters: Iterable[str], body: Callable[[], object]) -> None:
        """A function is looked at last, since it sees the values at the time of its call."""

        def follow() -> None:
            self.variables.update(dict.fromkeys(parameters, Unknown()))
            body()

        self._functions.append(follow)

    def _follow_functions(self) -> None:
        functions, variables, scope, writes = (
            self._functions,
            self.variables,
            self.scope,
            self._writes,
        )
        if not functions:
            return
        steady = {n: v if writes[n] == 1 else Unknown() for n, v in variables.maps[0].items()}
        for follow in functions:
            self.variables = ChainMap({}, steady, *variables.maps[1:])
            self.scope, self._writes, self._functions = Scope(FUNCTION), Counter(), []
            follow()
            self._follow_functions()
        self.variables, self.scope, self._writes, self._functions = variables, scope, writes, []

    def skip(self, statement: str, line: int, error: InputError) -> None:
        """A statement that cannot be parsed spoils only the graphs that it may build."""
        if target := re.match(r"\s*+([\w.]++)\s*+(?:<-|\+?=)", statement):
            self.forget([target[1]], COMPUTED, line)
        for owner in re.findall(
            r"(?<![\w.])([\w.]+?)\.(?:add_edge|edge|append)", statement[:20_000]
        ):
            if model := model_of(self.variables.get(owner)):
                model.start = partial(_raise, error)
        for string in _STRING.finditer(statement[:200_000]):
            value = (string[1] or string[2] or "").replace('\\"', '"').replace("\\n", "\n")
            if string_format(value) in BRACKETED:
                self.text(value, line + statement.count("\n", 0, string.start()))
                return
        code = re.sub(r"(?m)^[ \t]*+#.*", "", statement)
        if _GRAPH_CALL.search(code) or re.search(r"""["']\s*+(?:dag|digraph)\b[\w ]*+\{""", code):
            self.model(line, start=partial(_raise, error)).name = target[1] if target else ""

    def require_known(self, model: Model) -> None:
        if model.doubt:
            cause, line = model.doubt
            raise FormatError(
                f"the code builds the graph {cause}, and code is never run here. {self.export}",
                line=line,
            )

    def _read(self, model: Model) -> Reading | None:
        if model.doubt and not model.sure and model.kind != "code":
            return None
        self.require_known(model)
        draft = model.start()
        for step in model.steps:
            step(draft)
        draft.note("The graph was taken out of program code, which was not run.")
        graph, notes = draft.finish()
        return Reading(model.kind, graph, notes) if graph.nodes else None


def _raise(error: InputError) -> Draft:
    raise error
