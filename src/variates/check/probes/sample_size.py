"""How many draws to take from an answer, so that a slow one cannot stall a check."""

from variates.check.calling.answer import Answer
from variates.check.calling.profiler import WATCHED, observe
from variates.check.calling.rng import Stream
from variates.check.failure import CheckFailed

# An answer that takes more uniforms a draw than this is tested on fewer draws.
UNIFORMS_PER_DRAW = 30
FEWEST_DRAWS = 2000
MOST_PER_DRAW = 10_000


def is_slow(answer: Answer) -> bool:
    """Whether the answer draws through scipy.stats or makes a new generator. Both are very slow."""
    observation = observe(answer, calls=1)
    ready_made = observation.samplers + observation.quantiles
    return observation.new_generator or any("scipy.stats" in used for used in ready_made)


def affordable_draws(answer: Answer, draws: int) -> int:
    """`draws`, or fewer for a costly answer. Counts of uniforms decide, so it is repeatable."""
    source = Stream(answer.seed(salt=1))
    answer.draws(source, WATCHED)
    cost = source.count / WATCHED
    if cost > MOST_PER_DRAW:
        raise CheckFailed(
            "too-costly",
            "The function takes too many uniforms",
            f"{answer.label} takes about {cost:,.0f} uniforms a draw, too many to be checked.",
        )
    if is_slow(answer):
        return min(draws, FEWEST_DRAWS)
    fewest = min(FEWEST_DRAWS, int(200 * MOST_PER_DRAW / max(cost, 1)))
    return min(draws, max(fewest, int(draws * UNIFORMS_PER_DRAW / max(cost, 1))))
