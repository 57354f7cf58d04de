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
    """Make many draws from a sampler, and return them as an array.

    Each draw is one call `sampler(rng, *arguments, **parameters)`. All draws use the same
    source.

    Parameters
    ----------
    sampler : callable
        A function that takes a source as its first argument, and returns one draw.
    size : int
        The number of draws, at least 0.
    *arguments
        The parameters of the sampler, by position.
    rng : Source or int, optional
        A source of uniform numbers, or a seed (at least 0) for a NumPy generator. By default
        the seed is different each time.
    compiled : bool, optional
        Whether to try to compile the sampler with Numba. By default, `sample` times the first
        200 draws, and compiles only if that is expected to save time.
    **parameters
        The parameters of the sampler, by name.

    Returns
    -------
    ndarray
        The draws. If the sampler returns several numbers, there is one row for each draw.

    Raises
    ------
    ValueError
        If the sampler returns None, or if its draws differ in length.

    Notes
    -----
    Compiling needs Numba, a seed or a NumPy `Generator` as `rng`, and more than 200 draws. It
    does not change the values, the errors or the final state of the generator. A sampler that
    might behave differently when compiled runs in plain Python. The logger "variates.sample"
    says whether the sampler was compiled, and if not, why.

    Examples
    --------
    Three rolls of a die, from given uniforms:

    >>> from variates import ScriptedSource, discrete_uniform, estimate_mean, sample
    >>> sample(discrete_uniform, 3, low=1, high=6, rng=ScriptedSource([0.1, 0.5, 0.9])).tolist()
    [1, 4, 6]

    You can pass your own sampler. The larger of two uniforms has the mean 2/3:

    >>> def larger_of_two(rng):
    ...     return max(rng.random(), rng.random())
    >>> print(f"{estimate_mean(sample(larger_of_two, 10_000, rng=1)):.3f}")
    0.666 (standard error 0.002)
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
