"""Lecture 09: distributions fitted to a mean and a variance, and goodness-of-fit tests.

Start with `fit_continuous` for times, or `fit_discrete` for counts. Each returns a `Fit`, which
has `draw`, `mean`, `variance`, `cv`, `moment`, `cdf`, `sf` and `quantile`. A continuous fit
also has `pdf`, and a discrete fit has `pmf`.
"""

from variates.fits.adequacy import chi_square_test, ks_test_by_refitting
from variates.fits.continuous import (
    fit_continuous,
    fit_coxian,
    fit_hyperexponential,
    fit_mixed_erlang,
)
from variates.fits.counts import MixedBinomial, MixedGeometric, MixedNegativeBinomial, Poisson
from variates.fits.discrete import fit_discrete
from variates.fits.law import Fit
from variates.fits.phases import Constant, Coxian, Hyperexponential, MixedErlang

__all__ = [
    "Constant",
    "Coxian",
    "Fit",
    "Hyperexponential",
    "MixedBinomial",
    "MixedErlang",
    "MixedGeometric",
    "MixedNegativeBinomial",
    "Poisson",
    "chi_square_test",
    "fit_coxian",
    "fit_continuous",
    "fit_discrete",
    "fit_hyperexponential",
    "fit_mixed_erlang",
    "ks_test_by_refitting",
]
