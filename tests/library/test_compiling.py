"""Compiled or not, `sample` gives the same values, errors and state of the generator."""

import dataclasses
import functools
import linecache
import math
import time
import tracemalloc

import numpy as np
import pytest

from tests.library.compiled import assert_same_either_way, compare, define
from variates import box_rejection, sample
from variates.inversion import exponential

RATE = 2.0
WEIGHTS = [0.25, 0.75]
# Too rare for the first draws to show, and sure to come up among the rest.
RARE = 3e-4


def test_the_compiled_loop_spans_blocks(caplog):
    caplog.set_level("INFO", "variates.sample")
    draws = sample(exponential, 600_000, rate=2, rng=1, compiled=True)
    assert "ran compiled for 599800 of 599800" in caplog.text
    np.testing.assert_allclose(draws, -np.log1p(-np.random.default_rng(1).random(600_000)) / 2)


def test_the_compiled_loop_needs_the_output_and_a_constant():
    sample(exponential, 300, rate=2, rng=1, compiled=True)
    tracemalloc.start()
    draws = sample(exponential, 3_000_000, rate=2, rng=1, compiled=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < draws.nbytes + 200_000


def powers(rng):
    u = rng.random()
    return u**2, u**3, u**0.5, 2**u, math.pow(u, 2)


def numpy_functions(rng):
    u = rng.random()
    return np.log(u), np.exp(u), np.tan(u), np.power(u, 1.7), np.sqrt(u)


def with_helper_and_globals(rng, shift=1):
    return shift + exponential(rng, rate=RATE) * WEIGHTS[int(2 * rng.random())]


def with_ints_among_floats(rng):
    total = 0
    for i, weight in enumerate(WEIGHTS):
        total += max(0, rng.random() - weight) * i
    return total + sum(rng.random() for _ in range(12))


@pytest.mark.parametrize(
    "sampler",
    [
        powers,
        numpy_functions,
        with_helper_and_globals,
        with_ints_among_floats,
        functools.partial(exponential, rate=3),
        lambda rng: rng.random() < 0.3,
    ],
)
def test_a_students_sampler_compiles(sampler, caplog):
    assert_same_either_way(caplog, sampler, size=5000)


def test_other_bit_generators_compile(caplog):
    assert_same_either_way(caplog, exponential, 2.0, bits=np.random.MT19937)


def test_a_changed_global_or_closure_is_noticed(caplog, monkeypatch):
    caplog.set_level("INFO", "variates.sample")

    def rarely(rng):
        return RATE * scale if rng.random() < RARE else 0.0

    for rate, scale in [(2.0, 1.0), (3.0, 1.0), (3.0, 5.0)]:
        monkeypatch.setitem(globals(), "RATE", rate)
        assert sample(rarely, 30_000, rng=1, compiled=True).max() == rate * scale
    assert caplog.text.count("ran compiled for 29800 of") == 3


def unbound(rng):
    u = rng.random()
    if u < 0.5:
        x = 1.0
    elif u < 1 - RARE:
        x = 2.0
    return x


def empty_loop(rng):
    for i in range(int(rng.random() > RARE)):  # noqa: B007
        pass
    return i


def falls_off_the_end(rng):
    if rng.random() > RARE:
        return 1.0
    return None


def raises(rng):
    if rng.random() < RARE:
        raise KeyError("rare")
    return 1.0


@pytest.mark.parametrize(
    ("sampler", "error"),
    [
        (unbound, UnboundLocalError),
        (empty_loop, UnboundLocalError),
        (falls_off_the_end, ValueError),
        (raises, KeyError),
        (lambda rng: exponential(rng, rng.random() - RARE), ValueError),
        (lambda rng: WEIGHTS[int(rng.random() * (2 + RARE))], IndexError),
    ],
)
def test_a_late_error_is_pythons_own(sampler, error, caplog):
    assert len(sample(sampler, 200, rng=1)) == 200
    (raised, _), _ = compare(caplog, sampler, size=100_000)
    assert raised is error


def sum_past_64_bits(rng):
    k = 2**62 if rng.random() < RARE else 1
    return float(sum([k, k, k]))


@pytest.mark.parametrize(
    ("sampler", "rare_value"),
    [
        (sum_past_64_bits, 3.0 * 2**62),
        (lambda rng: 3 ** (50 if rng.random() < RARE else 2) % 1001, 3**50 % 1001),
        (lambda rng: 0.5 if rng.random() < RARE else 1, 0.5),
    ],
    ids=["sum", "power", "late float"],
)
def test_the_plain_loop_makes_a_block_that_needs_it_and_compiled_code_goes_on(
    sampler, rare_value, caplog
):
    (_, draws), count = compare(caplog, sampler, size=40_000)
    assert set(draws) - set(draws[:200]) == {repr(rare_value)}
    assert 0 < count < 39_800


def test_a_float_that_never_comes_leaves_the_draws_whole(caplog):
    (dtype, _), count = compare(caplog, lambda rng: 0.5 if rng.random() < 0 else 1, size=1000)
    assert (dtype, count) == (np.int64, 800)


def test_numpy_warns_and_raises_as_in_the_plain_loop(caplog):
    def scaled(rng, factors):
        return factors[0] * (factors[0] if rng.random() < RARE else 1.0)

    with pytest.warns(RuntimeWarning, match="overflow"):
        sample(scaled, 30_000, np.array([1e200]), rng=1, compiled=True)
    for factor in (1e200, 1e-200):
        with np.errstate(all="raise"):
            (raised, _), _ = compare(caplog, scaled, np.array([factor]), size=30_000)
        assert raised is FloatingPointError


def test_a_long_rejection_is_left_to_the_plain_loop_and_its_clock(caplog):
    def rarely_hopeless(rng):
        return box_rejection(rng, flat, 0.0, 1.0, 1e5 if rng.random() < RARE else 1.0)

    _, count = compare(caplog, rarely_hopeless, size=9000)
    assert count < 8800 and "ran compiled" in caplog.text


def flat(x):
    return 1.0


@dataclasses.dataclass
class Counter:
    calls: int = 0

    @property
    def next(self):
        self.calls += 1
        return self.calls


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("x = math.lgamma(x)", "lgamma is not compiled"),
        ("x = math.hypot(x, 2)", "hypot is not compiled"),
        ("x = rng.normal()", "only random()"),
        ("x = time.process_time() * 0", "process_time is not compiled"),
        ("x = x * SINGLE", "float32"),
        ("x = x * SINGLES[0]", "ndarray"),
        ("x = sum(DOUBLES)", "a sum of NumPy's floats"),
        ("x = len(LIST + LIST)", "not a sequence"),
        ("x = COUNTER.next * 0", "the attribute next"),
        ("x = 0 if x else sum(lambda: 1)", "`lambda: 1`"),
        ("x = x > 0.5", "sometimes a bool"),
        ("x = 10**30", "a value of type int"),
        ("x = sampler(rng)", "calls itself"),
        ("global TOTAL; TOTAL = x", "`global TOTAL`"),
        ("DOUBLES[0] = x", "`DOUBLES[0]`"),
        ("returns_after_all()", "print is not compiled"),
        ("try: x = 1 / 0\n        except ZeroDivisionError: pass", "`try:`"),
    ],
)
def test_what_is_not_known_to_mean_the_same_runs_in_the_plain_loop(line, reason, caplog):
    sampler = define(
        "def returns_after_all() -> 'NoReturn':\n    print(end='')\n"
        f"def sampler(rng):\n    x = rng.random()\n"
        f"    if x < 0.002:\n        {line}\n    return x\n",
        time=time,
        LIST=WEIGHTS,
        COUNTER=Counter(),
        DOUBLES=np.ones(2),
        SINGLE=np.float32(0.1),
        SINGLES=np.ones(2, np.float32),
    )
    assert_same_either_way(caplog, sampler, compiles=False)
    assert reason in caplog.text


def test_each_lambda_of_a_line_is_found(caplog):
    text = "pair = lambda rng: (rng.random() < 2e-4) * 1, lambda rng: (rng.random() < 2e-4) * 1.0"
    for sampler in define(text, "pair"):
        assert_same_either_way(caplog, sampler, size=20_000)


def test_missing_or_edited_source_means_the_plain_loop(caplog):
    edited = define("def sampler(rng):\n    return 1 if rng.random() < 3e-4 else 0\n")
    linecache.getlines(edited.__code__.co_filename)[1] = (
        "    return 2 if rng.random() < 3e-4 else 0"
    )
    for sampler in (edited, eval("lambda rng: rng.random()")):
        assert_same_either_way(caplog, sampler, size=20_000, compiles=False)
        assert "is missing, or is not what Python runs" in caplog.text


def test_a_sampler_with_side_effects_runs_once_for_each_draw(capsys):
    seen, total = [], np.zeros(1)

    def remembering(rng):
        seen.append(rng.random())
        return seen[-1]

    def adding(rng, total):
        total[0] += 1
        return rng.random()

    def printing(rng):
        print("x")
        return rng.random()

    assert sample(remembering, 500, rng=1, compiled=True).tolist() == seen
    sample(adding, 500, total, rng=1, compiled=True)
    sample(printing, 500, rng=1, compiled=True)
    assert total[0] == 500
    assert capsys.readouterr().out == "x\n" * 500


@pytest.mark.parametrize("rare_index", [-1, -2, -3, 2, -(2**62)])
def test_an_index_counts_from_the_end_or_is_out_of_range(rare_index, caplog):
    def picking(rng, index):
        return WEIGHTS[index if rng.random() < RARE else 0]

    (kind, _), count = compare(caplog, picking, rare_index, size=10_000)
    assert (kind, count) == ((float, 9800) if rare_index in (-1, -2) else (IndexError, 0))
