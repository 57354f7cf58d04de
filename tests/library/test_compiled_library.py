"""A sampler of each kind in the library compiles, and gives the plain loop's values."""

import functools
import inspect
import math

import numpy as np
import pytest

import variates as v
from tests.library.compiled import THOROUGH, assert_same_either_way
from variates.compiling.program import Program
from variates.inversion import road_accident_cdf, road_accident_density, road_accident_quantile

PROBS = [0.1, 0, 0.4, 0.5]
FAST = functools.partial(v.exponential, rate=2.0)

CASES = {
    "lists": (v.discrete_by_search, (1, 2, 3, 4), PROBS),
    "alias table": (v.index_by_alias, v.AliasTable(PROBS)),
    "guide table": (v.index_by_guide, v.GuideTable(PROBS)),
    "nested table": (v.discrete_rejection_with_trials, v.RejectionTable(PROBS)),
    "density": (v.box_rejection, road_accident_density, 4, 10, 2 / 9),
    "proposal": (v.by_rejection, lambda x: math.exp(-3 * x), FAST, lambda x: math.exp(-2 * x), 1),
    "cdf": (v.numerical_inversion, road_accident_cdf),
    "mixture": (v.mixture_of_two, 0.3, FAST, v.road_accident),
    "built-in function": (v.by_inversion, math.sqrt),
    "large mean": (v.poisson_by_search, 1000),
    "pair": (v.normal_pair_by_polar,),
    "fit": (v.fit_mixed_erlang(4, 0.55).draw,),
    "data": (v.InterpolatedEmpirical([3, 5, 7, 18]).draw,),
}


@pytest.mark.parametrize("kind", CASES)
def test_compiles(kind, caplog):
    assert_same_either_way(caplog, *CASES[kind])


LINES = v.approximate_cdf(road_accident_cdf, 4, 10, 7)
# A value for each parameter that has no default, by its name.
VALUES = {
    **{"p": 0.3, "alpha": 0.3, "tolerance": 0.01, "lam": 50, "rate": 2, "shape": 0.7, "a": 0.5},
    **{"n": 20, "stages": 3, "df": 5, "df1": 3, "df2": 4, "b": 2, "low": 4, "high": 10, "c": 1},
    **{"probs": PROBS, "values": range(4), "rates": [1, 2, 0.5, 4], "slots": np.arange(5)},
    **{"first": FAST, "second": v.road_accident, "term": FAST, "propose": v.road_accident},
    **{"density": road_accident_density, "proposal_density": road_accident_density},
    **{"cdf": road_accident_cdf, "quantile": road_accident_quantile, "height": 1, "law": LINES},
}
TABLES = {
    "index_by_alias": v.AliasTable,
    "index_by_guide": v.GuideTable,
    "index_by_bisection": v.CumulativeTable,
}
FITS = [
    *(v.fit_continuous(4, cv) for cv in (0, 0.2, 0.55, 2)),
    v.Coxian(1, 0.5, 2),
    *(v.MixedBinomial(5, 0.5, 0.3), v.Poisson(3), v.MixedNegativeBinomial(2, 0.5, 1.5)),
    *(v.MixedGeometric(0.5, 1, 3), v.Empirical([1, 2, 5])),
]


def every_sampler():
    for name in v.__all__:
        function = getattr(v, name)
        if not inspect.isfunction(function) or name in ("mixture", "poisson_process"):
            continue
        first, *others = inspect.signature(function).parameters.values()
        values = VALUES | {"table": TABLES.get(name, v.RejectionTable)(PROBS)}
        needed = [p.name for p in others if p.default is p.empty]
        if first.name == "rng" and function.__module__ != "variates.integration":
            yield pytest.param(function, [values[p] for p in needed], id=name)
    for fit in FITS:
        yield pytest.param(fit.draw, [], id=type(fit).__name__)


@pytest.mark.parametrize(("sampler", "arguments"), list(every_sampler()))
def test_every_sampler_keeps_to_what_compiles(sampler, arguments, caplog):
    assert Program(sampler, tuple(arguments), {}).functions
    if THOROUGH:
        assert_same_either_way(caplog, sampler, *arguments)
