"""Calling NumPy's own code for `np.log` and its kin from compiled code.

On many processors NumPy does not use the C library's functions, and the last bit differs.
"""

import ctypes
import functools
from typing import Any

import numpy as np
from llvmlite import ir

from variates.compiling.native import DOUBLE, I64, of_floats

CAPSULE_NAME = b"numpy_1.24_ufunc_call_info"


@functools.cache
def _inner_loop(ufunc: Any) -> tuple[object, list[int]]:
    """The capsule that owns the float64 loop, and the addresses of loop, context and data."""
    _, capsule = ufunc._resolve_dtypes_and_context((np.dtype(float),) * ufunc.nin + (None,))
    ufunc._get_strided_loop(capsule)
    prototype = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    address = prototype(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, CAPSULE_NAME)
    return capsule, list((ctypes.c_size_t * 3).from_address(address))


def numpy_function(ufunc: np.ufunc) -> Any:
    """`ufunc` on floats, called with the strides that NumPy itself gives to single numbers."""

    def emit(builder: Any, inputs: Any) -> Any:
        def on_stack(values: list[Any]) -> Any:
            # Far apart: NumPy leaves its vector code when input and output nearly overlap.
            with builder.goto_entry_block():
                room = builder.alloca(values[0].type, 16)
            for i, value in enumerate(values):
                builder.store(value, builder.gep(room, [I64(i)]))
            return room

        loop, context, data = map(I64, _inner_loop(ufunc)[1])
        slots = [on_stack([value]) for value in (*inputs, DOUBLE(0))]
        addresses = [builder.ptrtoint(slot, I64) for slot in slots]
        lengths, strides = [I64(1)], [I64(0)] * len(inputs) + [I64(8)]
        arrays = [builder.ptrtoint(on_stack(each), I64) for each in (addresses, lengths, strides)]
        prototype = ir.FunctionType(ir.IntType(32), [I64] * 5).as_pointer()
        builder.call(builder.inttoptr(loop, prototype), [context, *arrays, data])
        return builder.load(slots[-1])

    return of_floats(ufunc.nin, emit)
