"""Detecting a constant or a scaled uniform, which could pass a check of support or method."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from variates.check.calling.answer import Answer
from variates.check.calling.profiler import is_straight
from variates.check.calling.rng import Stream
from variates.check.failure import CheckFailed
from variates.check.targets.distributions import Law

DRAWS = 64
# A target counts as nearly constant if one value has more than this probability.
CLEARLY = 0.5


def require_nontrivial(
    found: Sequence[Answer],
    law_of: Callable[[int], Law] | None,
    shape: tuple[int, ...] | None = (),
) -> None:
    """Fail a constant, or a shifted and scaled uniform, unless the target is one in every case."""
    samples = [_sample(answer, shape) for answer in found]
    laws = (law_of(index) for index in range(len(found))) if law_of else None
    if all(len(np.unique(values)) <= math.prod(shape or ()) for values, _ in samples):
        if laws is None or not all(_nearly_constant(law) for law in laws):
            raise _trivial(f"{found[0].name} gave the same result {DRAWS} times in a row.")
    elif laws and all(straight for _, straight in samples) and not all(map(_uniform, laws)):
        raise _trivial(f"{found[0].name} only shifts and stretches one uniform.")


def _sample(answer: Answer, shape: tuple[int, ...] | None) -> tuple[Any, bool]:
    """A small sample, and whether each value is the same linear function of one uniform."""
    source = Stream(0)
    if shape is None:
        return np.concatenate(answer.sequences(source, DRAWS)), False
    values = answer.numbers(source, DRAWS, shape)
    one_each = shape == () and source.count == DRAWS
    return values, one_each and is_straight(Stream(0).random(DRAWS), values)


def _nearly_constant(law: Law) -> bool:
    median = law.landmarks[2]
    return bool(law.cdf(median) - law.below(median) > CLEARLY)


def _uniform(law: Law) -> bool:
    levels = np.linspace(0.05, 0.95, 10)
    return bool(np.corrcoef(levels, law.quantile(levels))[0, 1] > 1 - 1e-9)


def _trivial(seen: str) -> CheckFailed:
    return CheckFailed(
        "trivial", "The function does not attempt the law", f"{seen} The target is another law."
    )
