"""`sample` with `compiled=True` beside the plain loop."""

import linecache
import math
import os
import re
import warnings
from typing import NamedTuple

import numpy as np

from variates import sample

# `make test-compiling` sets this, for the long form of the tests that compare the two loops.
THOROUGH = int(os.environ.get("GENERATED_SAMPLERS", "0"))


class Outcome(NamedTuple):
    result: object
    warned: list[str]
    state: str


def outcome(work, generator):
    """All that a caller can see of `work(generator)`. Unlike ==, repr tells -0.0 from 0.0."""
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        try:
            draws = work(generator)
            values = draws.tolist()
            is_printable = draws.dtype != object  # repr refuses a huge int
            result = draws.dtype, [repr(x) for x in values] if is_printable else values
        except Exception as error:
            result = type(error), str(error)
    return Outcome(result, [str(w.message) for w in warned], repr(generator.bit_generator.state))


def compare(caplog, sampler, *arguments, size, seed=1, bits=np.random.PCG64, **parameters):
    """The result that both loops must give, and the number of draws that ran compiled."""
    caplog.set_level("INFO", "variates.sample")
    caplog.clear()
    fast, plain = (
        outcome(
            lambda rng, way=way: sample(
                sampler, size, *arguments, rng=rng, compiled=way, **parameters
            ),
            np.random.Generator(bits(seed)),
        )
        for way in (True, False)
    )
    is_same = fast == plain  # pytest would take minutes to show the difference
    assert is_same, (str(fast.result)[:300], str(plain.result)[:300])
    # These two safety nets would hide a fault of the translation.
    assert "other values" not in caplog.text and "Numba cannot" not in caplog.text, caplog.text
    count = re.search(r"ran compiled for (\d+)", caplog.text)
    return plain.result, int(count[1]) if count else 0


def assert_same_either_way(caplog, sampler, *arguments, size=2000, compiles=True, **parameters):
    """The two loops agree, and all the draws or none of them ran compiled."""
    (dtype, draws), count = compare(caplog, sampler, *arguments, size=size, **parameters)
    assert isinstance(dtype, np.dtype), draws
    assert count == (size - 200 if compiles else 0), caplog.text


def define(text, name="sampler", **names):
    """The function `name` of `text`, whose source is kept as a notebook keeps that of a cell."""
    file = f"<cell {hash(text)}>"
    linecache.cache[file] = (len(text), None, text.splitlines(keepends=True), file)
    names = {"math": math, "np": np, **names}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SyntaxWarning)
        exec(compile(text, file, "exec"), names)
    return names[name]
