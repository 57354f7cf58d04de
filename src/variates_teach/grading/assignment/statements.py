"""A cell's top-level statements, and the global names that each one defines and uses."""

import ast
import re
import symtable
import textwrap
import threading
import warnings
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

LONGEST_ANALYSED = 200_000

_FILE = "<analysed cell>"
warnings.filterwarnings("ignore", module=_FILE)
# Python 3.11 keeps one recursion count for every thread that is building a syntax tree.
_PARSING = threading.Lock()
_FAULTS = (SyntaxError, ValueError, RecursionError, MemoryError)
_MAGIC = re.compile(r"^([ \t]*)(?:(\w+ *= *)[%!]|[%!?]|[\w.]+\?+$).*", re.MULTILINE)
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


@dataclass(frozen=True)
class Statement:
    """One top-level statement, and the global names that it touches.

    `binds` are the names that it defines. `reads` are all the names that it uses, and `reads_now`
    those used outside function bodies. `changes` are the names whose objects it modifies, as
    `table.append(1)` does. `shape` is its syntax tree as text, which ignores layout and comments.
    """

    text: str
    line: int
    shape: str
    kind: Literal["import", "definition", "literal", "expression", "other"]
    binds: frozenset[str]
    reads: frozenset[str]
    reads_now: frozenset[str]
    changes: frozenset[str]
    is_stub: bool


@lru_cache(maxsize=512)
def statements(source: str) -> tuple[Statement, ...]:
    """The top-level statements of a cell. Empty if it is too long or is not valid Python."""
    if len(source) > LONGEST_ANALYSED:
        return ()
    source = textwrap.dedent(source)
    for python in (source, _MAGIC.sub(r"\1\2...", source)):
        try:
            with _PARSING:
                return tuple(_analyse(source.split("\n"), python))
        except _FAULTS:
            continue
    return ()


def compiles(source: str) -> bool:
    if len(source) > LONGEST_ANALYSED:
        return False
    python = _MAGIC.sub(r"\1\2...", textwrap.dedent(source))
    try:
        with _PARSING:
            compile(python, _FILE, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    except _FAULTS:
        return False
    return True


def bound(found: Iterable[Statement], *, imports: bool = True) -> set[str]:
    return {name for each in found if imports or each.kind != "import" for name in each.binds}


def read(found: Iterable[Statement]) -> set[str]:
    return {name for each in found for name in each.reads}


def imported(found: Iterable[Statement]) -> set[str]:
    return bound(each for each in found if each.kind == "import")


def defining_statements(names: Collection[str], found: Iterable[Statement]) -> list[Statement]:
    """The statements that define or modify any of `names`."""
    return [each for each in found if any(name in names for name in each.binds | each.changes)]


def joined(found: Iterable[Statement]) -> str:
    return "\n".join(each.text for each in found)


def _analyse(lines: list[str], python: str) -> Iterator[Statement]:
    python_lines = python.split("\n")
    for first, last, nodes in _by_lines(ast.parse(python, _FILE).body):
        table = symtable.symtable("\n".join(python_lines[first - 1 : last]), _FILE, "exec")
        symbols = table.get_symbols()
        now = {each.get_name() for each in symbols if each.is_referenced()}
        later = _globals_below(table)
        if not isinstance(nodes[0], _DEFINITIONS):
            now |= later
        binds = {each.get_name() for each in symbols if each.is_assigned() or each.is_imported()}
        yield Statement(
            text="\n".join(lines[first - 1 : last]),
            line=first,
            shape="".join(map(ast.dump, nodes)),
            kind=_kind(nodes),
            binds=frozenset(binds),
            reads=frozenset(now | later),
            reads_now=frozenset(now),
            changes=frozenset(name for node in nodes for name in _changed(node)),
            is_stub=_is_stub(nodes[-1]),
        )


def _by_lines(body: list[ast.stmt]) -> list[tuple[int, int, list[ast.stmt]]]:
    """Group the statements that share a line, as (first line, last line, statements)."""
    groups: list[tuple[int, int, list[ast.stmt]]] = []
    for node in body:
        first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
        nodes = [node]
        if groups and groups[-1][1] >= first:
            first, _, earlier = groups.pop()
            nodes = [*earlier, node]
        groups.append((first, node.end_lineno or first, nodes))
    return groups


def _globals_below(table: symtable.SymbolTable) -> set[str]:
    names = set()
    for child in table.get_children():
        names |= {each.get_name() for each in child.get_symbols() if each.is_global()}
        names |= _globals_below(child)
    return names


def _kind(
    nodes: list[ast.stmt],
) -> Literal["import", "definition", "literal", "expression", "other"]:
    node = nodes[0]
    if all(isinstance(each, ast.Import | ast.ImportFrom) for each in nodes):
        return "import"
    if isinstance(node, _DEFINITIONS):
        return "definition"
    if all(isinstance(each, ast.Expr | ast.Assert) for each in nodes):
        return "expression"
    if len(nodes) == 1 and isinstance(node, ast.Assign):
        if isinstance(node.value, ast.Lambda):
            return "definition"
        if isinstance(node.value, ast.Constant | ast.List | ast.Tuple | ast.Dict | ast.Set):
            return "literal"
    return "other"


def _changed(statement: ast.stmt) -> Iterator[str]:
    if isinstance(statement, _DEFINITIONS):
        return
    for node in ast.walk(statement):
        target: ast.AST | None = None
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            target = node.value.func if isinstance(node.value.func, ast.Attribute) else None
        elif isinstance(node, ast.Attribute | ast.Subscript) and isinstance(node.ctx, ast.Store):
            target = node
        while isinstance(target, ast.Attribute | ast.Subscript):
            target = target.value
        if isinstance(target, ast.Name):
            yield target.id


def _is_stub(node: ast.stmt) -> bool:
    """Whether `node` is a function with no real body, a `del`, or has the form `f = f(...)`."""
    if isinstance(node, ast.FunctionDef):
        return all(map(_does_nothing, node.body))
    match node:
        case ast.Assign(targets=[ast.Name(id=target)], value=ast.Call(func=ast.Name(id=called))):
            return target == called
    return isinstance(node, ast.Delete)


def _does_nothing(node: ast.stmt) -> bool:
    if isinstance(node, ast.Raise):
        return "NotImplementedError" in ast.dump(node)
    return isinstance(node, ast.Pass) or (
        isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    )
