"""Every call that a release's library took is still taken, and means the same."""

import ast
import functools
import importlib
import inspect
import re

import pytest

from tools.release_record.names import describe_class, parameters_of

LINE = re.compile(r"(?P<path>[\w.]+)(?P<rest>.*)")


def look_up(path):
    """What `from PARENT import NAME` gives."""
    parent, _, name = path.rpartition(".")
    if parent and hasattr(look_up(parent), name):
        return getattr(look_up(parent), name)
    return importlib.import_module(path)


@functools.cache
def class_lines(cls):
    return list(describe_class(cls))


def fault_of(line):
    path, rest = LINE.fullmatch(line).groups()
    parent, _, name = path.rpartition(".")
    try:
        if rest.startswith(" is "):
            return None if rest in class_lines(look_up(path)) else "no longer holds"
        if parent and inspect.isclass(owner := look_up(parent)):
            members = dict(LINE.match(f"x{each}").groups() for each in class_lines(owner))
            today = members[f"x.{name}"]
        else:
            today = parameters_of(look_up(path))
    except (ImportError, KeyError):
        return "is gone"
    if rest and not today:
        return "cannot be called"
    return rest and change_of_meaning(rest, today)


def parsed(parameters):
    """The names by position, the names by keyword, the defaults, and whether * and ** are there."""
    found = ast.parse(f"def f{parameters}: pass").body[0].args
    positional = [each.arg for each in found.posonlyargs + found.args]
    defaults = dict(zip(reversed(positional), reversed(found.defaults), strict=False))
    defaults |= {each.arg: d for each, d in zip(found.kwonlyargs, found.kw_defaults, strict=True)}
    defaults = {name: ast.unparse(value) for name, value in defaults.items() if value}
    keywords = [each.arg for each in found.args + found.kwonlyargs]
    return positional, keywords, defaults, bool(found.vararg), bool(found.kwarg)


def change_of_meaning(released, today):
    positional, keywords, defaults, star, double_star = parsed(released)
    new_positional, new_keywords, new_defaults, new_star, new_double_star = parsed(today)
    if len(new_positional) < len(positional) or star > new_star or double_star > new_double_star:
        return f"takes fewer arguments: {today}"
    # A parameter that can be given by position alone is free to change its name.
    successor = dict(zip(positional, new_positional, strict=False)) | {k: k for k in keywords}
    if [successor[name] for name in positional] != new_positional[: len(positional)]:
        return f"has other parameters in these places: {today}"
    if lost := set(keywords) - set(new_keywords):
        return f"no longer takes {sorted(lost)} by name"
    for name, default in defaults.items():
        if new_defaults.get(successor[name]) != default:
            return f"has another default for {name}: {today}"
    if needed := {*new_positional, *new_keywords} - {*successor.values(), *new_defaults}:
        return f"now needs {sorted(needed)}"
    # A check's new option would take a name that a problem may use for a parameter.
    if (double_star and set(new_keywords) - set(keywords)) or (
        star and len(new_positional) > len(positional)
    ):
        return f"keeps for itself arguments that it passed on: {today}"
    return None


def test_the_library_still_offers_every_name(release):
    lines = (release / "library.txt").read_text("utf-8").splitlines()
    assert "variates.check.CheckFailed.diagnosis" in lines
    assert [f"{line} {fault}" for line in lines if (fault := fault_of(line))] == []


@pytest.mark.parametrize(
    ("released", "today", "compatible"),
    [
        ("(a, b=1)", "(a, b=1, c=2, *, d=3)", True),
        ("(a, /, *, b)", "(x, b=1)", True),
        ("(a, b)", "(b, a)", False),
        ("(a, b)", "(a, c)", False),
        ("(a, b)", "(a, *, b)", False),
        ("(a, b)", "(a, b, /)", False),
        ("(a, b=1)", "(a, b=2)", False),
        ("(a, b=1)", "(a, b)", False),
        ("(a, b=1)", "(a, c=0, b=1)", False),
        ("(a)", "(a, *, b)", False),
        ("(a, **more)", "(a)", False),
        ("(a, **more)", "(a, *, b=1, **more)", False),
        ("(a, *more)", "(a, b=1, *more)", False),
    ],
)
def test_which_changes_are_compatible(released, today, compatible):
    assert (change_of_meaning(released, today) is None) == compatible
