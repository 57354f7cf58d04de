"""`sample` in the plain loop, and the sources that it takes."""

import math
import random
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

from variates import CountingSource, ScriptedSource, sample
from variates.generators import LCG
from variates.inversion import exponential, poisson_process


def test_a_seed_is_numpys_default_generator():
    expected = -np.log1p(-np.random.default_rng(42).random(1000)) / 2
    np.testing.assert_allclose(sample(exponential, 1000, rate=2, rng=42), expected, rtol=1e-15)


@pytest.mark.parametrize(
    "make",
    [
        lambda: random.Random(1),
        lambda: np.random.RandomState(1),
        lambda: LCG(seed=27, a=17, c=43, m=100),
        lambda: CountingSource(1),
        lambda: ScriptedSource([0.1, 0.5, 0.9]),
    ],
)
def test_any_source_will_do(make):
    source = make()
    expected = [exponential(source, 2) for _ in range(3)]
    assert sample(exponential, 3, 2, rng=make()).tolist() == expected


def test_a_source_goes_on_where_sample_left_it():
    source = CountingSource(3)
    parts = [sample(exponential, size, rate=1, rng=source) for size in (0, 1, 5000, 9)]
    assert source.count == 5010
    assert np.array_equal(np.concatenate(parts), sample(exponential, 5010, rate=1, rng=3))


def test_several_numbers_make_a_row():
    assert sample(lambda rng: (rng.random(), 1), 300, rng=1).shape == (300, 2)


def test_a_late_float_is_not_cut_to_an_int():
    source = ScriptedSource([0.0] * 5000 + [0.5])
    assert sample(lambda rng: rng.random() or 7, 5001, rng=source)[-2:].tolist() == [7, 0.5]


def test_a_late_long_word_is_not_cut_short():
    source = ScriptedSource([0.0] * 5000 + [0.5])
    assert sample(lambda rng: "tails" if rng.random() else "h", 5001, rng=source)[-1] == "tails"


def test_whole_numbers_past_64_bits_stay_exact():
    draws = sample(lambda rng: 2**63 + 1 if rng.random() else -1, 2, rng=ScriptedSource([0, 0.5]))
    assert draws.tolist() == [-1, 2**63 + 1]


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: sample(exponential, -1, rate=1), "size"),
        (lambda: sample(exponential, 2.5, rate=1), "size"),
        (lambda: sample(exponential, math.nan, rate=1), "size"),
        (lambda: sample(exponential, 5, rate=1, rng=-1), "rng"),
        (lambda: sample(exponential, 5, rate=1, rng=0.5), "rng"),
        (lambda: sample(exponential, 5_000_000, rate=-1), "rate"),
        (lambda: sample(0.3, 5), "sampler"),
        (lambda: sample(lambda rng: None, 5), "returned None"),
        (lambda: sample(poisson_process, 50, 3, 8, rng=1), "differ in length"),
        (lambda: ScriptedSource([1.0]), "uniforms"),
    ],
)
def test_bad_input_is_named(call, named):
    with pytest.raises(ValueError, match=named):
        call()


def test_a_script_that_runs_out_says_so():
    with pytest.raises(IndexError, match="all 1 scripted"):
        sample(exponential, 2, rate=1, rng=ScriptedSource([0.5]))


def test_the_plain_loop_needs_the_output_and_a_constant():
    tracemalloc.start()
    draws = sample(lambda rng: rng.random(), 200_000, rng=1, compiled=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < draws.nbytes + 400_000


def run_python(code):
    return subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.strip()


def test_a_small_sample_loads_nothing_heavy():
    code = (
        "import sys, variates as v; v.sample(v.exponential, 20_000, rate=2);"
        "print([m for m in ('numba', 'scipy', 'matplotlib') if m in sys.modules])"
    )
    assert run_python(code) == "[]"


def test_without_numba_the_values_are_the_same():
    code = (
        "import sys; sys.modules['numba'] = None; import variates as v;"
        "print(v.sample(v.exponential, 1000, rate=2, rng=1, compiled=True)[-1])"
    )
    assert float(run_python(code)) == sample(exponential, 1000, rate=2, rng=1)[-1]
