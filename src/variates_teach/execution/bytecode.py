"""The instructor's cells as bytecode, so that no hidden test's source ever enters a kernel."""

import ast
import base64
import json
import marshal
import warnings
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

FILE_NAME = "<instructor's cell>"


def parse_cell(source: str) -> ast.Module:
    with warnings.catch_warnings(action="ignore"):
        try:
            return ast.parse(source, FILE_NAME)
        except SyntaxError:
            from IPython.core.inputtransformer2 import TransformerManager

            return ast.parse(TransformerManager().transform_cell(source), FILE_NAME)


def compile_cell(source: str, *, public: Collection[str], is_test: bool) -> dict[str, Any]:
    """Compile an instructor's cell into a request for a grading kernel.

    The student's code can see only the `public` names that the cell defines.
    """
    tree = parse_cell(source)
    nodes, patched = list(ast.walk(tree)), attributes_set(tree)
    last: ast.expr = ast.Constant(None, lineno=1, col_offset=0)
    if tree.body and isinstance(final := tree.body[-1], ast.Expr) and not _is_muted(source):
        last = final.value
        tree.body.pop()
    flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    with warnings.catch_warnings(action="ignore"):
        body = compile(tree, FILE_NAME, "exec", flags, optimize=0)
        value = compile(ast.Expression(last), FILE_NAME, "eval", flags, optimize=0)
    return {
        "bytecode": base64.b64encode(marshal.dumps((body, value))).decode(),
        "is_test": is_test,
        "public": sorted(public),
        "patches": sorted(patched),
        "sets_globals": any(isinstance(node, ast.Global) for node in nodes),
    }


def attributes_set(tree: ast.Module) -> set[str]:
    """The names of the attributes that the code may set, on any module, class or object."""
    nodes = list(ast.walk(tree))
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    words = [node.value for node in nodes if isinstance(node, ast.Constant)]
    patched = {node.attr for node in attributes if not isinstance(node.ctx, ast.Load)}
    if any(isinstance(node, ast.Name) and node.id in ("setattr", "patch") for node in nodes):
        patched |= {word.rpartition(".")[2] for word in words if isinstance(word, str)}
    return patched


def modules_imported(tree: ast.Module) -> set[str]:
    """The names of the modules that the code imports.

    Includes `a.b` for `from a import b`, which may or may not be a module.
    """
    names = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            names |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
    return names


def modules_of_notebook(path: Path) -> set[str]:
    """The modules that the instructor's cells import.

    A damaged file raises no error here. The code that loads the notebook reports it.
    """
    names: set[str] = set()
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        for cell in json.loads(path.read_bytes())["cells"]:
            is_answer = cell["metadata"].get("nbgrader", {}).get("solution")
            if cell["cell_type"] == "code" and not is_answer:
                with suppress(SyntaxError):
                    names |= modules_imported(parse_cell("".join(cell["source"])))
    return names


def names_used(tree: ast.Module) -> set[str]:
    """The attribute names and imported names in the code. Replacing one could break a test."""
    return {
        node.attr if isinstance(node, ast.Attribute) else node.name
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute | ast.alias)
    }


def _is_muted(source: str) -> bool:
    lines = [line.strip() for line in source.splitlines()]
    return any(line.endswith(";") for line in [x for x in lines if x and x[0] != "#"][-1:])
