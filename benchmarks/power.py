"""Compare the power of the checks with a test of the mean, a KS test and a fixed seed.

python -m benchmarks.power [--seeds 5] [--draws 300000]
"""

import contextlib
import functools
import io
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from unittest import mock

import click
from scipy import stats

from benchmarks.peers import differs_on_a_fixed_seed, ks_p, mean_p
from tools import marking
from variates import Source, check
from variates.check.aliases import Floats
from variates.check.calling.answer import Answer, Function
from variates.check.calling.results import as_numbers
from variates.check.calling.rng import Stream
from variates.check.checks.cases import answers
from variates.check.checks.distribution import DRAWS
from variates.check.probes.sample_size import affordable_draws
from variates.check.targets.distributions import as_law
from variates_teach.course.specimens import Specimen

SIZES = [step * 10.0**-power for power in range(1, 13) for step in (5, 2, 1)][1:]
PEERS = {"mean, 5%": (mean_p, 0.05), "KS, 5%": (ks_p, 0.05), "KS, 1e-8": (ks_p, 1e-8)}
COLUMNS = ["the checks", *PEERS, "fixed seed"]
SPECIMEN_DRAWS = 20_000


def exponential(rng: Source, error: float) -> float:
    return -math.log(rng.random()) / (1 + error)


def geometric(rng: Source, error: float) -> int:
    return math.ceil(math.log(rng.random()) / math.log(1 - 0.3 * (1 + error)))


def clipped(rng: Source, error: float) -> float:
    return -math.log(max(rng.random(), error))


def beta(rng: Source, error: float) -> float:
    while True:
        y = rng.random()
        if 16 / 9 * (1 - error) * rng.random() <= 12 * y * y * (1 - y):
            return y


def wasteful_beta(rng: Source, error: float) -> float:
    return beta(rng, -error)


def normal_by_rejection(rng: Source, error: float) -> float:
    while True:
        y = -math.log(rng.random())
        if (1 - error) * rng.random() <= math.exp(-((y - 1) ** 2) / 2):
            return y if rng.random() < 0.5 else -y


def box_muller(rng: Source, error: float) -> float:
    return (1 + error) * math.sqrt(-2 * math.log(rng.random())) * math.cos(math.tau * rng.random())


_last = [0.0]


def autoregressive(rng: Source, error: float) -> float:
    _last[0] = error * _last[0] + math.sqrt(1 - error**2) * box_muller(rng, 0)
    return _last[0]


def sum_of_uniforms(rng: Any, error: float) -> float:
    k = int(error)
    return (
        float(sum(rng.random(k).tolist()) - k / 2) / math.sqrt(k / 12) if k else box_muller(rng, 0)
    )


@dataclass(frozen=True)
class Fault:
    """A sampler with an adjustable error. It is correct when the error is 0.

    `sizes` are the errors to try, with the easiest to detect first.
    """

    name: str
    sampler: Callable[[Any, float], float]
    law: Any
    sizes: Sequence[float] = tuple(SIZES)
    at_most: float | None = None


FAULTS = [
    Fault("one uniform: exponential rate off by", exponential, stats.expon()),
    Fault("one uniform: geometric p off by", geometric, stats.geom(0.3)),
    Fault("one uniform: tail clipped at probability", clipped, stats.expon()),
    Fault("two-uniform trials: constant too small by", beta, stats.beta(3, 2)),
    Fault(
        "two-uniform trials: constant too large by", wasteful_beta, stats.beta(3, 2), at_most=32 / 9
    ),
    Fault("other loops: constant too small by", normal_by_rejection, stats.norm()),
    Fault("Box-Muller: sd off by", box_muller, stats.norm()),
    Fault("successive draws correlated by", autoregressive, stats.norm()),
    Fault(
        "sum of k uniforms as a normal: largest k",
        sum_of_uniforms,
        stats.norm(),
        (3, 6, 12, 16, 24),
    ),
]


def fails(run: Callable[..., None], *arguments: Any, **options: Any) -> bool:
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            run(*arguments, **options)
    except check.CheckFailed:
        return True
    return False


def draw(answer: Answer, seed: int, draws: int) -> Floats:
    return as_numbers(answer.label, answer.draws(Stream(seed), draws))


def smallest_detected(fault: Fault, seeds: int, draws: int) -> list[str]:
    """For each way of testing, the smallest error that every seed detects.

    The search stops at the first size that some seed misses.
    """
    law = as_law(fault.law, {})

    @functools.cache
    def sample(error: float, seed: int, size: int = draws) -> Floats:
        return draw(Answer(fault.sampler, {"error": error}), seed, size)

    def detects(column: str, error: float, seed: int) -> bool:
        if column in PEERS:
            test, level = PEERS[column]
            return test(sample(error, seed), law) <= level
        if column == "fixed seed":
            return differs_on_a_fixed_seed(sample(error, seed, 10), sample(0, seed, 10))
        if fault.at_most:
            return fails(check.by_rejection, fault.sampler, law, error=error, at_most=fault.at_most)
        return fails(check.law, fault.sampler, law, error=error, draws=draws, seed=seed)

    row = []
    for column in COLUMNS:
        found = "none"
        for error in fault.sizes:
            if not all(detects(column, error, seed) for seed in range(seeds)):
                break
            found = f"{error:g}"
        row.append(found)
    return row


def hidden_law_cases(homework: str, specimen: Specimen) -> tuple[list[Answer], Any]:
    """The specimen at each case of its hidden distribution check, and the target distribution."""
    namespace = marking.namespace_with(homework, {specimen.function: specimen.source})
    with mock.patch.object(check, "law") as spy:
        exec(marking.cells(homework)[f"{specimen.function}_law"].source, namespace)
    function: Function = spy.call_args.args[0]
    law = spy.call_args.args[1]
    return answers(function, spy.call_args.kwargs.get("cases"), {}, named_by=law), law


def columns_that_fail(homework: str, specimen: Specimen, canonical: Specimen) -> Iterator[str]:
    if any(
        cell.points for cell, _ in marking.failures(homework, specimen.function, specimen.source)
    ):
        yield "the checks"
    found, law = hidden_law_cases(homework, specimen)
    try:
        samples = [draw(answer, 0, affordable_draws(answer, SPECIMEN_DRAWS)) for answer in found]
    except check.CheckFailed:
        # Any way of testing notices an exception or an endless loop.
        yield from COLUMNS[1:]
        return
    laws = [as_law(law, answer.parameters) for answer in found]
    for column, (test, level) in PEERS.items():
        if min(map(test, samples, laws)) <= level / len(found):
            yield column
    expected = [draw(answer, 0, 10) for answer in hidden_law_cases(homework, canonical)[0]]
    if any(map(differs_on_a_fixed_seed, samples, expected)):
        yield "fixed seed"


def specimen_rows(homeworks: Sequence[str]) -> list[list[str]]:
    totals: Counter[bool] = Counter()
    failed: Counter[tuple[bool, str]] = Counter()
    for homework in homeworks:
        every = marking.specimens(homework)
        canonical = {each.function: each for each in every if each.name == "canonical"}
        for specimen in every[len(canonical) :]:
            totals[specimen.right] += 1
            columns = columns_that_fail(homework, specimen, canonical[specimen.function])
            failed.update((specimen.right, column) for column in columns)
    return [
        [f"right ones failed, of {totals[True]}", *(str(failed[True, c]) for c in COLUMNS)],
        [
            f"wrong ones passed, of {totals[False]}",
            *(str(totals[False] - failed[False, c]) for c in COLUMNS),
        ],
    ]


def show(row: Sequence[str]) -> None:
    click.echo(f"| {' | '.join(row)} |")


@click.command(help=__doc__)
@click.option("--seeds", type=click.IntRange(1), default=5)
@click.option("--draws", type=click.IntRange(1000), default=DRAWS)
def main(seeds: int, draws: int) -> None:
    rule = "|---|" + "--:|" * len(COLUMNS)
    show(["smallest fault detected", *COLUMNS])
    click.echo(rule)
    for fault in FAULTS:
        show([fault.name, *smallest_detected(fault, seeds, draws)])
    click.echo()
    show(["specimens of hw03, hw04 and hw06", *COLUMNS])
    click.echo(rule)
    for row in specimen_rows(["hw03", "hw04", "hw06"]):
        show(row)


if __name__ == "__main__":
    main()
