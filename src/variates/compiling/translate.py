"""The statements and expressions that compile. Syntax that has no case here is refused.

Nothing here can change an object or catch an exception. So a draw that compiled code abandons
leaves no trace, and the plain loop can make it again.
"""

import ast
import contextlib
import functools
import inspect
import itertools
import types
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from variates.compiling import operations
from variates.compiling.kinds import (
    BOOL,
    INT,
    MIXED,
    NOTHING,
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
    number,
)
from variates.compiling.source import definition

if TYPE_CHECKING:
    from variates.compiling.program import Program

HAND_OVER = "raise HandOver"
RESULT = "return"


class Body:
    """One function, or one `sum` inside it, for given kinds of parameters."""

    def __init__(
        self, program: "Program", function: types.FunctionType, node: Any, given: dict[str, Kind]
    ) -> None:
        self.program, self.function, self.node, self.parameters = program, function, node, given
        code = function.__code__
        self.locals = {*code.co_varnames, *code.co_cellvars, *given}
        # A variable has one kind, which holds all that is assigned to it. So has the result.
        self.kinds = dict(given)
        # The variables that are surely assigned at this point; None if it cannot be reached.
        self.assigned: set[str] | None = set(given)
        self.breaks: list[set[str] | None] = []
        self.lines: list[str] = []
        # A later line may widen a kind that an earlier one used. Then all are written again.
        self.is_outdated = True
        self.returns_none = False
        self.temporaries = itertools.count()

    def translate(self) -> tuple[list[str], Kind]:
        """The lines for Numba, and the kind that they return."""
        while self.is_outdated:
            self.is_outdated = False
            self.lines, self.temporaries = [], itertools.count()
            self.assigned = set()
            for name, kind in self.parameters.items():
                self._set(name, Value(f"p_{name}", kind))
            if isinstance(self.node, ast.Lambda):
                self._return(self._expression(self.node.body))
            elif isinstance(self.node, ast.FunctionDef):
                self._suite([*self.node.body, ast.Return(None)])
            else:
                self._summation(self.node)
        # Without the last line, Numba may see a way to the end, and so a result of None.
        return [*self.lines, HAND_OVER], self.kinds.get(RESULT, NOTHING)

    @contextlib.contextmanager
    def _block(self, opening: str) -> Iterator[None]:
        outer, self.lines = self.lines, []
        yield
        self.lines = [*outer, opening, *(f"    {line}" for line in self.lines or ["pass"])]

    def _suite(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            if self.assigned is not None:
                self._statement(statement)

    def _statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Pass():
                pass
            case ast.Raise() | ast.Expr() if self._always_raises(node):
                self._leave(HAND_OVER)
            case ast.Expr(value):
                self._expression(value)
            case ast.Assign(targets, value):
                result = self._expression(value)
                for target in targets:
                    self._assign(target, result)
            case ast.AnnAssign(target, _, ast.expr() as value):
                self._assign(target, self._expression(value))
            case ast.AugAssign(ast.Name(name), op, value):
                self._set(name, operations.binary(op, self._name(name), self._expression(value)))
            case ast.Return(value):
                self._return(self._expression(value or ast.Constant(None)))
            case ast.Assert(test):
                if __debug__:
                    self._exit_unless(test, HAND_OVER)
            case ast.If(test, body, otherwise):
                before = self.assigned
                with self._block(f"if {self._condition(test).code}:"):
                    self._suite(body)
                after, self.assigned = self.assigned, before
                if otherwise:
                    with self._block("else:"):
                        self._suite(otherwise)
                self.assigned = _common(after, self.assigned)
            case ast.While() | ast.For():
                self._loop(node)
            case ast.Break():
                self.breaks.append(self.assigned)
                self._leave("break")
            case ast.Continue():
                self._leave("continue")
            case _:
                raise self._refusal(node)

    def _loop(self, node: ast.For | ast.While) -> None:
        before, outer_breaks, self.breaks = self.assigned, self.breaks, []
        name = self._temporary()
        if isinstance(node, ast.For):
            code, item = self._iteration(node.iter)
            with self._block(f"for {name} in {code}:"):
                self._assign(node.target, item(name))
                self._suite(node.body)
        else:
            with self._block("while True:"):
                condition = self._condition(node.test)
                self.lines += [f"{name} = {condition.code}", f"if not {name}: break"]
                self._suite(node.body)
            if isinstance(node.test, ast.Constant) and node.test.value:
                before = None
        breaks, self.breaks = self.breaks, outer_breaks
        self.assigned = before  # the body may run no times
        if node.orelse:
            with self._block("else:" if isinstance(node, ast.For) else f"if not {name}:"):
                self._suite(node.orelse)
        self.assigned = _common(self.assigned, *breaks)

    def _exit_unless(self, test: ast.expr, line: str) -> None:
        condition = self._condition(test)
        self.lines.append(f"if not {condition.code}: {line}")

    def _leave(self, line: str) -> None:
        self.lines.append(line)
        self.assigned = None

    def _return(self, value: Value) -> None:
        if value.kind != NOTHING:
            self.is_outdated |= self.returns_none and RESULT not in self.kinds
            self._leave(f"return {self._widen(RESULT, value)}")
        else:  # beside numbers, a None is left to the plain loop
            self.returns_none = True
            self._leave(HAND_OVER if RESULT in self.kinds else "return None")

    def _assign(self, target: ast.expr, value: Value) -> None:
        match target, value.kind:
            case ast.Name(name), _:
                self._set(name, value)
            case ast.Tuple(parts) | ast.List(parts), Row() | Table():
                held = self._hold(value)
                self.lines.append(f"if len({held.code}) != {len(parts)}: {HAND_OVER}")
                for i, part in enumerate(parts):
                    self._assign(part, operations.subscript(held, literal(i)))
            case _:
                raise self._refusal(target)

    def _set(self, name: str, value: Value) -> None:
        if name not in self.locals:
            raise Untranslatable(f"{self.function.__name__} changes {name}, which is not its own")
        self.assigned = {name, *(self.assigned or ())}
        self.lines.append(f"v_{name} = {self._widen(name, value)}")

    def _widen(self, name: str, value: Value) -> str:
        before = self.kinds.get(name, value.kind)
        self.kinds[name] = join(before, value.kind)
        self.is_outdated |= self.kinds[name] != before
        return convert(value, self.kinds[name])

    def _temporary(self) -> str:
        return f"t{next(self.temporaries)}"

    def _hold(self, value: Value) -> Value:
        """Evaluate `value` here and now."""
        name = self._temporary()
        self.lines.append(f"{name} = {value.code}")
        return value._replace(code=name)

    def _always_raises(self, node: ast.stmt, callers: tuple[object, ...] = ()) -> bool:
        """Whether `node` is a `raise`, or calls a function that ends in one and has no `return`."""
        match node:
            case ast.Expr(ast.Call(ast.Name() | ast.Attribute(ast.Name()) as callee)):
                try:
                    function = self._known(callee).value
                    if type(function) is not types.FunctionType or function in callers:
                        return False
                    last = _only_way_out(definition(function))
                except Untranslatable:
                    return False
                if last is None or inspect.isgeneratorfunction(function):
                    return False
                return Body(self.program, function, None, {})._always_raises(
                    last, (*callers, function)
                )
        return isinstance(node, ast.Raise)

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
        for names in (function.__globals__, function.__builtins__):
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
            return self.program.invoke(self.function, node.args[0], scope)
        arguments = [self._expression(argument) for argument in node.args]
        keywords = {word.arg: self._expression(word.value) for word in node.keywords if word.arg}
        if len(keywords) < len(node.keywords):
            raise self._refusal(node)
        return self.program.call(callee, arguments, keywords)

    def _summation(self, node: ast.expr) -> None:
        """`sum(node)` as a function of the caller's variables, which it cannot change."""
        clause = None
        match node:
            case ast.GeneratorExp(term, [only]) | ast.ListComp(term, [only]) if not only.is_async:
                clause = only
        code, item = self._iteration(clause.iter if clause else node)
        self.lines.append("total, lost = mixed_from_int(0), 0.0")
        with self._block(f"for each in {code}:"):
            value = item("each")
            if clause:
                self.locals |= {n.id for n in ast.walk(clause.target) if isinstance(n, ast.Name)}
                self._assign(clause.target, value)
                for test in clause.ifs:
                    self._exit_unless(test, "continue")
                value = self._expression(term)
            kind = number(value, or_bool=True)
            self.lines.append(f"total, lost = add_term(total, lost, {convert(value, MIXED)})")
        if kind.form in ("int", "bool"):
            self._return(Value("total[1]", Number("int", kind.numpy)))
        elif kind.numpy:
            raise Untranslatable("a sum of NumPy's floats is not compiled")
        else:  # a sum of no floats is the int 0
            self._return(Value("finish_sum(total, lost)", MIXED))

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


@functools.lru_cache(maxsize=1024)
def _only_way_out(node: ast.FunctionDef | ast.Lambda) -> ast.stmt | None:
    """The last statement of a function, if the function cannot return before it."""
    if isinstance(node, ast.Lambda) or any(isinstance(n, ast.Return) for n in ast.walk(node)):
        return None
    return node.body[-1]


def _common(*branches: set[str] | None) -> set[str] | None:
    reached = [names for names in branches if names is not None]
    return set.intersection(*reached) if reached else None
