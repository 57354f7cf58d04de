from functools import partial

import numpy as np
import pytest

from variates import exponential, fit_mixed_erlang, sample
from variates.prefetch import sample_prefetched


@pytest.mark.parametrize("size", [0, 1, 256, 1000, 5000])
@pytest.mark.parametrize(
    "sampler",
    [partial(exponential, rate=2), fit_mixed_erlang(4, 0.55).draw, lambda rng: rng.gamma(2)],
)
def test_draws_and_generator_are_those_of_sample(sampler, size):
    fast, plain = np.random.default_rng(1), np.random.default_rng(1)
    assert np.array_equal(sample_prefetched(sampler, size, fast), sample(sampler, size, rng=plain))
    assert fast.random() == plain.random()
