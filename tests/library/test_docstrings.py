"""Every public name has a docstring in the NumPy style, and its examples run."""

import ast
import doctest
import importlib
import inspect
import re
from itertools import pairwise

import matplotlib.pyplot as plt
import pytest

# Each name in the `__all__` of these packages and modules is tested.
PACKAGES = ["variates", "variates.check", "variates.datasets", "variates.plots"]

NAMES = [
    f"{package}.{name}" for package in PACKAGES for name in importlib.import_module(package).__all__
]


def load(path):
    """The object at `path` and its own docstring. A constant's follows its assignment."""
    package, _, name = path.rpartition(".")
    module = importlib.import_module(package)
    value = getattr(module, name)
    if inspect.isclass(value) or inspect.isroutine(value) or inspect.ismodule(value):
        return value, inspect.cleandoc(value.__doc__ or "")
    for statement, following in pairwise(ast.parse(inspect.getsource(module)).body):
        if re.match(rf"{name}(:| =)", ast.unparse(statement)):
            return value, ast.get_docstring(ast.Module([following], [])) or ""
    return value, ""


def sections(docstring):
    """The text under each heading."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", docstring, flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described(section):
    """The names of a section's entries, each a line `name : type` and an indented text."""
    entries = re.findall(r"^(\S.*?)(?: : .*)?\n {4}\S", section, flags=re.MULTILINE)
    return [name.lstrip("*") for entry in entries for name in entry.split(", ")]


def faults(value, docstring):
    """What is wrong with the summary, the parameters and the result in `docstring`."""
    if not docstring:
        return ["no docstring"]
    found, parts = [], sections(docstring)
    summary = docstring.partition("\n\n")[0]
    if "\n" in summary or not summary.endswith("."):
        found.append("no one-line summary")
    if not (inspect.isclass(value) or inspect.isroutine(value)):
        return found
    signature = inspect.signature(value)
    expected = [name for name in signature.parameters if name != "self"]
    if getattr(value, "_is_protocol", False):
        expected = []
    fallback = parts.get("Attributes", "") if inspect.isclass(value) and expected else ""
    listed = described(parts.get("Parameters", fallback))
    if listed != expected:
        found.append(f"describes the parameters {listed}, not {expected}")
    has_result = inspect.isroutine(value) and signature.return_annotation not in (None, "None")
    if has_result and not described(parts.get("Returns", parts.get("Yields", ""))):
        found.append("no Returns section")
    return found


def top_package(value):
    return str(getattr(value, "__module__", "")).partition(".")[0]


def public_members(cls):
    """The methods and properties of `cls`, with those that it inherits from our own classes."""
    for name, member in inspect.getmembers(cls):
        function = member.fget if isinstance(member, property) else member
        is_ours = inspect.isroutine(function) and top_package(function) == top_package(cls)
        if is_ours and not name.startswith("_"):
            yield name, member


@pytest.mark.parametrize("path", NAMES)
def test_the_docstring_is_complete(path):
    value, docstring = load(path)
    found = faults(value, docstring)
    if ">>> " not in sections(docstring).get("Examples", ""):
        found.append("no example")
    elif not re.search(rf"^(>>>|\.\.\.) .*\b{path.rpartition('.')[2]}\b", docstring, re.MULTILINE):
        found.append("no example uses this name")
    if inspect.isclass(value):
        for name, member in public_members(value):
            found += [f"{name}: {fault}" for fault in faults(member, inspect.getdoc(member))]
    assert not found


@pytest.mark.parametrize("path", NAMES)
def test_the_examples_run(path):
    value, docstring = load(path)
    members = public_members(value) if inspect.isclass(value) else []
    runner, report = doctest.DocTestRunner(verbose=False), []
    with plt.rc_context():
        for text in [docstring, *(member.__doc__ or "" for _, member in members)]:
            # The namespace is empty, so an example must import what it uses.
            examples = doctest.DocTestParser().get_doctest(text, {}, path, None, 0)
            runner.run(examples, out=report.append)
    plt.close("all")
    assert not report, "".join(report)
    assert runner.tries


COMPLETE = """Double a number.

Parameters
----------
x : float
    The number.

Returns
-------
float
    Twice the number.
"""


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", "", []),
        (COMPLETE, "", ["no docstring"]),
        ("Double a", "Double\na", ["no one-line summary"]),
        ("x : float", "y : float", ["describes the parameters ['y'], not ['x']"]),
        ("    The number.\n", "", ["describes the parameters [], not ['x']"]),
        ("Returns", "Notes", ["no Returns section"]),
    ],
)
def test_an_incomplete_docstring_is_noticed(old, new, expected):
    assert faults(lambda x: 2 * x, COMPLETE.replace(old, new)) == expected
