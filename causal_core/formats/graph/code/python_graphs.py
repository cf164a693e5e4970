"""Following Python code: assignments, strings, lists, branches and functions."""

import ast
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from causal_core.errors import FormatError
from causal_core.formats.graph.code.python_builtins import (
    Call,
    cast_doubt,
    extend,
    list_method,
    offer_pairs,
    string_method,
)
from causal_core.formats.graph.code.python_libraries import EDGE_METHODS, Libraries
from causal_core.formats.graph.code.python_syntax import TOKENS, parse
from causal_core.formats.graph.code.script import Script
from causal_core.formats.graph.code.values import (
    COMPUTED,
    CONDITION,
    FUNCTION,
    LOOP,
    Items,
    Model,
    Text,
    Unknown,
    Value,
    Version,
    cause_of,
    model_of,
    name_of,
)

_Function = ast.FunctionDef | ast.AsyncFunctionDef
_EDGE_PARAMETER = re.compile(r"(?:directed_|causal_|dag_)?(?:edges|edge_?list|arcs)")
_INNER_GRAPHS = ("dag", "graph", "G")


class PythonScript(Script):
    export = (
        'Run it in Python, save the graph with networkx.write_gml(graph, "graph.gml") or print its '
        "text, and open that. A list of pairs can also be pasted by itself."
    )

    def __init__(self) -> None:
        super().__init__()
        self.libraries = Libraries(self)
        # The script's own functions that change the edges of a graph that they are given.
        self.builders: set[str] = set()
        self.parameters: dict[str, list[str]] = {}

    def read(self, code: str, line: int) -> None:
        self.count_terms(code, TOKENS)
        pieces = list(parse(code, line))
        for piece in pieces:
            if piece.error:
                self.skip(piece.text, piece.line, piece.error)
                continue
            follower = _Follower(self, piece.line - 1)
            match piece.statements:
                case [ast.Expr(ast.List() | ast.Tuple() | ast.Set() | ast.Constant() as node)] if (
                    len(pieces) == 1
                ):
                    follower.offer(follower.value(node), node)
                case [ast.Assign([ast.Name(name)], node)] if len(pieces) == line == 1:
                    self.assign(name, follower.offer(follower.value(node), node))
                case statements:
                    follower.guarded(statements)


class _Follower:
    def __init__(self, script: PythonScript, lines_above: int) -> None:
        self.script, self.lines_above = script, lines_above

    def _line(self, node: ast.stmt | ast.expr) -> int:
        return self.lines_above + node.lineno

    def guarded(self, statements: Iterable[ast.stmt]) -> None:
        for statement in statements:
            try:
                self._run(statement)
            except RecursionError:
                raise FormatError(
                    "the code is nested too deeply to be followed.", line=self._line(statement)
                ) from None

    def _run(self, node: ast.stmt) -> None:
        script, line = self.script, self._line(node)
        match node:
            case ast.Expr(ast.Constant()):
                pass  # A docstring, or code that is switched off.
            case ast.Assign(targets, source):
                value = self.value(source)
                for target in targets:
                    self._assign(target, source, value)
            case ast.AnnAssign(target, _, ast.expr() as source):
                self._assign(target, source, self.value(source))
            case ast.AugAssign(target, operator, source):
                held, more = self.value(target), self.value(source)
                if isinstance(held, Items) and isinstance(operator, ast.Add | ast.BitOr):
                    extend(script, held, more, line)
                else:
                    self._assign(target, node, self._sum([held, more], line))
            case ast.FunctionDef() | ast.AsyncFunctionDef():
                self._define([node])
            case ast.ClassDef():
                self.guarded(part for part in node.body if not isinstance(part, _Function))
                self._define([part for part in node.body if isinstance(part, _Function)])
            case ast.If(test) if "__name__" in (_dotted(getattr(test, "left", test)) or ""):
                self.guarded(node.body)
            case ast.With(items) | ast.AsyncWith(items):
                for item in items:
                    value = self.value(item.context_expr)
                    if item.optional_vars:
                        self._assign(item.optional_vars, item.context_expr, value)
                self.guarded(node.body)
            case ast.Try():
                self.guarded([*node.body, *node.orelse])
                for handler in node.handlers:
                    self._branch(CONDITION, handler.body, handler.body, line)
                self.guarded(node.finalbody)
            case ast.For() | ast.AsyncFor() | ast.While():
                self.value(node.test if isinstance(node, ast.While) else node.iter)
                self._branch(LOOP, [*node.body, *node.orelse], [node], line)
            case ast.If():
                self.value(node.test)
                for body in (node.body, node.orelse):
                    self._branch(CONDITION, body, body, line)
            case ast.Match():
                for case in node.cases:
                    self._branch(CONDITION, case.body, case.body, line)
            case ast.Delete(targets):
                for target in targets:
                    self._assign(target, node, Unknown())
            case ast.Expr(source) | ast.Return(ast.expr() as source):
                self.value(source)

    def _branch(self, cause: str, body: list[ast.stmt], whole: list[ast.stmt], line: int) -> None:
        with self.script.branch(cause, set(_assigned(whole)), line):
            self.guarded(body)

    def _define(self, functions: list[_Function]) -> None:
        """A class's methods are followed as one, since they share the values of `self`."""
        script = self.script
        for function in functions:
            nodes = list(ast.walk(function))
            given = {node.arg for node in nodes if isinstance(node, ast.arg)}
            given -= set(_assigned(function.body))
            changes = (n for n in nodes if isinstance(n, ast.Attribute) and n.attr in EDGE_METHODS)
            if any(_dotted(change.value) in given for change in changes):
                script.builders.add(function.name)
            script.parameters[function.name] = [
                a.arg for a in function.args.args if a.arg != "self"
            ]

        def follow() -> None:
            for function in functions:
                local = script.variables.maps[0]
                for name in [name for name in local if not name.startswith("self.")]:
                    del local[name]
                parameters = (n.arg for n in ast.walk(function.args) if isinstance(n, ast.arg))
                local.update(dict.fromkeys(parameters, Unknown()))
                self.guarded(function.body)

        script.define((), follow)

    def _assign(self, target: ast.expr, source: ast.AST, value: Value) -> None:
        script, line = self.script, self._line(target)
        model, path = self._part(target)
        if model and path:
            script.libraries.assign(model, path, value)
        if name := _dotted(target):
            if script.suggests_edges(name):
                self.offer(value, target)
            reuses = name in script.variables and any(
                _dotted(node) == name for node in ast.walk(source) if isinstance(node, ast.expr)
            )
            script.assign(name, value, from_itself=reuses)
        elif isinstance(target, ast.Tuple | ast.List):
            known = isinstance(value, Items) and len(value.values) == len(target.elts)
            for index, part in enumerate(target.elts):
                item = value.values[index] if known and isinstance(value, Items) else Unknown()
                self._assign(part, source, item)
        elif isinstance(target, ast.Subscript) and isinstance(
            held := self.value(target.value), Items
        ):
            cast_doubt(script, held, COMPUTED, line)

    def _part(self, node: ast.expr) -> tuple[Model | None, list[str | None]]:
        """The graph that G.nodes["u"] belongs to, and the way from it to that part."""
        path: list[str | None] = []
        while isinstance(node, ast.Attribute | ast.Subscript):
            if isinstance(node, ast.Attribute):
                path.insert(0, node.attr)
            else:
                plain = isinstance(node.slice, ast.Constant | ast.Name)
                path.insert(0, name_of(self.value(node.slice)) if plain else None)
            node = node.value
            held = self.script.variables.get(_dotted(node) or "")
            if isinstance(held, Version | Unknown) and held.model:
                return held.model, path
        return None, []

    def offer(self, value: Value, node: ast.expr) -> Value:
        if isinstance(value, Items) and value.model is None and not value.keys:
            offer_pairs(self.script, value, self._line(node))
        return value

    def value(self, node: ast.expr) -> Value:
        script, line = self.script, self._line(node)
        match node:
            case ast.Constant(str() as text):
                return script.text(text.encode(errors="replace").decode(), line)
            case ast.Constant(int() | float() | None as number):
                return number if number is None or abs(number) < 1e30 else Unknown()
            case ast.Name() | ast.Attribute() if name := _dotted(node):
                return script.variables.get(name, Unknown())
            case ast.List(parts) | ast.Tuple(parts) | ast.Set(parts):
                return self._items(parts)
            case ast.Dict(keys, parts):
                items = self._items(parts)
                names = [name_of(self.value(key)) if key else None for key in keys]
                items.keys = [name or "" for name in names]
                items.doubt = items.doubt or (COMPUTED if None in names else "")
                return items
            case ast.BinOp(op=ast.Add()):
                operands: list[ast.expr] = []
                while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
                    operands.append(node.right)
                    node = node.left
                return self._sum([self.value(part) for part in (node, *operands[::-1])], line)
            case ast.BinOp(left, ast.Mod(), right):
                self.value(right)
                return script.filled_in(self.value(left), line)
            case ast.JoinedStr(parts):
                return script.joined([self.value(part) for part in parts], line)
            case ast.FormattedValue(inner, -1, None):
                return self.value(inner)
            case ast.Call():
                return self._call(node)
            case ast.ListComp() | ast.SetComp() | ast.GeneratorExp() | ast.DictComp():
                with script.branch(LOOP, set(), line):
                    script.variables = script.variables.new_child()
                    script.variables.update(dict.fromkeys(_assigned([node]), Unknown(LOOP)))
                    self.value(node.value if isinstance(node, ast.DictComp) else node.elt)
                    script.variables = script.variables.parents
                return Unknown(LOOP)
            case ast.Subscript(owner, key):
                held, index = self.value(owner), self.value(key)
                if isinstance(held, Items) and isinstance(index, Text):
                    return held.get(index.value)
                return Unknown(cause_of(held))
            case ast.Lambda():
                return Unknown()
        with script.branch(CONDITION, set(), line):
            children = (n for n in ast.iter_child_nodes(node) if isinstance(n, ast.expr))
            return Unknown(cause_of(*map(self.value, children)))

    def _items(self, parts: Iterable[ast.expr]) -> Items:
        items = Items([], self.script.scope)
        for part in parts:
            if isinstance(part, ast.Starred):
                extend(self.script, items, self.value(part.value), self._line(part))
            else:
                items.values.append(self.value(part))
        return items

    def _sum(self, values: list[Value], line: int) -> Value:
        if not any(isinstance(value, Items) for value in values):
            numeric = any(isinstance(value, int | float) for value in values)
            return Unknown() if numeric else self.script.joined(values, line)
        items = Items([], self.script.scope)
        for value in values:
            extend(self.script, items, value, line)
        return items

    def _call(self, node: ast.Call) -> Value:
        script, line, callee = self.script, self._line(node), node.func
        script.calls += 1
        owner = self.value(callee.value) if isinstance(callee, ast.Attribute) else None
        name = getattr(callee, "attr", None) or getattr(callee, "id", "")
        listed = self._items(node.args)
        values: list[Value] = [Unknown(listed.doubt)] * 2 if listed.doubt else listed.values
        options = {keyword.arg or "**": self.value(keyword.value) for keyword in node.keywords}
        if name in script.builders and not isinstance(owner, Version):
            for value in (*values, *options.values()):
                if isinstance(value, Version):
                    script.doubt(value.model, FUNCTION, line)
        if name == "Graph":
            name = _dotted(callee) or name
        if name == "from_edgelist" and "DiGraph" in ast.dump(node):
            name, options = "DiGraph", {}
        call = Call(name, owner, values, options, line)
        if isinstance(owner, Text):
            return string_method(script, owner, call)
        if isinstance(owner, Items):
            return list_method(script, owner, call)
        if model := model_of(owner):
            return script.libraries.method(model, call)
        match self._part(callee):
            case Model() as model, [inner, _] if inner in _INNER_GRAPHS and name in EDGE_METHODS:
                return script.libraries.method(model, call)
            case Model() as model, ["latents" | "body" as part, _]:
                return script.libraries.method(model, replace(call, name=f"{part}.{name}"))
        result = script.libraries.function(call)
        if not any(isinstance(value, Version) for value in (result, *values, *options.values())):
            self._offer_arguments(call, node)
        return result

    def _offer_arguments(self, call: Call, node: ast.Call) -> None:
        """People keep a function of their own that draws a list of edges."""
        named = dict(zip(self.script.parameters.get(call.name, ()), call.values, strict=False))
        for key, value in (named | call.options).items():
            listed = isinstance(value, Items) and _EDGE_PARAMETER.fullmatch(key)
            if listed and (model := model_of(self.offer(value, node))):
                model.sure = True


def _dotted(node: ast.expr) -> str | None:
    """'g' or 'self.graph'."""
    if isinstance(node, ast.Attribute):
        return f"{owner}.{node.attr}" if (owner := _dotted(node.value)) else None
    return node.id if isinstance(node, ast.Name) else None


def _assigned(statements: Iterable[ast.AST]) -> Iterator[str]:
    for node in (node for statement in statements for node in ast.walk(statement)):
        stored = isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Store)
        if stored and isinstance(node, ast.expr) and (name := _dotted(node)):
            yield name
