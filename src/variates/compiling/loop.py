"""The compiled loop that fills an array with draws."""

import copy
import functools
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from variates.compiling import arithmetic, cost, operations
from variates.compiling.kinds import BOOL, FLOAT, INT, Row, Untranslatable, convert
from variates.compiling.native import c_function, inlined, select
from variates.compiling.program import Program
from variates.compiling.ufuncs import numpy_function

# Between calls Python regains control, and with it Ctrl-C.
MOST_AT_ONCE = 2**18
STORED = {np.dtype(bool): BOOL, np.dtype(np.int64): INT, np.dtype(float): FLOAT}
LOOP = """
def loop(rng, out, given):
    for i in range(len(out)):
        draw = {draw}
        {target} = {stored}
"""
# All the names that a translation may use. Its own functions and tables are added as they come.
NAMES: dict[str, Any] = {
    **{f"c_{name}": c_function(name, 1) for name in operations.C_FUNCTIONS},
    **{f"c_{name}": c_function(name, 2) for name in operations.C_FUNCTIONS_OF_TWO},
    **{
        f"np_{name}": numpy_function(getattr(np, name))
        for name in (*operations.UFUNCS, *operations.UFUNCS_OF_FLOATS)
    },
    **vars(arithmetic),
    "select": select,
}


class Loop:
    """A program's draws, with the number that it has made so far in `draws`."""

    def __init__(self, program: Program) -> None:
        self.program, self.given, self.draws = program, tuple(program.given), 0
        NAMES.update(program.tables)
        for name, text in program.functions.items():
            if name not in NAMES:
                exec(text, NAMES)
                inlined(NAMES[name])

    def verify(self, generator: np.random.Generator, start: Any, first: NDArray[Any]) -> None:
        """From the state `start`, the loop must repeat the `first` draws and end as `generator`.

        This catches an installation whose C library or NumPy is not what the translation expects.
        """
        again, repeated = copy.deepcopy(generator), np.empty_like(first)
        again.bit_generator.state = start
        run = self._compiled(again, repeated)
        if isinstance(run, str):
            raise Untranslatable(run)
        cost.note_compiled(self.program)
        if not self._attempt(run, again, repeated):
            raise Untranslatable("even its first draws need the plain loop")
        same_state = repr(again.bit_generator.state) == repr(generator.bit_generator.state)
        if not (same_state and np.array_equal(repeated, first, equal_nan=True)):
            raise Untranslatable("compiled, it gives other values than the plain loop")

    def fill(self, generator: Any, out: NDArray[Any], block: int) -> int:
        """Fill `out` up to the first `block` of draws that needs the plain loop, and say how far.

        `generator` is left just after that many draws.
        """
        run = self._compiled(generator, out)
        done, step = 0, block
        while done < len(out) and not isinstance(run, str):
            if self._attempt(run, generator, out[done : done + step]):
                done, step = min(done + step, len(out)), min(4 * step, MOST_AT_ONCE)
            elif step > block:
                step = block
            else:
                break
        self.draws += done
        return done

    def _attempt(self, run: Callable[..., None], generator: Any, out: NDArray[Any]) -> bool:
        """Fill all of `out`, or else leave `generator` as it was."""
        before = generator.bit_generator.state
        try:
            run(generator, out, self.given)
        except Exception:  # the plain loop will raise Python's own error, if there is one
            generator.bit_generator.state = before
            return False
        return True

    def _compiled(self, generator: Any, out: NDArray[Any]) -> Callable[..., None] | str:
        if out.dtype not in STORED:
            return f"its draws are of type {out.dtype}"
        # A float that comes to an array of ints fails a guard, and the plain loop widens the array.
        count, stored = len(self.program.columns), STORED[out.dtype]
        text = LOOP.format(
            target="".join(f"out[i, {j}], " for j in range(count)) or "out[i]",
            draw=self.program.draw.code,
            stored=convert(
                self.program.draw._replace(code="draw"), Row((stored,) * count) if count else stored
            ),
        )
        return _compile(text, *map(numba.typeof, (generator, out, self.given)))


@functools.lru_cache(maxsize=256)
def _compile(text: str, *types: Any) -> Callable[..., None] | str:
    """The compiled loop, or the reason why there is none: a failure is remembered too."""
    made: dict[str, Any] = {}
    exec(text, NAMES, made)
    try:
        run: Callable[..., None] = numba.njit(made["loop"]).compile(types)
    except Exception as error:  # Numba raises many kinds, not all of them its own
        return f"Numba cannot compile it: {error}"
    return run
