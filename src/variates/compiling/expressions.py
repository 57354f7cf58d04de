"""The expressions that compile. Syntax that has no case here is refused."""

import ast
import contextlib
import functools
import itertools
import types
from collections.abc import Callable, Iterator
from typing import Any, Protocol

from variates.compiling import operations
from variates.compiling.kinds import (
    BOOL,
    INT,
    SOURCE,
    Kind,
    Known,
    Number,
    Row,
    Table,
    Untranslatable,
    Value,
    convert,
    describe,
    join,
    literal,
)


class Linker(Protocol):
    """Resolves what a function takes from outside itself. `Program` is the implementation."""

    def outside(
        self, owner: object, place: object, value: Any, *, fixed: bool = False
    ) -> Value: ...

    def attribute(self, owner: Any, name: str) -> Value: ...

    def call(self, callee: Known, arguments: list[Value], keywords: dict[str, Value]) -> Value: ...

    def invoke(self, function: types.FunctionType, node: Any, bound: dict[str, Value]) -> Value: ...


class Expressions:
    """Writes `lines` for Numba, one operation a line, for the expressions of `function`."""

    def __init__(self, program: Linker, function: types.FunctionType) -> None:
        self.program, self.function = program, function
        self.locals = {*function.__code__.co_varnames, *function.__code__.co_cellvars}
        # A variable has one kind, which holds all that is assigned to it.
        self.kinds: dict[str, Kind] = {}
        # The variables that are surely assigned at this point; None if it cannot be reached.
        self.assigned: set[str] | None = set()
        self.lines: list[str] = []
        self.temporaries = itertools.count()

    @contextlib.contextmanager
    def _block(self, opening: str) -> Iterator[None]:
        outer, self.lines = self.lines, []
        yield
        self.lines = [*outer, opening, *(f"    {line}" for line in self.lines or ["pass"])]

    def _temporary(self) -> str:
        return f"t{next(self.temporaries)}"

    def _hold(self, value: Value) -> Value:
        """Evaluate `value` here and now."""
        name = self._temporary()
        self.lines.append(f"{name} = {value.code}")
        return value._replace(code=name)

    def _expression(self, node: ast.expr) -> Value:
        """Write the lines that evaluate `node`, in Python's order. Its value is then a name."""
        value = self._evaluation(node)
        is_ready = value.constant is not None or value.code.isidentifier()
        return value if is_ready else self._hold(value)

    def _evaluation(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(value):
                return literal(value)
            case ast.Name(name):
                return self._name(name)
            case ast.Attribute(owner, name):
                return self.program.attribute(self._known(owner).value, name)
            case ast.BinOp(left, op, right):
                return operations.binary(op, self._expression(left), self._expression(right))
            case ast.UnaryOp(ast.Not(), operand):
                return Value(f"(not {self._condition(operand).code})", BOOL)
            case ast.UnaryOp(op, operand):
                return operations.unary(op, self._expression(operand))
            case ast.Compare(first, ops, others):
                return self._comparison(self._expression(first), ops, others)
            case ast.BoolOp(op, operands):
                return self._short_circuit(op, operands, self._expression)
            case ast.IfExp(test, yes, no):
                return self._choice(
                    self._condition(test),
                    lambda: self._expression(yes),
                    lambda: self._expression(no),
                )
            case ast.Tuple(parts) | ast.List(parts) if parts:
                items = [self._expression(part) for part in parts]
                code = ", ".join(item.code for item in items)
                return Value(f"({code},)", Row(tuple(item.kind for item in items)))
            case ast.Subscript(owner, place):
                result = self._expression(owner)
                is_array = isinstance(result.kind, Table) and result.kind.is_array
                places = place.elts if is_array and isinstance(place, ast.Tuple) else [place]
                return functools.reduce(
                    operations.subscript, [*map(self._expression, places)], result
                )
            case ast.Call():
                return self._call(node)
        raise self._refusal(node)

    def _name(self, name: str) -> Value:
        function = self.function
        if name in self.locals:
            if name not in (self.assigned or ()):
                raise Untranslatable(f"{name} may be read before {function.__name__} assigns it")
            return Value(f"v_{name}", self.kinds[name])
        if name in (free := function.__code__.co_freevars):
            cell = (function.__closure__ or ())[free.index(name)]
            return self.program.outside(cell, name, cell.cell_contents)
        for names in (function.__globals__, function.__builtins__):  # type: ignore[attr-defined, unused-ignore]
            if type(names) is not dict:
                break
            if name in names:
                return self.program.outside(names, name, names[name], fixed=True)
        raise Untranslatable(f"{name} is not defined")

    def _known(self, node: ast.expr) -> Known:
        """The object that a name stands for. A call in its place could draw uniforms."""
        if isinstance(node, ast.Name | ast.Attribute):
            kind = self._expression(node).kind
            if isinstance(kind, Known):
                return kind
            raise Untranslatable(f"{describe(kind)} has no attribute or call that is compiled")
        raise self._refusal(node)

    def _condition(self, node: ast.expr) -> Value:
        if isinstance(node, ast.BoolOp):
            return self._short_circuit(node.op, node.values, self._condition)
        return Value(operations.truth(self._expression(node)), BOOL)

    def _choice(self, test: Value, yes: Callable[[], Value], no: Callable[[], Value]) -> Value:
        """`yes() if test else no()`. The other branch is not evaluated, as it might draw."""
        name, outer, branches = self._temporary(), self.lines, []
        for branch in (yes, no):
            self.lines = []
            branches.append((branch(), self.lines))
        self.lines, kind = outer, join(*(value.kind for value, _ in branches))
        if kind == INT and not any(lines for _, lines in branches):
            options = ", ".join(value.code for value, _ in branches)
            return self._hold(Value(f"select({operations.truth(test)}, {options})", kind))
        openings = f"if {operations.truth(test)}:", "else:"
        for opening, (value, lines) in zip(openings, branches, strict=True):
            with self._block(opening):
                self.lines += [*lines, f"{name} = {convert(value, kind)}"]
        return Value(name, kind)

    def _short_circuit(
        self, op: ast.boolop, operands: list[ast.expr], evaluate: Callable[[ast.expr], Value]
    ) -> Value:
        first = evaluate(operands[0])
        if len(operands) == 1:
            return first
        branches = [lambda: first, lambda: self._short_circuit(op, operands[1:], evaluate)]
        return self._choice(first, *(branches if isinstance(op, ast.Or) else branches[::-1]))

    def _comparison(self, left: Value, ops: list[ast.cmpop], others: list[ast.expr]) -> Value:
        right = self._expression(others[0])
        first = operations.compare(ops[0], left, right)
        if len(ops) == 1:
            return first
        return self._choice(
            first,
            lambda: self._comparison(right, ops[1:], others[1:]),
            lambda: Value("False", first.kind),
        )

    def _call(self, node: ast.Call) -> Value:
        match node:
            case ast.Call(ast.Attribute(owner, method)) if self._known(owner) == SOURCE:
                if method != "random" or node.args or node.keywords:
                    raise Untranslatable("of a generator's methods, only random() is compiled")
                return Value(f"{self._expression(owner).code}.random()", Number("float"))
        callee = self._known(node.func)
        if callee.value is sum and len(node.args) == 1 and not node.keywords:
            scope = {name: self._name(name) for name in sorted(self.assigned or ())}
            return self.program.invoke(self.function, node, scope)
        arguments = [self._expression(argument) for argument in node.args]
        keywords = {word.arg: self._expression(word.value) for word in node.keywords if word.arg}
        if len(keywords) < len(node.keywords):
            raise self._refusal(node)
        return self.program.call(callee, arguments, keywords)

    def _iteration(self, node: ast.expr) -> tuple[str, Callable[[str], Value]]:
        """The code to loop over, and what gives an item's value from its name in that loop."""
        if isinstance(node, ast.Call) and not node.keywords:
            function = self._known(node.func).value
            if function is range and 1 <= len(node.args) <= 3:
                bounds = (operations.index(self._expression(bound)) for bound in node.args)
                code = f"range({', '.join(f'range_bound({bound})' for bound in bounds)})"
                return code, lambda name: Value(name, INT)
            if (function is zip and node.args) or (function is enumerate and len(node.args) == 1):
                codes, items = zip(*map(self._iteration, node.args), strict=True)
                if function is enumerate:
                    items = (lambda name: Value(name, INT), *items)

                def row(name: str) -> Value:
                    parts = [item(f"{name}[{i}]") for i, item in enumerate(items)]
                    code = ", ".join(part.code for part in parts)
                    return Value(f"({code},)", Row(tuple(part.kind for part in parts)))

                return f"{function.__name__}({', '.join(codes)})", row
        value = self._expression(node)
        if isinstance(value.kind, Table):
            return value.code, functools.partial(operations.table_item, table=value.kind)
        code, kind = operations.uniform_row(value)
        return code, lambda name: Value(name, kind)

    def _refusal(self, node: ast.AST) -> Untranslatable:
        text = ast.unparse(node).splitlines()[0][:60]
        return Untranslatable(f"`{text}` in {self.function.__name__} is not compiled")
