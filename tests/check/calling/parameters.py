"""Parameters of many kinds. Run as a program, it prints the uniforms that each one leads to."""

import collections
import contextlib
import dataclasses
import datetime
import decimal
import functools
import io
import math
import random
import types

import numpy as np
from scipy import sparse, stats

from variates import check, fits, generators

NAN = math.nan


@dataclasses.dataclass
class Mixture:
    weights: object
    tags: object = None

    def total(self):
        return sum(self.weights)

    @functools.cached_property
    def size(self):
        return len(self.weights)


@dataclasses.dataclass(frozen=True, slots=True)
class Frozen:
    weights: object


@dataclasses.dataclass
class Tally:
    count: int = 0

    def note(self):
        self.count += 1


class Plain:
    def __init__(self, weights):
        self.weights = weights


class Counter:
    def __init__(self):
        self.calls = []

    def note(self):
        self.calls.append(1)

    def __repr__(self):
        return f"Counter {id(self)} {set('abcdefg')}"


def kinds():
    circle = [1.0]
    circle.append(circle)
    return {
        "NaN": NAN,
        "list with a NaN": [1.0, NAN, None, "a"],
        "array with a NaN": np.array([[1.0, NAN], [np.inf, 1j]]),
        "SciPy law": stats.expon(scale=2),
        "list of SciPy laws": [stats.expon(scale=2), stats.poisson(3), stats.norm],
        "newer SciPy laws": [stats.Normal(mu=1), stats.Uniform(a=0, b=2)],
        "sparse matrix": [sparse.eye_array(3)],
        "dict of arrays": {"values": np.arange(3), "probs": np.array([0.5, NAN, 0.5])},
        "ragged list": [np.arange(2), np.arange(3), [[1], [NAN, 2]]],
        "array of objects": np.array([stats.expon(), Plain([NAN]), np.arange(2)], dtype=object),
        "array of text": np.array(["a", "bc"]),
        "array of dates": np.array(["2026-10-05", "NaT"], dtype="datetime64[D]"),
        "array of records": np.array([(1, NAN)], dtype=[("n", int), ("x", float)]),
        "masked array": np.ma.masked_invalid([1.0, NAN]),
        "large array": np.arange(100_000.0).reshape(100, -1),
        "large integers": [10**400, decimal.Decimal("NaN")],
        "set": {"a", "b", "c", 1, None, NAN, frozenset("xyz")},
        "dict made from a set": dict.fromkeys(set("abcdefghijkl"), 1),
        "dict with objects for keys": {Plain(1): 1, stats.expon(): 2, object(): 3, NAN: 4},
        "functions": {"f": math.exp, "g": lambda x: x, "h": functools.partial(pow, Plain(2))},
        "dataclass": Mixture(np.array([0.5, NAN]), {"a", "b", "c", object()}),
        "list of dataclasses": [Mixture(np.ones(2)), Frozen(np.ones(2))],
        "default repr": [object(), Plain(np.ones(2)), iter([1]), random.Random()],
        "unstable repr": Counter(),
        "library objects": [fits.fit_coxian(1, 2), generators.randu(), np.random.default_rng()],
        "standard library": [collections.deque([NAN]), datetime.date(2026, 10, 5), bytearray(2)],
        "cannot be copied": [types.MappingProxyType({"a": np.ones(2)}), {"a": 1}.keys()],
        "holds itself": circle,
    }


def first_uniform(value):
    seen = []

    def answer(rng, extra):
        seen.append(rng.random())
        return seen[-1]

    with contextlib.redirect_stdout(io.StringIO()):
        check.method(answer, extra=value)
    return seen[0]


if __name__ == "__main__":
    for name, value in kinds().items():
        print(name, first_uniform(value))
