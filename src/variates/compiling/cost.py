"""Whether compiling a sampler saves more time than it takes.

Costs are counted in steps of an empty Python loop, so that they hold on a slow machine as on a
fast one. The benchmarks page says how they were measured.
"""

import functools
import sys
import time
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from variates.compiling.program import Program

IMPORTING = 20e6
# What Numba loads when it first compiles.
STARTING = 45e6
# Reading and translating a sampler: it is paid before the other costs are known.
TRANSLATING = 1e6
EACH_LOOP = 10e6
EACH_LINE = 0.3e6
# Compiled draws take time too.
SHARE_SAVED = 0.95

_functions: set[str] = set()
_loops: set[str] = set()


def steps_to_compile(program: "Program | None") -> float:
    """What `program` still costs in this process. For None, the least that any program can."""
    steps = TRANSLATING + (0 if _loops else STARTING) + (0 if "numba" in sys.modules else IMPORTING)
    if program is not None and program.draw.code not in _loops:
        new = (text for name, text in program.functions.items() if name not in _functions)
        steps += EACH_LOOP + EACH_LINE * sum(text.count("\n") for text in new)
    return steps


def require_gain(plain_seconds: float, program: "Program | None" = None) -> None:
    """Refuse to compile draws that the plain loop, at `plain_seconds`, would finish first."""
    if SHARE_SAVED * plain_seconds <= steps_to_compile(program) * seconds_per_step():
        raise RuntimeError("compiling would take more time than it saves")


def note_compiled(program: "Program") -> None:
    _functions.update(program.functions)
    _loops.add(program.draw.code)


@functools.cache
def seconds_per_step() -> float:
    def once(steps: int = 5000) -> float:
        start = time.perf_counter()
        for _ in range(steps):
            pass
        return (time.perf_counter() - start) / steps

    return min(once() for _ in range(5))
