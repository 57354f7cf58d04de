"""The statements that compile. Syntax that has no case here is refused.

Nothing here can change an object or catch an exception. So a draw that compiled code abandons
leaves no trace, and the plain loop can make it again.
"""

import ast
import functools
import inspect
import itertools
import types
from typing import Any

from variates.compiling import operations
from variates.compiling.expressions import Expressions, Linker
from variates.compiling.kinds import (
    MIXED,
    NOTHING,
    Kind,
    Number,
    Row,
    Table,
    Untranslatable,
    Value,
    convert,
    join,
    literal,
    number,
)
from variates.compiling.source import definition

HAND_OVER = "raise HandOver"
# The result's kind is kept with those of the variables, under a name that none of them can have.
RESULT = "return"


class Body(Expressions):
    """One function, or one `sum` inside it, for given kinds of parameters."""

    def __init__(
        self, program: Linker, function: types.FunctionType, node: Any, given: dict[str, Kind]
    ) -> None:
        super().__init__(program, function)
        self.node, self.parameters, self.kinds = node, given, dict(given)
        self.locals |= given.keys()
        self.breaks: list[set[str] | None] = []
        # A later line may widen a kind that an earlier one used. Then all are written again.
        self.is_outdated = True
        self.returns_none = False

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
                self._summation(self.node.args[0])
        # Without the last line, Numba may see a way to the end, and so a result of None.
        return [*self.lines, HAND_OVER], self.kinds.get(RESULT, NOTHING)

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


@functools.lru_cache(maxsize=1024)
def _only_way_out(node: ast.FunctionDef | ast.Lambda) -> ast.stmt | None:
    """The last statement of a function, if the function cannot return before it."""
    if isinstance(node, ast.Lambda) or any(isinstance(n, ast.Return) for n in ast.walk(node)):
        return None
    return node.body[-1]


def _common(*branches: set[str] | None) -> set[str] | None:
    reached = [names for names in branches if names is not None]
    return set.intersection(*reached) if reached else None
