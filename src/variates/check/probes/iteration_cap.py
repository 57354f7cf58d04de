"""Detecting a rejection loop that returns after a fixed number of rejections.

A long run of rejections is too rare to wait for, so the probe supplies uniforms that cause one.
"""

import itertools
import math

import numpy as np

from variates.check.calling.answer import Answer, Attempt
from variates.check.failure import CheckFailed

# A loop may give up after a run of rejections whose probability is below this.
NEGLIGIBLE = 1e-9
# Short enough that a recursive answer stays within Python's recursion limit.
LONGEST_RUN = 200
TRIES = 100


def likely_run(rejected_share: float) -> int:
    """The number of rejections in a row after which a loop must still go on."""
    return min(LONGEST_RUN, int(math.log(NEGLIGIBLE) / math.log(min(rejected_share, 0.999))))


def gave_up(label: str, rejections: int) -> CheckFailed:
    return CheckFailed(
        "loop-cut-short",
        "The loop gives up too soon",
        f"{label} returns a value after {rejections} rejections in a row, though nothing was "
        "accepted. Keep trying until a proposal is accepted.",
    )


def require_no_iteration_cap(answer: Answer) -> None:
    """Fail a loop that gives up too soon. Works for trials of up to four uniforms.

    A group of uniforms is a rejected trial if inserting it into a script does not change the
    result.
    """
    generator = np.random.default_rng(0)
    with answer.attempts() as attempt:
        scripts = generator.random((20, 12)).tolist()
        ended = [(outcome[1], script) for script in scripts if (outcome := attempt(script))]
        if not ended:
            return
        taken, script = min(ended)
        for length, place in itertools.product((2, 3, 4, 1), (0, 1)):
            before, after = script[:place], script[place:taken]
            trials = generator.random((TRIES, length)).tolist()
            rejected = _rejected(attempt, before, trials, after)
            if rejected:
                run = likely_run(len(rejected) / TRIES)
                outcome = attempt(before + rejected[0] * run + after)
                if outcome and outcome[1] < length * run:
                    raise gave_up(answer.label, (outcome[1] - place) // length)
                return


def _rejected(
    attempt: Attempt, before: list[float], trials: list[list[float]], after: list[float]
) -> list[list[float]]:
    plain = attempt(before + after)
    if plain is None:
        return []

    def leaves_the_result(uniforms: list[float]) -> bool:
        return attempt(before + uniforms + after) == (plain[0], plain[1] + len(uniforms))

    return [trial for trial in trials if leaves_the_result(trial) and leaves_the_result(trial * 2)]
