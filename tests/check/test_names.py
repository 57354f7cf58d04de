"""Names that the checks hold as text must name real code, also after a module has moved."""

import ast
import importlib
import pkgutil
import random
from pathlib import Path

import pytest
import scipy.stats

import variates
from tests.check.support import exponential, failure_of
from variates import check
from variates.check.calling import imports, profiler
from variates.check.calling.answer import Answer

PACKAGE = Path(check.__file__).parent
FORBIDDEN = {
    name
    for topic in check.topics.__all__
    for constant in ("FORBIDDEN", "TESTS")
    for name in getattr(getattr(check.topics, topic), constant, ())
}


def test_no_folder_or_module_hides_a_public_name():
    assert {module.name for module in pkgutil.iter_modules([PACKAGE])} & {*check.__all__} == {
        "topics"
    }


@pytest.mark.parametrize("name", profiler.HARMLESS)
def test_a_harmless_module_exists(name):
    assert importlib.import_module(name).__name__ == name


@pytest.mark.parametrize("name", sorted(FORBIDDEN))
def test_a_forbidden_name_is_a_module_or_a_function(name):
    if "." in name:
        assert importlib.import_module(name).__name__ == name
    else:
        assert hasattr(variates, name) or hasattr(scipy.stats, name)


def test_the_search_for_an_import_stops_at_the_module_that_calls_answers():
    assert Answer.__module__ == imports.CALLER


def test_a_check_that_runs_during_an_import_still_sees_other_generators(tmp_path, monkeypatch):
    def answer(rng):
        return exponential(rng, 1) + 0 * random.SystemRandom().random()

    failures = []
    monkeypatch.setattr(
        random, "on_import", lambda: failures.append(failure_of(check.method, answer)), False
    )
    (tmp_path / "runs_a_check.py").write_text("import random\nrandom.on_import()\n")
    monkeypatch.syspath_prepend(tmp_path)
    importlib.import_module("runs_a_check")
    assert [failure.diagnosis for failure in failures] == ["ignores-rng"]


def test_only_calling_reads_the_function_of_an_answer():
    readers = {
        path.parent.name
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and node.attr == "function"
    }
    assert readers == {"calling"}
