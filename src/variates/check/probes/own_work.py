"""Whether an answer takes all its randomness from `rng`, and calls no ready-made sampler."""

from collections.abc import Collection, Sequence

from variates.check.calling.answer import Answer
from variates.check.calling.profiler import observe
from variates.check.calling.rng import MOST_UNIFORMS
from variates.check.failure import CheckFailed


def require_own_work(
    answers: Sequence[Answer],
    forbid: Collection[str] = (),
    quantiles: bool = False,
    limit: int = MOST_UNIFORMS,
) -> None:
    """Fail an answer that takes its randomness or its result from elsewhere.

    `forbid` adds functions ("quad") or modules ("scipy.integrate") of SciPy or `variates` that it
    may not call. `quantiles` allows quantile functions, which a confidence interval needs.
    """
    seen = [observe(answer, limit) for answer in answers]
    name = answers[0].name
    for observation in seen:
        used = observation.samplers + ([] if quantiles else observation.quantiles)
        used += [
            called
            for called in observation.called
            if any(f".{word}." in f".{called}." for word in forbid)
        ]
        if used:
            raise _ready_made(name, used[0])
    if answers[0].takes_rng:
        if any(observation.other_generator for observation in seen):
            raise _ignores_rng(f"{name} draws from a generator other than its argument rng.")
        if not any(observation.uniforms for observation in seen):
            raise _ignores_rng(f"{name} never asks rng for a uniform.")
    if all(observation.delegate for observation in seen):
        raise _ready_made(name, f"{seen[0].delegate} of variates")


def _ignores_rng(seen: str) -> CheckFailed:
    return CheckFailed(
        "ignores-rng",
        "The randomness does not come from rng",
        f"{seen} Take every uniform from rng.random(), so that the caller's seed decides the run.",
    )


def _ready_made(name: str, used: str) -> CheckFailed:
    return CheckFailed(
        "ready-made",
        "A ready-made function does the work",
        f"{name} calls {used}. The question asks you to write that step yourself.",
    )
