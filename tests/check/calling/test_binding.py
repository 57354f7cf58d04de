"""An answer gets each value in the parameter that is meant, however it is declared."""

import functools
import inspect
import math

import pytest
from scipy import stats

from tests.check.support import failure_of
from variates import check
from variates.check.topics import fits, generators, integrals, normals, queues
from variates_answers import hw01, hw02, hw04, hw05, hw06, hw07, hw08, hw09


def weibull_law(shape, scale):
    return stats.weibull_min(shape, scale=scale)


def weibull(rng, shape, scale):
    return scale * (-math.log(rng.random())) ** (1 / shape)


def with_a_gap(rng, low=0.0, scale=1.0, shape=1.0):
    return low + weibull(rng, shape, scale)


def passing_all(function):
    return lambda *arguments, **keywords: function(*arguments, **keywords)


def wrapped(wrapper, function):
    return functools.wraps(function)(wrapper)


class Sampler:
    def __call__(self, rng, low=0.0, *, scale, shape):
        return low + weibull(rng, shape, scale)


class Decorator:
    def __init__(self, function):
        self.function = function

    def __call__(self, *arguments, **keywords):
        return self.function(*arguments, **keywords)


def renamed(source, k, s):
    return weibull(source, k, s)


FORMS = {
    "keyword-only": lambda rng, *, scale, shape: weibull(rng, shape, scale),
    "another parameter first": with_a_gap,
    "another order": lambda rng, scale, shape: weibull(rng, shape, scale),
    "rng last": lambda scale, shape, rng: weibull(rng, shape, scale),
    "rng keyword-only": lambda *, scale, shape, rng: weibull(rng, shape, scale),
    "rng renamed": lambda source, scale, shape: weibull(source, shape, scale),
    "other names": renamed,
    "other names, keyword-only": lambda rng, *, k, s=1: weibull(rng, k, s),
    "one other name": lambda rng, k, low=0.0, scale=1.0: low + weibull(rng, k, scale),
    "one other name, keyword-only": lambda rng, scale, *, k: weibull(rng, k, scale),
    "our name for another value": lambda rng, k, shape: weibull(rng, k, shape),
    "our names unused": lambda rng, k, s, shape=None, scale=None: weibull(rng, k, s),
    "positional-only": lambda rng, scale, shape, /: weibull(rng, shape, scale),
    "positional-only, with a gap": lambda r, a=0, scale=1, shape=1, /: a + weibull(r, shape, scale),
    "positional-only, and **kwargs": lambda r, a=0, scale=1, shape=1, /, **_: weibull(
        r, shape, scale
    ),
    "*args": lambda *arguments: weibull(*arguments),
    "*args and a keyword": lambda rng, *rest, scale=1: weibull(rng, *rest, scale),
    "**kwargs": lambda rng, **given: weibull(rng, given["shape"], given["scale"]),
    "**kwargs and a name": lambda rng, scale, **given: weibull(rng, given["shape"], scale),
    "*args and **kwargs": lambda *given, **unused: weibull(given[0], given[1], given[2]),
    "partial": functools.partial(with_a_gap, low=0.0),
    "partial, by position": functools.partial(lambda low, *rest: low + renamed(*rest), 0.0),
    "callable object": Sampler(),
    "bound method": Sampler().__call__,
    "wraps": wrapped(passing_all(with_a_gap), with_a_gap),
    "wraps, *args": wrapped(lambda *given: with_a_gap(*given), with_a_gap),
    "wraps, **kwargs": wrapped(lambda rng, **given: weibull(rng, **given), weibull),
    "wraps, its own names": wrapped(lambda rng, scale, shape: weibull(rng, shape, scale), weibull),
    "no wraps": passing_all(passing_all(with_a_gap)),
    "no wraps, other names": passing_all(renamed),
    "no wraps, a class": Decorator(with_a_gap),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_right_answer_passes(form):
    check.inversion(FORMS[form], weibull_law, cases=[(1.5, 4)])


def test_a_call_by_name_does_not_excuse_a_swap():
    def swapped(rng, *, shape, scale):
        return weibull(rng, scale, shape)

    failure = failure_of(check.law, swapped, weibull_law, shape=1.5, scale=4)
    assert failure.diagnosis == "swapped-parameters"


def test_an_answer_that_cannot_take_the_values_is_told_so():
    failure = failure_of(check.law, lambda rng, shape: 1.0, weibull_law, shape=1.5, scale=4)
    assert failure.diagnosis == "exception" and "3 were given" in failure.message


def test_a_tuple_takes_its_names_from_any_kind_of_function():
    for law in (lambda *, shape, scale: weibull_law(shape, scale), passing_all(weibull_law)):
        check.law(lambda rng, *, shape, scale: weibull(rng, shape, scale), law, cases=[(1.5, 4)])
    check.law(with_a_gap, functools.partial(weibull_law, shape=1), cases=[4])


def test_the_functions_of_a_problem_are_called_by_name_too():
    def law(low=0, *, scale, shape):
        return weibull_law(shape, scale)

    check.sampler(weibull, law, shape=0.5, scale=4, at_most=lambda scale, shape: scale)
    failure = failure_of(
        check.sampler, weibull, law, shape=0.5, scale=4, at_most=lambda scale, shape: shape
    )
    assert failure.diagnosis == "too-costly"


def test_a_kept_value_is_tested_between_calls_by_name():
    spare = []

    def stale(rng, *, scale):
        if not spare:
            spare.extend(weibull(rng, 1, scale) for _ in range(2))
        return spare.pop()

    failure = failure_of(
        check.law, stale, lambda scale: weibull_law(1, scale), cases=[1, 5], draws=2000
    )
    assert failure.diagnosis == "stale-value"


def keywords_only(function):
    """`function`, taking its parameters by name alone, backwards, behind an option."""
    names = list(inspect.signature(function).parameters)
    rng = "rng, " * ("rng" in names)
    own = ", ".join(name for name in reversed(names) if name != "rng")
    call = ", ".join(f"{name}={name}" for name in names)
    source = f"lambda {rng}option=None, *, {own}: function({call}) if option is None else None"
    return eval(source, {"function": function})


def exponential(rate):
    return stats.expon(scale=1 / rate)


def semicircle(radius):
    return stats.semicircular(scale=radius)


SQUARE = {"f": check.named("x^2", lambda x: x**2), "a": 1, "b": 4, "n": 100}
MORNING = {
    "arrival_rate": 0.3,
    "service_a": queues.uniform(1, 5),
    "service_b": queues.uniform(1, 3),
}
STUDY = {**MORNING, "customers": 4, "runs": 5, "level": 0.95}
COIN = {"arrival_rate": 1e12, "service_a": queues.either(2, 9), "service_b": queues.either(2, 7)}
EVERY_CHECK = {
    "any_law": (hw08.fitted_service, [fits.service], {"mean": 4, "cv": 2, "draws": 500}),
    "arrival_window": (hw05.arrival_times, [], {"rate": 2, "horizon": 3}),
    "by_inversion": (hw04.waiting_time, [exponential], {"rate": 2}),
    "by_rejection": (hw06.semicircle, [semicircle], {"radius": 2}),
    "common_numbers": (hw09.compare_designs, [("service_a", "service_b")], STUDY),
    "estimate": (hw02.integrate, [integrals.on_interval], {**SQUARE, "calls": 100}),
    "exact": (hw01.lcg_states, [generators.states], {"cases": [(27, 17, 43, 100, 4)]}),
    "interval_centre": (hw09.compare_designs, [queues.difference], {**STUDY, "calls": 100}),
    "inversion": (hw04.waiting_time, [exponential], {"rate": 2}),
    "joint_law": (hw07.correlated_pair, [normals.correlated], {"rho": 0.5, "draws": 500}),
    "law": (hw04.waiting_time, [exponential], {"cases": [2, 5]}),
    "margins": (hw07.normal_pair, [normals.independent], {"mean": 1, "sd": 2, "draws": 500}),
    "method": (hw04.waiting_time, [], {"rate": 2}),
    "monte_carlo": (hw02.integrate, [(50, 400)], SQUARE),
    "poisson_process": (hw05.arrival_times, [], {"rate": 2, "horizon": 3, "runs": 200}),
    "reaches_infinity": (hw02.integrate_to_infinity, [], {"n": 20}),
    "rejection": (hw06.semicircle, [semicircle], {"radius": 2, "draws": 500}),
    "replications": (hw09.replicate, [], {"cases": [(10, 0.95)]}),
    "sampler": (hw04.waiting_time, [exponential], {"rate": 2}),
    "standard_error": (hw02.integrate, [integrals.on_interval], {**SQUARE, "calls": 100}),
    "support": (hw04.waiting_time, [exponential], {"rate": 2}),
    "two_valued_interval": (hw09.compare_designs, [], {**STUDY, **COIN, "customers": 2}),
}


@pytest.mark.parametrize(
    "name", [name for name in check.__all__ if hasattr(getattr(check, name), "__wrapped__")]
)
def test_every_check_calls_by_name(name):
    function, target, options = EVERY_CHECK[name]
    getattr(check, name)(keywords_only(function), *target, **options)


def test_the_mistakes_of_a_topic_take_parameters_in_any_order():
    def backwards(rng, arrival_rate, service_a, service_b, customers, runs, level):
        return hw09.compare_designs(rng, arrival_rate, service_b, service_a, customers, runs, level)

    options = {**dict(reversed(STUDY.items())), "mistakes": queues.DIFFERENCE_MISTAKES}
    failure = failure_of(check.interval_centre, backwards, queues.difference, **options)
    assert failure.diagnosis == "designs-swapped"


def test_no_mistake_of_a_topic_relies_on_the_order():
    lists = [
        value
        for topic in check.topics.__all__
        for name, value in vars(getattr(check.topics, topic)).items()
        if name.endswith("_MISTAKES")
    ]
    assert len(lists) > 20
    for mistakes in lists:
        laws = [mistake.law for mistake in mistakes if callable(mistake.law)]
        names = {str(tuple(inspect.signature(law).parameters)) for law in laws}
        assert len(names) <= 1, names
        assert not any("*" in str(inspect.signature(law)) for law in laws)
