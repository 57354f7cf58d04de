"""Many draws from a sampler that makes one."""

import logging
import math
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from variates import require
from variates.compiling import cost
from variates.sources import Source, as_source

__all__ = ["sample"]

# These are made in Python and timed, and compiled code must repeat them.
FIRST_DRAWS = 200
# Compiled code takes over and hands back only at the end of a block. So the array is widened,
# and a bad draw is noticed, after the same draws as in the plain loop.
BLOCK = 4096

log = logging.getLogger("variates.sample")


class Call(NamedTuple):
    sampler: Callable[..., Any]
    arguments: tuple[Any, ...]
    parameters: dict[str, Any]


PlainLoop = Callable[[Call, Any, int], list[Any]]


def sample(
    sampler: Callable[..., Any],
    /,
    size: int,
    *arguments: Any,
    rng: Source | int | None = None,
    compiled: bool | None = None,
    **parameters: Any,
) -> NDArray[Any]:
    """An array of `size` draws of `sampler(rng, *arguments, **parameters)`.

    `rng` is a seed or a source. A sampler that returns several numbers gives a row for each draw.

    With a seed or a NumPy Generator, Numba compiles the sampler if that saves time, judging by
    the time of the first draws. `compiled=True` or `False` overrides that choice. The values, any
    error and the generator's final state are those of the plain loop, which runs whatever is not
    known to mean the same when compiled. The logger "variates.sample" says which ran, and why.
    """
    require.whole("size", size)
    if not callable(sampler):
        require.refuse("sampler", sampler, "a function that takes rng and returns one draw")
    return fill_array(Call(sampler, arguments, parameters), as_source(rng), int(size), compiled)


def plain_draws(call: Call, source: Source, count: int) -> list[Any]:
    sampler, arguments, parameters = call
    return [sampler(source, *arguments, **parameters) for _ in range(count)]


def fill_array(
    call: Call, source: Source, size: int, compiled: bool | None, plain: PlainLoop = plain_draws
) -> NDArray[Any]:
    """The work of `sample`, where `plain` makes the draws that are not compiled."""
    wanted = size > FIRST_DRAWS and (compiled or compiled is None)
    start = source.bit_generator.state if wanted and type(source) is np.random.Generator else None

    first, seconds_per_draw = _first_draws(call, source, min(size, FIRST_DRAWS), plain)
    out = np.empty((size, *first.shape[1:]), first.dtype)
    done = len(first)
    out[:done] = first
    loop = None
    if start is not None:
        plain_seconds = math.inf if compiled else seconds_per_draw * (size - done)
        loop = _compiled_loop(call, source, start, first, plain_seconds)
    while done < size:
        if loop is not None:
            done += loop.fill(source, out[done:], BLOCK)
            if done == size:
                break
        block = _as_array(call, plain(call, source, min(BLOCK, size - done)))
        if block.shape[1:] != out.shape[1:]:
            raise _ragged(call)
        if not np.can_cast(block.dtype, out.dtype):  # say, a first float after many ints
            wider = np.empty(out.shape, np.result_type(block.dtype, out.dtype))
            wider[:done] = out[:done]
            out = wider
        out[done : done + len(block)] = block
        done += len(block)
    if loop is not None:
        log.info("%s ran compiled for %d of %d draws", _name(call), loop.draws, size - len(first))
    return out


def _first_draws(
    call: Call, source: Source, count: int, plain: PlainLoop
) -> tuple[NDArray[Any], float]:
    """The draws, and the time of one in the faster half. A pause may slow the other half."""
    draws, seconds = [], []
    for half in (count // 2, count - count // 2):
        start = time.perf_counter()
        draws += plain(call, source, half)
        seconds.append((time.perf_counter() - start) / max(half, 1))
    return _as_array(call, draws), min(seconds)


def _as_array(call: Call, draws: list[Any]) -> NDArray[Any]:
    try:
        values = np.array(draws)
    except ValueError:
        raise _ragged(call) from None
    if values.dtype == object and any(draw is None for draw in draws):
        raise ValueError(f"{_name(call)} returned None: does every branch end in `return`?")
    if draws and values.dtype.kind in "uf" and all(type(draw) is int for draw in draws):
        return np.array(draws, dtype=object)  # past 64 bits, NumPy would round them
    return values


def _compiled_loop(
    call: Call, generator: Any, start: Any, first: NDArray[Any], plain_seconds: float
) -> Any:
    """A loop for the draws after the `first`, or None if the plain loop should make them."""
    try:
        cost.require_gain(plain_seconds)
        from variates.compiling.program import Program

        program = Program(*call)
        cost.require_gain(plain_seconds, program)
        from variates.compiling.loop import Loop

        loop = Loop(program)
        loop.verify(generator, start, first)
    except Exception as reason:  # whatever stops the compiler, the plain loop is still right
        log.info("%s runs in the plain loop: %s", _name(call), reason)
        return None
    return loop


def _name(call: Call) -> str:
    return str(getattr(call.sampler, "__name__", "the sampler"))


def _ragged(call: Call) -> ValueError:
    return ValueError(
        f"the draws of {_name(call)} differ in length, so they fit no array: call it in a loop"
    )
