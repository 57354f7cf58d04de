"""Other generators and ready-made samplers are seen, under any name."""

import math
import random
import secrets
import statistics

import numpy as np
import pytest
import scipy.special
from scipy import stats
from scipy.special import erfinv as aliased

import variates
from tests.check.support import failure_of, normal
from variates import check

OWN = np.random.default_rng(1)
FROZEN = stats.norm()


def imports_inside(rng):
    from scipy.special import ndtri

    return ndtri(rng.random())


def default_argument(rng, quantile=scipy.special.ndtri):
    return quantile(rng.random())


def closed_over(quantile):
    return lambda rng: quantile(rng.random())


@pytest.mark.parametrize(
    ("answer", "diagnosis"),
    [
        (lambda rng: normal(rng) * random.choice([-1, 1]), "ignores-rng"),
        (lambda rng: normal(rng) * np.random.choice([-1, 1]), "ignores-rng"),  # noqa: NPY002
        (lambda rng: normal(rng) * secrets.choice([-1, 1]), "ignores-rng"),
        (lambda rng: normal(rng) + 0 * OWN.random(), "ignores-rng"),
        (lambda rng: normal(random.Random(rng.random())), "ignores-rng"),
        (lambda rng: np.random.default_rng(int(1e9 * rng.random())).normal(), "ignores-rng"),
        (lambda rng: np.random.RandomState(int(1e9 * rng.random())).normal(), "ignores-rng"),
        (lambda rng: normal(rng) if rng.random() < 0.99 else OWN.normal(), "ignores-rng"),
        (lambda rng: stats.norm.rvs(), "ready-made"),
        (lambda rng: FROZEN.isf(rng.random()), "ready-made"),
        (lambda rng: stats.norm._ppf(rng.random()), "ready-made"),
        (lambda rng: stats.Normal().icdf(rng.random()), "ready-made"),
        (lambda rng: statistics.NormalDist().inv_cdf(rng.random()), "ready-made"),
        (lambda rng: scipy.special.ndtri(rng.random()), "ready-made"),
        (lambda rng: 2**0.5 * aliased(2 * rng.random() - 1), "ready-made"),
        (imports_inside, "ready-made"),
        (default_argument, "ready-made"),
        (closed_over(scipy.special.ndtri), "ready-made"),
        (lambda rng: -variates.normal_by_polar(rng, 3, 2) / 2 + 1.5, "ready-made"),
        (lambda rng: variates.sample(variates.normal_by_polar, 1, rng=rng)[0], "ready-made"),
    ],
)
def test_borrowed_work_is_seen_under_any_name(answer, diagnosis):
    assert failure_of(check.method, answer, FROZEN).diagnosis == diagnosis
    assert all(isinstance(each, np.ufunc) for each in (aliased, scipy.special.ndtri))
    assert isinstance(default_argument.__defaults__[0], np.ufunc)


def test_innocent_names_and_building_blocks_are_allowed(capsys):
    def ppf(u):
        return math.cos(math.tau * u)

    def rvs(rng):
        import wave  # noqa: F401

        assert stats.norm.pdf(0) > stats.norm.sf(1)
        return math.sqrt(2 * variates.exponential(rng, 1.0)) * ppf(rng.random())

    check.method(rvs, FROZEN)
    assert "in order" in capsys.readouterr().out
    assert failure_of(check.method, rvs, FROZEN, forbid=["exponential"]).diagnosis == "ready-made"
