"""Finding the likely cause of a wrong distribution: the known mistake that fits the evidence."""

import functools
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

import numpy as np

from variates.check.diagnosis.evidence import Evidence
from variates.check.diagnosis.mistakes import CONSTANT_TOO_SMALL, WRONG_LAW, Mistake
from variates.check.failure import CheckFailed
from variates.check.targets.distributions import PROBABILITY_FLOOR, Law, as_law, is_family

RATES = ("rate", "lam", "mean")
SPREADS = ("sd", "sigma", "std")
CHANCES = ("p", "q", "prob")


@dataclass(frozen=True)
class Target:
    """The distribution that an answer must have in one case, and what a diagnosis needs.

    `given` is the check's `law` argument, which may be a function of the `parameters`.
    """

    label: str
    law: Law
    given: Any = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    mistakes: Sequence[Mistake] = ()

    @classmethod
    def of(
        cls, label: str, law: Any, parameters: Mapping[str, Any], mistakes: Sequence[Mistake] = ()
    ) -> "Target":
        return cls(label, as_law(law, parameters), law, parameters, mistakes)

    def failure(self, seen: str, evidence: Evidence, otherwise: Mistake = WRONG_LAW) -> CheckFailed:
        """A failure with the text `seen`, the likely cause and a plot."""
        cause = _diagnose(self, evidence.thinned()) or otherwise
        message = f"{self.label} {seen} {cause.advice}".strip()
        return CheckFailed(cause.diagnosis, cause.title, message, evidence.picture(self.law))


def _diagnose(target: Target, evidence: Evidence) -> Mistake | None:
    if damage := _clipped_or_rounded(target.law, evidence):
        return damage
    if not evidence.misfits(target.law).any():
        return None
    # A cause must explain at least half of the error. Causes with no fitted number are tried first.
    enough = evidence.distance(target.law) / 2
    for suspects in (_named_suspects(target), _fitted_suspects(target, evidence)):
        fitting = []
        for suspect in suspects:
            if not evidence.misfits(suspect.law).any():
                if not evidence.noise:
                    return suspect
                fitting.append((evidence.distance(suspect.law), suspect))
        if fitting and (best := min(fitting, key=lambda pair: pair[0]))[0] < enough:
            return best[1]
    return None


def _clipped_or_rounded(law: Law, evidence: Evidence) -> Mistake | None:
    """The mistake, if the values look like right ones that were then clipped or rounded."""
    x, wrong = evidence.values, evidence.misfits(law)
    if x[0] == x[-1]:
        return None
    if not law.discrete and len(np.unique(x)) > 5:
        for decimals in range(10):
            if np.all(np.round(x, decimals) == x) and np.abs(x).max() > 10.0**-decimals:
                advice = f"Every value has at most {decimals} decimals. Return it unrounded."
                return Mistake("rounded", "The values are rounded", advice)
    for end in (x[-1], x[0]):
        pile, inner = x == end, x[(x > x[0]) & (x < x[-1])]
        if law.discrete:
            alone = wrong[pile].any() and not wrong[~pile].any()
        else:
            # Values that repeat elsewhere too were rounded, not clipped.
            alone = len(np.unique(inner)) > 0.9 * len(inner) and (
                evidence.noise or wrong[pile].any()
            )
        if alone and np.ptp(evidence.shares[pile]) > PROBABILITY_FLOOR:
            return Mistake(
                "clipped",
                "A tail is cut off",
                f"The values pile up at {end:.6g} and never pass it. Look for a min, max or "
                "clip, a table that ends, or a loop that stops early.",
            )
    return None


def _named_suspects(target: Target) -> Iterator[Mistake]:
    """Mistakes whose distributions follow from the problem alone."""
    for mistake in target.mistakes:
        yield replace(mistake, law=as_law(mistake.law, target.parameters))
    if target.law.whole:
        for step, way in ((1, "large"), (-1, "small")):
            advice = f"Every value is 1 too {way}. Check where the counting starts."
            law = _moved(target.law, 1, step)
            yield Mistake("shifted-by-one", "The values are shifted by one", advice, law)
    if is_family(target.given):
        for mistake, changes in _misread_parameters(target.parameters):
            try:
                law = as_law(target.given, {**target.parameters, **changes})
            except (ValueError, ArithmeticError, TypeError):
                continue
            yield replace(mistake, law=law)
    advice = "The values are the negatives of the right ones. Look for a lost minus sign."
    yield Mistake("wrong-sign", "The sign is wrong", advice, _moved(target.law, -1, 0))
    if not target.law.discrete:
        cdf, median = target.law.cdf, target.law.landmarks[2]
        folded = replace(target.law, cdf=lambda x: np.maximum(cdf(x) - cdf(2 * median - x), 0))
        advice = "Only one half of the law appears. Give each value a random sign."
        for law in (folded, _moved(folded, -1, 2 * median)):
            yield Mistake("sign-never-flipped", "The sign is never flipped", advice, law)


def _rate_for_mean(name: str) -> Mistake:
    title = (
        "The mean was taken for the rate" if "mean" in name else "The rate was taken for the mean"
    )
    advice = f"The values fit 1/{name} in place of {name}. A rate is 1 over the mean."
    return Mistake("rate-for-mean", title, advice)


def _variance_for_sd(name: str) -> Mistake:
    advice = f"{name} is a standard deviation: multiply by it as it is, with no square or root."
    return Mistake("variance-for-sd", "Variance and standard deviation were confused", advice)


def _ignored(name: str, value: int) -> Mistake:
    advice = f"The values fit {name} = {value}, whatever {name} is given."
    return Mistake("parameter-ignored", "A parameter is left out", advice)


def _misread_parameters(parameters: Mapping[str, Any]) -> Iterator[tuple[Mistake, dict[str, Any]]]:
    """Ways to misread the parameters, each with the values that the answer would then use."""
    numbers: dict[str, Any] = {k: v for k, v in parameters.items() if isinstance(v, Real)}
    rates = {name: 1 / value for name, value in numbers.items() if name.startswith(RATES) and value}
    if len(rates) > 1:
        yield _rate_for_mean("rate"), rates
    for name, value in numbers.items():
        if name in rates:
            yield _rate_for_mean(name), {name: rates[name]}
        elif name.startswith(SPREADS) and value > 0:
            yield _variance_for_sd(name), {name: value**2}
            yield _variance_for_sd(name), {name: math.sqrt(value)}
        elif name.rstrip("0123456789") in CHANCES:
            advice = f"The values fit 1 - {name} in place of {name}."
            yield (
                Mistake("complement", "Success and failure are swapped", advice),
                {name: 1 - value},
            )
        elif value:
            advice = f"The values fit 1/{name} in place of {name}."
            yield Mistake("reciprocal", "A parameter is upside down", advice), {name: 1 / value}
    for first, second in itertools.combinations(numbers, 2):
        advice = f"The values fit {first} and {second} in each other's place."
        swap = {first: numbers[second], second: numbers[first]}
        yield Mistake("swapped-parameters", "Two parameters are swapped", advice), swap
    for name, value in numbers.items():
        yield _ignored(name, 1), {name: 1}
        for step in (-1, 1):
            advice = f"The values fit {name} = {value + step:g} in place of {value:g}."
            yield Mistake("off-by-one", "A parameter is off by one", advice), {name: value + step}


def _fitted_suspects(target: Target, evidence: Evidence) -> Iterator[Mistake]:
    """Mistakes whose distributions are fitted to the evidence: a shift, a scale or a cut peak."""
    law = target.law
    inner = np.flatnonzero((evidence.shares > 0.03) & (evidence.shares < 0.97))[::12]
    x, right = evidence.values[inner], law.quantile(evidence.shares[inner])
    shift = float(np.median(x - right))
    advice = f"The values are the right ones {'plus' if shift > 0 else 'minus'} {abs(shift):.5g}."
    yield Mistake("shifted", "The values are shifted", advice, _moved(law, 1, shift))
    if law.discrete:
        return
    factor = float(x @ right / (right @ right))
    if factor > 0:
        yield replace(_stretched(target, factor, evidence.noise), law=_moved(law, factor, 0))
    slope, offset = np.polyfit(right, x, 1)
    # A shift and a scale always fit better than a shift alone, so a slope within noise of 1 does
    # not count.
    if slope > 0 and abs(slope - 1) > 2 * evidence.noise:
        mistake = _stretched(target, slope, evidence.noise, offset)
        yield replace(mistake, law=_moved(law, slope, offset))
    if evidence.noise and math.isfinite(law.high - law.low):
        edges = np.linspace(law.low, law.high, 201)
        masses = np.diff(law.cdf(edges))
        for height in np.arange(0.2, 0.96, 0.025):
            totals = np.cumsum(np.r_[0, np.minimum(masses, height * masses.max())])
            flat = replace(law, cdf=functools.partial(np.interp, xp=edges, fp=totals / totals[-1]))
            yield replace(CONSTANT_TOO_SMALL, law=flat)


def _stretched(target: Target, factor: float, noise: float, offset: float = 0.0) -> Mistake:
    """The mistake that multiplies the values by `factor`."""

    def near(value: float) -> bool:
        return math.isclose(factor, value, rel_tol=1e-5 + 3 * noise)

    for name, value in target.parameters.items():
        if isinstance(value, int | float) and value > 0 and value != 1:
            if name.startswith(RATES) and (near(value**2) or near(value**-2)):
                return _rate_for_mean(name)
            if name.startswith(SPREADS) and (near(value) or near(value**-0.5)):
                return _variance_for_sd(name)
            if near(value if name.startswith(("rate", "lam")) else 1 / value):
                return _ignored(name, 1)
    advice = f"The values are the right ones times {factor:.6g}"
    advice += f", plus {offset:.5g}." if offset else "."
    if abs(factor - 1) < 0.01:
        advice += " Is a constant rounded?"
    return Mistake("wrong-scale", "The scale is wrong", advice)


def _moved(law: Law, factor: float, offset: float) -> Law:
    """The distribution of factor * X + offset."""
    mass = law.mass
    low, high = sorted((factor * law.low + offset, factor * law.high + offset))

    def cdf(x: Any) -> Any:
        original = (x - offset) / factor
        return law.cdf(original) if factor > 0 else 1 - law.below(original)

    return Law(
        cdf,
        lambda u: factor * law.quantile(u if factor > 0 else 1 - u) + offset,
        low,
        high,
        mass and (lambda x: mass((x - offset) / factor)),
    )
