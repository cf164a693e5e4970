"""Following R code: assignments, pipes, branches and the setters of dagitty, ggdag and bnlearn."""

import re

from causal_core.formats.graph.code import r_calls, r_networks, r_tables
from causal_core.formats.graph.code.r_calls import ROLE_SETTERS
from causal_core.formats.graph.code.r_syntax import TOKENS, Node, Parser, sub_chain
from causal_core.formats.graph.code.r_tables import Call
from causal_core.formats.graph.code.script import Script
from causal_core.formats.graph.code.values import (
    CHANGED_LATER,
    COMPUTED,
    CONDITION,
    FUNCTION,
    LOOP,
    Items,
    Step,
    Text,
    Unknown,
    Value,
    Version,
    cause_of,
    leaving_out,
    model_of,
    names_of,
    noting,
    setting_role,
)
from causal_core.formats.table import parse_number

MAX_RANGE = 200
_LEFTWARD, _RIGHTWARD = ("<-", "<<-", "="), ("->", "->>")
_PIPES = ("%>%", "|>", "%<>%")
_CONSTANTS: dict[str, Value] = {"NULL": None, "TRUE": 1, "T": 1, "FALSE": 0, "F": 0}


class RScript(Script):
    export = (
        'Run it in R, save the graph with writeLines(g, "graph.txt") for dagitty or '
        'write.csv(arcs(g), "graph.csv") for bnlearn, and open that file.'
    )

    def read(self, code: str, line: int) -> None:
        if code.lstrip().startswith("> "):  # Copied from the console.
            code = re.sub(r"(?m)^(?:[>+] ?|.+)", "", code)
        self.count_terms(code, TOKENS)
        parser = Parser(code, line)
        for node, error in parser.statements():
            if error:
                self.skip(code[node.start : node.end], parser.line(node.start), error)
            else:
                _Statement(self, parser).value(node)


class _Statement:
    def __init__(self, script: RScript, parser: Parser) -> None:
        self.script, self.parser, self.owner = script, parser, ""

    def value(self, node: Node) -> Value:
        script, line = self.script, self.parser.line(node.start)
        match node.kind:
            case "string":
                return script.text(node.text, line)
            case "name":
                if node.text[:1].isdigit() or re.match(r"\.\d", node.text):
                    number = parse_number(node.text.removesuffix("L"))
                    return (
                        Unknown() if number is None else int(number) if number % 1 == 0 else number
                    )
                return script.variables.get(node.text, _CONSTANTS.get(node.text, Unknown()))
            case "chain":
                return self._chain(node)
            case "call":
                return self._call(node)
            case "unary" if node.text == "~":
                return Text(self._source(node), line)
            case "function":
                script.define(node.words, lambda: self.value(node.parts[0]))
                return Unknown()
            case "if" | "loop":
                self.value(node.parts[0])
                cause = LOOP if node.kind == "loop" else CONDITION
                for body in node.parts[1:]:
                    with script.branch(cause, {*node.words, *_assigned(body)}, line):
                        self.value(body)
                return Unknown(cause)
        values = [self.value(part) for part in node.parts]
        if node.kind == "block" and values:
            return values[-1]
        if node.kind == "unary" and node.text == "-" and isinstance(values[0], int | float):
            return -values[0]
        if node.kind in ("member", "index") and isinstance(values[0], Items):
            key = values[1] if len(values) == 2 else None
            if node.text or isinstance(key, Text):
                return values[0].get(key.value if isinstance(key, Text) else node.text)
        return Unknown(cause_of(*values))

    def _source(self, node: Node) -> str:
        return self.parser.code[node.start : node.end]

    def _chain(self, node: Node) -> Value:
        operators, size = node.words, len(node.parts)
        start = max((i + 1 for i, word in enumerate(operators) if word in _LEFTWARD), default=0)
        end = next((i + 1 for i in range(start, size - 1) if operators[i] in _RIGHTWARD), size)
        targets = [node.parts[i] for i in range(start) if operators[i] in _LEFTWARD]
        targets += node.parts[end:] + node.parts[:1] * (operators[0] == "%<>%")
        source = sub_chain(node, start, end)
        outer, self.owner = self.owner, targets[0].text if targets else self.owner
        value = self._operation(source) if source.kind == "chain" else self.value(source)
        self.owner = outer
        for target in targets:
            if target.kind == "call" and len(target.parts) > 1:
                self._set(target, source, value)
            elif target.kind in ("name", "string"):
                self._assign(target.text, source, value)
            else:
                self._assign_part(target, value)
        return value

    def _assign_part(self, target: Node, value: Value) -> None:
        script, name, line = self.script, _root(target), self.parser.line(target.start)
        held, source = script.variables.get(name), self._source(target)
        direct = target.kind == "index" and target.parts[0].kind == "name"
        if direct and r_tables.is_adjacency(held):
            indices = [self.value(part) for part in target.parts[1:]]
            if matrix := r_tables.marked(script, held, indices, value):
                script.assign(name, matrix)
                return
        # igraph's g["a", "b"] is an edge, and causaleffect's description makes one hidden.
        if isinstance(held, Version) and (direct or re.search(r"\$(?:description|arcs)", source)):
            held.model.steps.append(noting(CHANGED_LATER))
        script.forget([name], COMPUTED, line)
        script.assign(source, value)

    def _operation(self, node: Node) -> Value:
        if "~" in node.words:
            return Text(self._source(node), self.parser.line(node.start))
        value = self.value(node.parts[0])
        for operator, part in zip(node.words, node.parts[1:], strict=True):
            if operator in _PIPES and part.kind == "name":
                value = self._call(Node("call", part.start, part.end, "", [part]), (value,))
            elif operator in _PIPES and part.kind == "call":
                value = self._call(part, (value,))
            elif operator == ":" and len(node.parts) == 2:
                value = self._range(value, self.value(part))
            else:
                if isinstance(value, Version) and operator in ("+", "-"):
                    value.model.steps.append(noting(CHANGED_LATER))
                value = Unknown(cause_of(value, self.value(part)))
        return value

    def _range(self, first: Value, last: Value) -> Value:
        if isinstance(first, int) and isinstance(last, int) and 0 <= last - first < MAX_RANGE:
            numbers: list[Value] = [*range(first, last + 1)]
            return Items(numbers, self.script.scope, [""] * len(numbers))
        return Unknown(cause_of(first, last))

    def _call(self, node: Node, piped: tuple[Value, ...] = ()) -> Value:
        callee, *arguments = node.parts
        self.script.calls += 1
        name = callee.text if callee.kind == "name" else ""
        if not name:
            self.value(callee)
        keys, line = list(node.words), self.parser.line(node.start)
        literal = name in r_networks.LITERALS
        values = [
            Text(self._source(argument), line) if literal and not key else self.value(argument)
            for key, argument in zip(keys, arguments, strict=True)
        ]
        if piped:
            dot = next((i for i, a in enumerate(arguments) if self._source(a) in "._"), None)
            if dot is None:
                keys, values = ["", *keys], [*piped, *values]
            else:
                values[dot] = piped[0]
        if name == "do.call" and len(arguments) > 1 and isinstance(values[1], Items):
            name, listed = arguments[0].text, values[1]
            values = [*listed.values, *([Unknown(listed.doubt)] if listed.doubt else [])]
            keys = [*listed.keys, ""][: len(values)]
        return r_calls.result(Call(self.script, name, keys, values, line, self.owner))

    def _assign(self, name: str, source: Node, value: Value) -> None:
        script = self.script
        if isinstance(value, Items) and value.model is None and script.suggests_edges(name):
            r_tables.offer_edge_table(script, value, self.parser.line(source.start))
        textual = not isinstance(script.variables.get(name), Version)
        reuses = any(part.kind == "name" and part.text == name for part in source.walk())
        if reuses and not textual and isinstance(value, Unknown):
            value = Unknown(value.cause, model_of(script.variables[name]))
        script.assign(name, value, from_itself=reuses and textual)

    def _set(self, target: Node, source: Node, value: Value) -> None:
        """A replacement such as exposures(g) <- "x", which changes only the g that it names."""
        script, setter, holder = self.script, target.parts[0].text, target.parts[1]
        name, line = self._source(holder), self.parser.line(target.start)
        held = script.variables[name] if name in script.variables else self.value(holder)
        model, role = model_of(held), ROLE_SETTERS.get(setter)
        if isinstance(held, Text) and model:
            held = Version(model, len(model.steps))
        if model is None or isinstance(held, Items):
            if setter not in ("dimnames", "colnames"):
                script.forget([_root(holder)], COMPUTED, line)
            return
        foreign = model.scope is not script.scope
        if foreign and script.scope.cause == FUNCTION:
            return  # The function changes its own copy.
        if not isinstance(held, Version):
            if role and model.name == name:
                model.steps.append(leaving_out(role, "after changing the graph"))
            return
        step: Step | None
        if role and foreign and script.scope.cause:
            step = leaving_out(role, script.scope.cause)
        elif role:
            step = self._role_step(role, target, source, value)
        else:
            step = r_calls.setter_step(script, setter, value, model, line)
        if step:
            owner = model.name if holder.kind != "name" and model.name in name else name
            script.variables[name] = r_networks.changed(script, held, step, line, owner=owner)

    def _role_step(self, role: str, target: Node, source: Node, value: Value) -> Step:
        # In latents(g) <- c(latents(g), "u"), the earlier ones stay.
        own = "".join(self._source(target).split())
        parts = source.parts[1:] if source.kind == "call" and source.parts[0].text == "c" else []
        added = [part for part in parts if "".join(self._source(part).split()) != own]
        keep = len(added) < len(parts)
        lists = [names_of(self.value(part)) for part in added] if keep else [names_of(value)]
        if None in lists:
            return leaving_out(role, cause_of(value))
        return setting_role(role, [name for names in lists for name in names or ()], keep=keep)


def _root(target: Node) -> str:
    """The x of x$a, x[1] or names(x)."""
    while target.parts:
        target = target.parts[target.kind == "call" and len(target.parts) > 1]
    return target.text


def _assigned(body: Node) -> set[str]:
    names = set()
    for chain in (node for node in body.walk() if node.kind == "chain"):
        for index, operator in enumerate(chain.words):
            if operator in (*_LEFTWARD, *_RIGHTWARD, "%<>%"):
                target = chain.parts[index + (operator in _RIGHTWARD)]
                if target.kind != "call":
                    names.add(_root(target))
    return names
