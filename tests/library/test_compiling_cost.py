"""`sample` compiles when that saves time. The clocks here are made up, so nothing is timed."""

import itertools
import sys
import types

import pytest

from variates import bernoulli, exponential, poisson_by_search, sample, sampling
from variates.compiling import cost
from variates.compiling.program import Program

STEP = 1e-8


@pytest.fixture(autouse=True)
def new_process(monkeypatch):
    monkeypatch.setattr(cost, "seconds_per_step", lambda: STEP)
    monkeypatch.setattr(cost, "_functions", set())
    monkeypatch.setattr(cost, "_loops", set())


@pytest.fixture
def compiles(monkeypatch, caplog):
    """Whether `sample` compiles, if the two halves of the first draws take these times a draw."""

    def run(size, *seconds_per_draw, **options):
        first, second = (100 * seconds for seconds in seconds_per_draw)
        clock = itertools.accumulate([0, first, 0, second])
        monkeypatch.setattr(sampling, "time", types.SimpleNamespace(perf_counter=clock.__next__))
        caplog.set_level("INFO", "variates.sample")
        caplog.clear()
        sample(exponential, size, 2.0, rng=1, **options)
        return "ran compiled" in caplog.text

    return run


def test_the_switch_is_where_both_loops_take_the_same_time(compiles):
    seconds = cost.steps_to_compile(Program(exponential, (2.0,), {})) * STEP
    each = seconds / 1000
    assert not compiles(200 + 1000, each, each)
    assert compiles(200 + 1100, each, each)


def test_a_compiled_sampler_is_used_for_a_smaller_sample(compiles):
    assert not compiles(1200, 5e-5, 5e-5)
    assert compiles(1200, 5e-5, 5e-5, compiled=True)
    assert compiles(1200, 5e-5, 5e-5)
    assert not compiles(1200, 1e-6, 1e-6)


def test_one_pause_does_not_start_the_compiler(compiles):
    assert not compiles(1200, 1.0, 1e-6)
    assert not compiles(1200, 1e-6, 1.0)


def test_compiled_false_holds_however_slow_the_draws(compiles):
    assert not compiles(1200, 1.0, 1.0, compiled=False)


def test_the_cost_grows_with_the_sampler_and_falls_with_what_is_loaded(monkeypatch):
    short, long = Program(bernoulli, (0.5,), {}), Program(poisson_by_search, (4.0,), {})
    monkeypatch.delitem(sys.modules, "numba", raising=False)
    costs = [cost.steps_to_compile(long), cost.steps_to_compile(short)]
    monkeypatch.setitem(sys.modules, "numba", types.ModuleType("numba"))
    costs.append(cost.steps_to_compile(short))
    for program in (long, short):
        cost.note_compiled(program)
        costs.append(cost.steps_to_compile(short))
    assert all(more > less for more, less in itertools.pairwise(costs))
