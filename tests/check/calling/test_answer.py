"""Calling an answer: what it may do, and the plain message for what it may not."""

import errno
import functools
import logging
import math
import random
import sys
import warnings
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from tests.check.support import exponential, exponential_law, failure_of
from variates import check
from variates.check.calling.answer import Answer
from variates.check.calling.results import as_numbers, as_sequences
from variates.check.calling.rng import Exhausted, Script, Stream

CHECKS = [check.support, check.law, check.method, check.by_inversion, check.by_rejection]


def raising(error):
    def answer(rng, rate):
        raise error

    return answer


def endless(rng, rate):
    while True:
        try:
            rng.random()
        except Exception:
            continue


@pytest.mark.parametrize("checker", CHECKS)
@pytest.mark.parametrize(
    ("answer", "diagnosis", "words"),
    [
        (lambda rng, rate: rng.random() and None, "returned-none", "`return`"),
        (lambda rng, rate: [rng.random()] * 2, "wrong-shape", "in place of one number"),
        (lambda rng, rate: rng.random() * math.nan, "not-finite", "nan"),
        (lambda rng, rate: rng.random() * math.inf, "not-finite", "inf"),
        (lambda rng, rate: rng.random() and 10**400, "not-finite", "overflow"),
        (lambda rng, rate: str(rng.random()), "not-a-number", "(str)"),
        (lambda rng, rate: (-rng.random()) ** 0.5, "not-a-number", "complex"),
        (lambda rng, rate: rng.normal(), "not-offered", "rng.normal"),
        (lambda rng, rate: stats.expon.rvs(random_state=rng), "not-offered", "rng.random()"),
        (lambda rng: 1.0, "exception", "TypeError"),
        (raising(KeyError("k")), "exception", "raise error"),
        (raising(SystemExit()), "exception", "SystemExit"),
        (raising(NotImplementedError()), "not-answered", "Replace that line"),
        (endless, "endless-loop", "200,000 uniforms"),
        ([1, 2], "not-a-function", "reuse the name"),
    ],
)
def test_a_broken_answer_gets_a_plain_message(checker, answer, diagnosis, words):
    failure = failure_of(checker, answer, exponential_law, rate=2)
    assert failure.diagnosis == diagnosis
    assert words in failure.message


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no CPU timer")
def test_a_loop_that_takes_no_uniforms_is_stopped():
    def spin():
        while True:
            pass

    assert (
        failure_of(Answer(spin, {}, takes_rng=False).call, seconds=0.5).diagnosis == "endless-loop"
    )


@pytest.mark.parametrize("error", [MemoryError(), OSError(errno.EFBIG, "too large")])
def test_a_limit_of_the_grader_is_left_for_it_to_name(error):
    with pytest.raises(type(error)):
        check.law(raising(error), exponential_law, rate=2)


def test_an_answer_may_be_noisy(capsys, caplog, recwarn):
    def noisy(rng, rate):
        print("drawing")
        print("still drawing", file=sys.stderr)
        warnings.warn("careful", stacklevel=1)
        logging.getLogger("student").error("logged")
        np.log(0.0)
        return exponential(rng, rate)

    check.inversion(noisy, exponential_law, rate=2)
    assert capsys.readouterr() == ("noisy: the right law, by inversion.\n", "")
    assert not caplog.records
    assert not recwarn


@pytest.mark.parametrize(
    "answer",
    [
        lambda rng, minimum, shape: minimum * rng.random() ** (-1 / shape),
        lambda rng, alpha, m: m * rng.random() ** (-1 / alpha),
        lambda rng, *given: given[1] * rng.random() ** (-1 / given[0]),
        functools.partial(lambda one, rng, a, m: m * rng.random() ** (-one / a), 1),
    ],
)
def test_parameters_reach_the_answer_by_name_or_by_position(answer, capsys):
    check.inversion(answer, lambda shape, minimum: stats.pareto(shape, 0, minimum), cases=[(3, 5)])
    assert "the right law" in capsys.readouterr().out


@pytest.mark.parametrize("convert", [int, np.int8, np.uint64, np.array, bool, np.bool_])
def test_counts_of_any_integer_type_are_taken(convert):
    assert as_numbers("f()", [convert(1), 0], whole=True).tolist() == [1, 0]


@pytest.mark.parametrize("convert", [float, np.float32, np.array, Fraction])
def test_other_numbers_are_taken_except_as_counts(convert):
    assert as_numbers("f()", [convert(2.0)]).tolist() == [2]
    assert failure_of(as_numbers, "f()", [convert(2.0)], whole=True).diagnosis == "not-whole"


def test_several_values_may_come_in_any_container():
    results = [(1, 2.5), [np.float64(3), 4], np.array([5, 6])]
    assert as_numbers("f()", results, shape=(2,)).tolist() == [[1, 2.5], [3, 4], [5, 6]]
    assert [row.tolist() for row in as_sequences("f()", [[], (1, 2), np.ones(1)])] == [
        [],
        [1, 2],
        [1],
    ]
    for bad in (1.0, (1, 2, 3), np.ones((2, 1))):
        assert failure_of(as_numbers, "f()", [bad], shape=(2,)).diagnosis == "wrong-shape"


def test_the_source_behaves_like_numpys():
    def use(rng):
        return [
            rng.random(),
            rng.random(300),
            rng.random(size=(2, 3)),
            rng.random(np.int64(0)),
            rng.uniform(),
            rng.uniform(high=np.float32(4), low=-1),
            rng.uniform(2, 5, 3),
            rng.uniform([0, 10], 20),
        ]

    source = Stream(5)
    for ours, theirs in zip(use(source), use(np.random.default_rng(5)), strict=True):
        assert np.shape(ours) == np.shape(theirs)
        np.testing.assert_allclose(ours, theirs, rtol=1e-15)
    assert source.count == 314
    assert not hasattr(source, "integers")


def test_a_script_ends():
    script = Script([0.25, 0.5])
    assert (script.random(), script.random(1).tolist(), script.count) == (0.25, [0.5], 2)
    with pytest.raises(Exhausted):
        script.random()


NOTEBOOK_GENERATOR = np.random.default_rng()
FOREIGN = [
    lambda: np.random.random(),  # noqa: NPY002
    lambda: random.random(),
    lambda: NOTEBOOK_GENERATOR.random(),
    lambda: np.random.default_rng().random(),
]


@pytest.mark.parametrize("uniform", FOREIGN)
def test_an_answer_on_another_generator_gets_the_same_verdict_each_time(uniform):
    def answer(rng, rate):
        return -math.log(uniform()) / (1.5 * rate)

    first, second = (failure_of(check.law, answer, exponential_law, rate=2) for _ in range(2))
    assert (first.message, first.plot) == (second.message, second.plot)


def test_the_notebooks_generators_are_left_as_they_were():
    before = random.getstate(), NOTEBOOK_GENERATOR.bit_generator.state
    check.law(lambda rng: random.random(), stats.uniform(), draws=30_000)
    assert (random.getstate(), NOTEBOOK_GENERATOR.bit_generator.state) == before


@pytest.mark.parametrize(
    ("law", "options", "words"),
    [
        ("expon", {"rate": 2}, "law must be a frozen"),
        (stats.expon(scale=-1), {"rate": 2}, "parameters that scipy.stats accepts"),
        (exponential_law, {"cases": []}, "at least one case"),
        (exponential_law, {"rate": 2, "draws": 3}, "draws must be"),
        (exponential_law, {"rate": 2, "level": 0}, "level must"),
    ],
)
def test_an_instructors_slip_is_not_blamed_on_the_student(law, options, words):
    with pytest.raises(ValueError, match=words):
        check.law(exponential, law, **options)
