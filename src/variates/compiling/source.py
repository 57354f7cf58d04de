"""The syntax tree of a function, checked against the code that Python really runs."""

import ast
import functools
import linecache
import types
from typing import Any

from variates.compiling.kinds import Untranslatable

Definition = ast.FunctionDef | ast.Lambda


def definition(function: types.FunctionType) -> Definition:
    """The `def` or `lambda` of `function`. Notebooks keep their cells in `linecache` too."""
    code = function.__code__
    linecache.lazycache(code.co_filename, function.__globals__)
    return _find(code, code.co_filename)


@functools.lru_cache(maxsize=1024)
def _find(code: types.CodeType, file: str) -> Definition:
    # The file may have been edited since it was run, and one line may hold several lambdas.
    for _ in range(2):
        definitions, imports = _parse("".join(linecache.getlines(file)))
        for node in definitions:
            first = min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))
            # Python compiles `math.log(x)` differently if it sees the import, as in a file.
            if first == code.co_firstlineno and any(
                _meaning(_compile(node, code, seen)) == _meaning(code) for seen in (imports, ())
            ):
                return node
        linecache.checkcache(file)
    raise Untranslatable(f"the source of {code.co_name} is missing, or is not what Python runs")


@functools.lru_cache(maxsize=32)
def _parse(text: str) -> tuple[list[Definition], tuple[str, ...]]:
    """A file's functions, and the names that it imports outside them."""
    tree = ast.parse(text)
    imports: list[str] = []
    pending: list[ast.AST] = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.alias) and node.name != "*":
            imports.append(node.asname or node.name.split(".")[0])
        elif not isinstance(node, ast.FunctionDef | ast.ClassDef):
            pending.extend(ast.iter_child_nodes(node))
    return [node for node in ast.walk(tree) if isinstance(node, Definition)], tuple(imports)


def _compile(node: Definition, like: types.CodeType, imports: tuple[str, ...]) -> types.CodeType:
    """The code of `node`, inside a function that supplies the free variables of `like`."""
    header = "".join(f"import {name}\n" for name in imports)
    module: Any = ast.parse(f"{header}def outer({', '.join(like.co_freevars)}): pass")
    outer = module.body[-1]
    if isinstance(node, ast.Lambda):
        outer.body = [ast.copy_location(ast.Return(node), node)]
    elif node.name in like.co_freevars:
        outer.body = [node]
    else:
        outer.body = [ast.copy_location(ast.Global([node.name]), node), node]
    code = compile(module, "<sampler>", "exec", dont_inherit=True)
    return _inner_code(_inner_code(code, "outer"), getattr(node, "name", "<lambda>"))


def _inner_code(code: types.CodeType, name: str) -> types.CodeType:
    """The last of that name: a lambda among the default values would come before it."""
    return [c for c in code.co_consts if isinstance(c, types.CodeType) and c.co_name == name][-1]


def _meaning(code: Any) -> object:
    if not isinstance(code, types.CodeType):
        return repr(code)  # unlike ==, it tells 1 from 1.0, and 0.0 from -0.0
    names = code.co_names, code.co_varnames, code.co_freevars, code.co_cellvars
    return code.co_code, code.co_exceptiontable, names, [_meaning(c) for c in code.co_consts]
