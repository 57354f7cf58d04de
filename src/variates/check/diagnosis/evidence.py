"""An answer's empirical cdf, as plain data that can be compared with any distribution."""

import math
from dataclasses import dataclass

import numpy as np

from variates.check.aliases import Floats, Plot
from variates.check.diagnosis.plot_data import figure, panel, series
from variates.check.targets.distributions import Law, probability_slack

KEPT = 600
BARS = 40


@dataclass(frozen=True)
class Evidence:
    """Sorted `values`, and for each the fraction (`shares`) of the answer's output below it.

    `noise` is the uncertainty of the fractions. It is 0 when they are the uniforms of a grid.
    """

    values: Floats
    shares: Floats
    noise: float = 0.0

    @classmethod
    def of_sample(cls, values: Floats, noise: float | None = None) -> "Evidence":
        n = len(values)
        # In 99% of samples, the empirical cdf is everywhere within 1.7/sqrt(n) of the true cdf.
        noise = 1.7 / math.sqrt(n) if noise is None else noise
        return cls(np.sort(values), (np.arange(n) + 0.5) / n, noise)

    def thinned(self) -> "Evidence":
        """A subset small enough to compare with many distributions. Both tails are kept."""
        n = len(self.values)
        if n <= KEPT:
            return self
        kept = np.unique(np.r_[:40, np.linspace(0, n - 1, KEPT - 80).astype(int), n - 40 : n])
        return Evidence(self.values[kept], self.shares[kept], self.noise)

    def gaps(self, law: Law) -> Floats:
        """How far each fraction is above (+) or below (-) the cdf of `law` at its value."""
        least, greatest = law.span(self.values)
        return np.nan_to_num(self.shares - np.clip(self.shares, least, greatest), nan=1.0)

    def misfits(self, law: Law) -> np.ndarray:
        return np.asarray(np.abs(self.gaps(law)) > self.noise + probability_slack(self.shares))

    def distance(self, law: Law) -> float:
        return float(np.abs(self.gaps(law)).max())

    def share_up_to(self, x: Floats) -> Floats:
        between = np.concatenate([[0], (self.shares[1:] + self.shares[:-1]) / 2, [1]])
        return between[np.searchsorted(self.values, x, side="right")]

    def picture(self, law: Law) -> Plot:
        """A histogram with the target, and a plot of the difference, which shows small errors."""
        edges = self._edges(law)
        middles = (edges[1:] + edges[:-1]) / 2
        width = 1.0 if law.discrete else edges[1] - edges[0]
        own, right = np.diff(self.share_up_to(edges)) / width, np.diff(law.cdf(edges)) / width
        histogram = panel(
            "Your values and the target",
            "x",
            "probability" if law.discrete else "density",
            series("bars", "yours", middles, own),
            series("points" if law.discrete else "line", "target", middles, right),
        )
        if law.discrete:
            excess = series("bars", "", middles, own - right)
            return figure(histogram, panel("Yours minus the target", "x", "probability", excess))
        few = self.thinned()
        drawn = [series("points", "", few.shares[::3], few.gaps(law)[::3])]
        drawn.append(series("line", "no error", [0, 1], [0, 0]))
        if self.noise:
            band = np.array([1, 1, -1, -1, 1]) * self.noise
            drawn.append(series("line", "margin of measurement", [0, 1, 1, 0, 0], band))
        gap = panel("Your cdf minus the target's", "share of your values", "difference", *drawn)
        return figure(histogram, gap)

    def _edges(self, law: Law) -> Floats:
        least, lower, _, upper, greatest = law.landmarks
        own = np.interp([0.01, 0.25, 0.75, 0.99], self.shares, self.values)
        # A heavy tail would squeeze everything else into one bar.
        start = min(max(least, lower - 5 * (upper - lower)), max(own[0], 6 * own[1] - 5 * own[2]))
        end = max(min(greatest, upper + 5 * (upper - lower)), min(own[3], 6 * own[2] - 5 * own[1]))
        if law.whole:
            step = math.ceil((end - start + 3) / BARS)
            return np.arange(math.floor(start) - 1.5, end + 1 + step, float(step))
        margin = 0.05 * (end - start) or 1.0
        left = law.low if start - margin < law.low <= start else start - margin
        right = law.high if end <= law.high < end + margin else end + margin
        return np.linspace(left, right, BARS + 1)
