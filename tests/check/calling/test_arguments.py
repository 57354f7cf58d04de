"""A parameter of any kind is judged, with a repeatable seed, and a change to it is caught."""

import collections
import math
import os
import subprocess
import sys
import types

import nbformat
import numpy as np
import pytest
from scipy import stats

from tests.check.calling.parameters import (
    NAN,
    Counter,
    Frozen,
    Mixture,
    Plain,
    Tally,
    first_uniform,
    kinds,
)
from tests.check.support import failure_of
from tests.support import ROOT, run_variates
from tests.teach.fixtures.small_course import KERNEL, graded, hidden_test, save, small_course
from variates import check, generators
from variates.check.topics import queues

KINDS = kinds()


@pytest.mark.parametrize("kind", KINDS)
def test_an_answer_that_leaves_its_argument_alone_is_judged(kind):
    check.support(lambda rng, extra: rng.random(), stats.uniform(), extra=KINDS[kind])
    failure = failure_of(check.exact, lambda extra: 2, 1, extra=KINDS[kind])
    assert failure.diagnosis == "wrong-value" and "0x" not in failure.message


def test_the_seeds_are_the_same_in_another_process():
    hashing = "2" if os.environ.get("PYTHONHASHSEED") == "1" else "1"
    printed = subprocess.check_output(
        [sys.executable, "-m", "tests.check.calling.parameters"],
        cwd=ROOT,
        env={**os.environ, "PYTHONHASHSEED": hashing},
        text=True,
    )
    assert printed.splitlines() == [f"{kind} {first_uniform(v)}" for kind, v in KINDS.items()]


@pytest.mark.parametrize(
    ("value", "uniform"),
    [
        (2, 0.6367395002362217),
        (0.3**0.5, 0.3289006981850737),
        ([0.1] * 10, 0.055913371740804796),
        (np.array([0.25, 0.75]), 0.3050609012951655),
        (queues.exponential(2), 0.9666644449619498),
    ],
)
def test_the_seeds_of_ordinary_parameters_are_those_of_release_19f0a45(value, uniform):
    assert first_uniform(value) == uniform


def double_the_weights(record):
    record.weights *= 2


CHANGES = {
    "beside a NaN": (lambda: [NAN, 1.0], lambda x: x.__setitem__(1, 2.0)),
    "a NaN filled in": (lambda: np.array([NAN, 1.0]), lambda x: np.nan_to_num(x, copy=False)),
    "a law dropped": (lambda: [stats.expon(), stats.norm()], lambda x: x.pop()),
    "laws reordered": (lambda: [stats.expon(), stats.norm()], lambda x: x.reverse()),
    "an array in a dict": (lambda: {"p": np.ones(3)}, lambda x: x["p"].fill(0)),
    "a key added": (lambda: {"p": np.ones(3)}, lambda x: x.setdefault("cdf", None)),
    "a list in a tuple": (lambda: ([2, 1], "a"), lambda x: x[0].sort()),
    "deep inside": (lambda: [[[[[[{"a": [1]}]]]]]], lambda x: x[0][0][0][0][0][0]["a"].clear()),
    "a set": (lambda: {"a", "b"}, lambda x: x.discard("a")),
    "a deque": (lambda: collections.deque([1, 2]), lambda x: x.rotate()),
    "bytes": (lambda: bytearray(2), lambda x: x.append(1)),
    "text": (lambda: ["a"], lambda x: x.__setitem__(0, "b")),
    "a large integer": (lambda: [2**61], lambda x: x.__setitem__(0, 2**61 + 1)),
    "the end of a large array": (lambda: np.ones(100_000), lambda x: x[-1:].fill(1.001)),
    "an array of objects": (lambda: np.array([[1], None], dtype=object), lambda x: x[0].clear()),
    "a dataclass": (lambda: Mixture(np.ones(2)), double_the_weights),
    "a dataclass in a list": (lambda: [Mixture(1.0)], lambda x: double_the_weights(x[0])),
    "by its own method, in a list": (lambda: [Tally()], lambda x: x[0].note()),
    "a frozen dataclass": (lambda: Frozen([1, 2]), lambda x: x.weights.pop()),
    "a plain object": (lambda: Plain(1.0), double_the_weights),
    "an attribute deleted": (lambda: types.SimpleNamespace(a=1), lambda x: delattr(x, "a")),
}


@pytest.mark.parametrize("kind", CHANGES)
def test_a_change_is_caught_and_does_not_reach_the_original(kind):
    make, change = CHANGES[kind]

    def answer(extra):
        change(extra)
        return 1

    value = make()
    # Most of these changes cannot be made twice.
    for _ in range(2):
        assert failure_of(check.exact, answer, 1, extra=value).diagnosis == "changed-argument"


@pytest.mark.parametrize("kind", [Counter, Tally])
def test_using_an_object_as_it_is_meant_is_no_change(kind):
    counter = kind()

    def answer(counter, generator, laws, mixture):
        counter.note()
        generator.random()
        return sum(law.mean() + 0 * law.cdf(1.0) for law in laws) + mixture.size

    laws = [stats.expon(scale=2), stats.Normal(mu=1)]
    given = {"generator": generators.randu(), "laws": laws, "mixture": Mixture([NAN])}
    check.exact(answer, 4.0, counter=counter, **given)
    assert vars(counter) != vars(kind())


def test_a_message_shows_what_a_parameter_holds():
    given = {"laws": [stats.gamma(2, scale=3)], "table": {"p": np.array([0.5, math.nan])}}
    failure = failure_of(check.exact, lambda laws, table: 2, 1, **given)
    assert "(laws=[gamma(2, scale=3)], table={'p': [0.5, nan]})" in failure.message


def test_through_variates_grade(tmp_path):
    def answer(signature, first="pass"):
        formula = "table['shift'][0] - laws[0].mean() * math.log(rng.random())"
        return f"import math\n\ndef wait(rng, {signature}):\n    {first}\n    return {formula}"

    solution = answer("laws, table", "### BEGIN SOLUTION") + "\n    ### END SOLUTION"
    test = (
        "import numpy, scipy.stats, variates.check\n"
        "variates.check.law(wait, scipy.stats.expon(1, 2), table={'shift': numpy.ones(2)},"
        " laws=[scipy.stats.expon(scale=2), float('nan')])"
    )
    cell = graded(nbformat.v4.new_code_cell(solution), "wait", solution=True)
    notebook = nbformat.v4.new_notebook(cells=[cell, hidden_test("law", test, 2)], metadata=KERNEL)
    course = small_course(tmp_path)
    save(notebook, course.solutions / "hw01" / "hw01.ipynb")
    for student, source in {
        "ada": answer("low=0.0, *, laws, table"),
        "ben": answer("laws, table", "table['shift'][1] = 0"),
    }.items():
        notebook.cells[0].source = source
        save(notebook, course.submitted("hw01", student) / "hw01.ipynb")
    printed = run_variates(tmp_path, "grade", "hw01", "--jobs", "1").stdout
    assert "ada: 2 of 2" in printed and "ben: 0 of 2" in printed
