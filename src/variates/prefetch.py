"""A faster plain loop for the library's own samplers, which ask a source only for `random()`."""

import functools
import itertools
import operator
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from variates.sampling import Call, fill_array, plain_draws, sample
from variates.sources import Source

BLOCK = 256


def sample_prefetched(sampler: Callable[[Source], Any], size: int, rng: Source) -> NDArray[Any]:
    """What `sample` gives. NumPy makes a block of uniforms in the time of a few single ones."""
    if isinstance(rng, np.random.Generator) and _is_ours(sampler):
        return fill_array(Call(sampler, (), {}), rng, size, None, _prefetched_draws)
    return sample(sampler, size, rng=rng)


def _prefetched_draws(call: Call, rng: np.random.Generator, count: int) -> list[Any]:
    before_block, block = rng.bit_generator.state, iter([0.0] * BLOCK)

    def blocks() -> Iterator[Iterator[float]]:
        nonlocal before_block, block
        while True:
            before_block, block = rng.bit_generator.state, iter(rng.random(BLOCK).tolist())
            yield block

    source: Any = SimpleNamespace(random=itertools.chain.from_iterable(blocks()).__next__)
    try:
        return plain_draws(call, source, count)
    finally:
        # Give back the uniforms that were not used.
        rng.bit_generator.state = before_block
        rng.random(BLOCK - operator.length_hint(block))


def _is_ours(sampler: Any) -> bool:
    if isinstance(sampler, functools.partial):
        given = (*sampler.args, *sampler.keywords.values())
        return _is_ours(sampler.func) and not any(map(callable, given))
    return str(getattr(sampler, "__module__", "")).startswith("variates.")
