"""The few machine instructions that Numba cannot write, by its public `intrinsic`."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, register_jitable

DOUBLE, I64 = ir.DoubleType(), ir.IntType(64)

# Compiled at its first use, into its caller. Nothing that compiles allocates memory, so it can
# do without the reference counts of Numba's runtime, which would cost more than a draw.
inlined = register_jitable(forceinline=True, no_cfunc_wrapper=True, _nrt=False)


def of_floats(count: int, emit: Any) -> Any:
    """A function of one or two floats, whose instructions `emit(builder, inputs)` writes."""
    typed = (
        types.float64(*[types.float64] * count),
        lambda context, builder, signature, inputs: emit(builder, inputs),
    )
    return intrinsic((lambda _, x: typed) if count == 1 else (lambda _, x, y: typed))


def c_function(name: str, count: int) -> Any:
    """The function that Python calls. LLVM may not rewrite it, as it would pow(x, 2) to x * x."""

    def emit(builder: Any, inputs: Any) -> Any:
        if name in ("log", "exp"):  # the same call, which LLVM may move out of a loop
            return builder.call(builder.module.declare_intrinsic(f"llvm.{name}", [DOUBLE]), inputs)
        function = builder.module.globals.get(name)
        if function is None:
            function = ir.Function(builder.module, ir.FunctionType(DOUBLE, [DOUBLE] * count), name)
            function.attributes.add("readnone")
            function.attributes.add("nounwind")
            if name != "log1p":  # LLVM has no other form of it, and may then move it too
                function.attributes.add("nobuiltin")
        return builder.call(function, inputs)

    return of_floats(count, emit)


def overflows(operation: str) -> Any:
    """Whether "add", "sub" or "mul" of two ints passes 64 bits."""

    def emit(context: Any, builder: Any, signature: Any, inputs: Any) -> Any:
        return builder.extract_value(getattr(builder, f"s{operation}_with_overflow")(*inputs), 1)

    return intrinsic(lambda _, a, b: (types.boolean(types.int64, types.int64), emit))


@intrinsic
def select(typing_context: Any, test: Any, yes: Any, no: Any) -> Any:
    """One of two ints, with no jump: the processor cannot predict a test on a random number."""

    def emit(context: Any, builder: Any, signature: Any, inputs: Any) -> Any:
        chosen = builder.select(*inputs)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return types.int64(types.boolean, types.int64, types.int64), emit
