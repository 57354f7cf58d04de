"""Homework 7: the normal distribution and related distributions."""

import math

from variates import Source


def normal_pair(rng: Source, mean: float, sd: float) -> tuple[float, float]:
    """Two independent normal variables, each with this mean and standard deviation."""
    # BEGIN SOLUTION
    radius = math.sqrt(-2 * math.log(1 - rng.random()))
    angle = 2 * math.pi * rng.random()
    return mean + sd * radius * math.cos(angle), mean + sd * radius * math.sin(angle)
    # END SOLUTION


def lognormal(rng: Source, mu: float, sigma: float) -> float:
    """A variable whose logarithm is normal with mean mu and standard deviation sigma."""
    # BEGIN SOLUTION
    radius = math.sqrt(-2 * math.log(1 - rng.random()))
    z = radius * math.cos(2 * math.pi * rng.random())
    return math.exp(mu + sigma * z)
    # END SOLUTION


def correlated_pair(rng: Source, rho: float) -> tuple[float, float]:
    """A bivariate normal pair with means 0, variances 1 and correlation rho."""
    # BEGIN SOLUTION
    radius = math.sqrt(-2 * math.log(1 - rng.random()))
    angle = 2 * math.pi * rng.random()
    z1, z2 = radius * math.cos(angle), radius * math.sin(angle)
    return z1, rho * z1 + math.sqrt(1 - rho**2) * z2
    # END SOLUTION


def student_t(rng: Source, df: int) -> float:
    """A variable with Student's t law on df degrees of freedom."""
    # BEGIN SOLUTION
    normals: list[float] = []
    while len(normals) < df + 1:
        radius = math.sqrt(-2 * math.log(1 - rng.random()))
        angle = 2 * math.pi * rng.random()
        normals += [radius * math.cos(angle), radius * math.sin(angle)]
    chi_square = sum(z * z for z in normals[1 : df + 1])
    return normals[0] / math.sqrt(chi_square / df)
    # END SOLUTION
