"""`sample` beside NumPy's Generator (SciPy where NumPy lacks the law), in one run.

Each side makes the same number of draws; the least processor time of the alternating repeats
counts. Building a table is inside our time. Compiling is timed apart.
"""

import logging
import logging.handlers
import math
import time
from collections.abc import Callable
from functools import partial
from statistics import geometric_mean
from typing import Any, NamedTuple

import click
import numpy as np
from scipy import stats

import variates as v
from variates.inversion import road_accident_density

TEN = np.array([0.11, 0.12, 0.09, 0.08, 0.10, 0.08, 0.10, 0.09, 0.11, 0.12])
THOUSAND = np.arange(1, 1001) / 500_500
DATA = np.sqrt(np.arange(24.0))
ROAD = stats.rv_histogram(([1, 2], [4, 7, 10]), density=True)
LOG = logging.handlers.BufferingHandler(capacity=10**6)


class Case(NamedTuple):
    law: str
    sampler: Callable[..., Any]
    arguments: Callable[[], tuple[Any, ...]]
    peer: Callable[[np.random.Generator, int], Any]


def given(*arguments: Any) -> Callable[[], tuple[Any, ...]]:
    return lambda: arguments


def table(probs: Callable[[], Any]) -> Callable[[], tuple[Any, ...]]:
    return lambda: (v.AliasTable(probs()),)


def scipys(law: Any) -> Callable[[np.random.Generator, int], Any]:
    return lambda generator, size: law.rvs(size=size, random_state=generator)


def numpys(method: str, *arguments: Any, **keywords: Any) -> Callable[..., Any]:
    return lambda generator, size: getattr(generator, method)(*arguments, size=size, **keywords)


def lognormal(rng: v.Source, mu: float, sigma: float) -> float:
    return math.exp(v.normal_by_ziggurat(rng, mu, sigma))


def half_normal(rng: v.Source) -> float:
    return abs(v.normal_by_ziggurat(rng))


def hat_by_convolution(rng: v.Source) -> float:
    return rng.random() + rng.random() - 1


def beta_2_4_density(x: float) -> float:
    return 20 * x * (1 - x) * (1 - x) * (1 - x)


# The course's best algorithm for each law: these make up the geometric mean.
BEST = [
    Case("uniform(2, 5)", v.uniform, given(2, 5), numpys("uniform", 2, 5)),
    Case("integers 1 to 10", v.discrete_uniform, given(1, 10), numpys("integers", 1, 11)),
    Case("Bernoulli(0.3)", v.bernoulli, given(0.3), numpys("binomial", 1, 0.3)),
    Case("table of 10", v.index_by_alias, table(lambda: TEN), numpys("choice", 10, p=TEN)),
    Case(
        "table of 1,000",
        v.index_by_alias,
        table(lambda: THOUSAND),
        numpys("choice", 1000, p=THOUSAND),
    ),
    Case("empirical", v.Empirical(DATA).draw, given(), numpys("choice", DATA)),
    Case("geometric(0.1)", v.geometric_trials, given(0.1), numpys("geometric", 0.1)),
    Case("Poisson(4)", v.poisson_by_search, given(4.0), numpys("poisson", 4)),
    Case(
        "Poisson(1000)",
        v.index_by_alias,
        table(partial(stats.poisson.pmf, range(1500), 1000)),
        numpys("poisson", 1000),
    ),
    Case("binomial(5, 0.25)", v.binomial_by_search, given(5, 0.25), numpys("binomial", 5, 0.25)),
    Case(
        "binomial(5000, 0.3)",
        v.index_by_alias,
        table(partial(stats.binom.pmf, range(5001), 5000, 0.3)),
        numpys("binomial", 5000, 0.3),
    ),
    Case(
        "negative binomial(5, 0.4)",
        v.negative_binomial,
        given(5, 0.4),
        numpys("negative_binomial", 5, 0.4),
    ),
    Case("exponential(2)", v.exponential_by_ziggurat, given(2.0), numpys("exponential", 0.5)),
    Case("Weibull(2.5)", v.weibull, given(2.5, 1.0), numpys("weibull", 2.5)),
    Case("Laplace", v.laplace, given(0.0, 1.0), numpys("laplace")),
    Case("Erlang(3)", v.erlang_by_product, given(3, 2.0), numpys("gamma", 3, 0.5)),
    Case("gamma(1.5)", v.gamma_by_marsaglia_tsang, given(1.5, 1.0), numpys("gamma", 1.5)),
    Case("gamma(0.5)", v.gamma_by_marsaglia_tsang, given(0.5, 1.0), numpys("gamma", 0.5)),
    Case("beta(2, 4)", v.beta_2_4_by_rejection, given(), numpys("beta", 2, 4)),
    Case("beta(4, 3)", v.beta_4_3_by_rejection, given(), numpys("beta", 4, 3)),
    Case("beta(0.5, 0.5)", v.beta_by_gammas, given(0.5, 0.5), numpys("beta", 0.5, 0.5)),
    Case("hat", hat_by_convolution, given(), numpys("triangular", -1, 0, 1)),
    Case("normal(3, 2)", v.normal_by_ziggurat, given(3.0, 2.0), numpys("normal", 3, 2)),
    Case("half-normal", half_normal, given(), scipys(stats.halfnorm())),
    Case("lognormal", lognormal, given(0.0, 1.0), numpys("lognormal")),
    Case("chi-square(5)", v.chi_square_by_gamma, given(5.0), numpys("chisquare", 5)),
    Case("t(5)", v.student_t_by_gamma, given(5.0), numpys("standard_t", 5)),
    Case("F(5, 10)", v.f_by_gammas, given(5.0, 10.0), numpys("f", 5, 10)),
    Case("road accident", v.road_accident, given(), scipys(ROAD)),
]
# The lectures' first methods, for comparison.
OTHERS = [
    Case("hat", v.hat_by_rejection, given(), numpys("triangular", -1, 0, 1)),
    Case("half-normal", v.half_normal_by_rejection, given(), scipys(stats.halfnorm())),
    Case("exponential(2)", v.exponential, given(2.0), numpys("exponential", 0.5)),
    Case("normal", v.normal_by_polar, given(), numpys("normal")),
    Case("normal", v.normal_by_box_muller, given(), numpys("normal")),
    Case("Poisson(1000)", v.poisson_by_search, given(1000.0), numpys("poisson", 1000)),
    Case("table of 10", v.index_by_search, given(TEN), numpys("choice", 10, p=TEN)),
    Case(
        "beta(2, 4)", v.box_rejection, given(beta_2_4_density, 0, 1, 135 / 64), numpys("beta", 2, 4)
    ),
    Case(
        "road accident", v.box_rejection, given(road_accident_density, 4, 10, 2 / 9), scipys(ROAD)
    ),
]


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def measure(case: Case, size: int, repeats: int) -> float:
    """Print the row of `case`, and give its ratio."""

    def ours(count: int) -> Any:
        return v.sample(case.sampler, count, *case.arguments(), rng=1, compiled=True)

    def theirs() -> Any:
        return case.peer(np.random.default_rng(1), size)

    compiling = seconds(lambda: ours(1000))
    if "ran compiled for 800 of 800" not in (outcome := LOG.buffer[-1].getMessage()):
        raise click.ClickException(outcome)
    if stats.ks_2samp(ours(50_000), case.peer(np.random.default_rng(2), 50_000)).pvalue < 1e-6:
        raise click.ClickException(f"{case.law}: the two sides draw from different laws")
    runs = [(seconds(lambda: ours(size)), seconds(theirs)) for _ in range(repeats)]
    own, peer = (min(side) * 1e9 / size for side in zip(*runs, strict=True))
    name = case.sampler.__qualname__
    click.echo(
        f"| {case.law} | `{name}` | {own:.1f} | {peer:.1f} | {own / peer:.2f} | {compiling:.1f} |"
    )
    return float(own / peer)


@click.command(help=__doc__)
@click.option("--size", default=5_000_000, show_default=True)
@click.option("--repeats", default=5, show_default=True)
def main(size: int, repeats: int) -> None:
    logging.getLogger("variates.sample").addHandler(LOG)
    logging.getLogger("variates.sample").setLevel(logging.INFO)
    header = "| law | sampler | ns a draw | peer's ns | ratio | compiling, s |\n" + "|---" * 6 + "|"
    click.echo(header)
    ratios = [measure(case, size, repeats) for case in BEST]
    click.echo(f"\nGeometric mean {geometric_mean(ratios):.2f}, largest {max(ratios):.2f}\n")
    click.echo(header)
    for case in OTHERS:
        measure(case, size, repeats)


if __name__ == "__main__":
    main()
