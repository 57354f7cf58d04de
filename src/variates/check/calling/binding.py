"""Matching values to a function's parameters: by name if the names agree, otherwise in order."""

import contextlib
import inspect
import itertools
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from inspect import Parameter, Signature
from typing import Any

Function = Callable[..., Any]

POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
MOST_WRAPPERS = 5

if sys.version_info >= (3, 14):
    from annotationlib import Format

    # From Python 3.14, an annotation may name something that was never imported.
    _signature = partial(inspect.signature, annotation_format=Format.STRING)
else:
    _signature = inspect.signature


@dataclass(frozen=True)
class Binding:
    """Which value goes in each position and keyword of a call.

    An int is the index of a value. A Parameter means that parameter's default.
    """

    positions: Sequence[int | Parameter]
    keywords: Mapping[str, int]

    def applied(self, function: Function, values: Sequence[Any]) -> Callable[[], Any]:
        arguments = [values[p] if isinstance(p, int) else p.default for p in self.positions]
        return partial(function, *arguments, **{k: values[i] for k, i in self.keywords.items()})

    def fits(self, signature: Signature) -> bool:
        try:
            signature.bind(*self.positions, **self.keywords)
        except TypeError:
            return False
        return True


def bind(function: Function, names: Sequence[str], takes_rng: bool = False) -> Binding:
    """How to call `function` with a value for each of `names`, and `rng` first if `takes_rng`."""
    names = ["rng"] * takes_rng + list(names)
    layers = list(_signatures(function, set(names[takes_rng:])))
    # Use the outermost signature that has every name. If none has, use the innermost.
    knowing = (i for i, layer in enumerate(layers) if {*names[takes_rng:]} <= {*layer.parameters})
    layers = layers[: next(knowing, len(layers)) + 1]
    for signature in reversed(layers):
        for binding in _forms(signature, names, takes_rng):
            if all(binding.fits(layer) for layer in (layers[0], signature)):
                return binding
    # No binding fits. The call will raise Python's own TypeError, which says why.
    return _in_order(names)


def call_with(function: Function, parameters: Mapping[str, Any]) -> Any:
    return bind(function, list(parameters)).applied(function, list(parameters.values()))()


def parameter_names(function: Any, takes_rng: bool = False) -> list[str]:
    """The names of the parameters, in the order in which unnamed values fill them."""
    try:
        names = _places(_signature(function))
    except (TypeError, ValueError):
        return []
    if takes_rng and names:
        names.remove("rng" if "rng" in names else names[0])
    return names


def _in_order(names: Sequence[str]) -> Binding:
    return Binding(range(len(names)), {})


def _has(signature: Signature, kind: Any) -> bool:
    return any(parameter.kind == kind for parameter in signature.parameters.values())


def _positional(signature: Signature) -> list[str]:
    return [p.name for p in signature.parameters.values() if p.kind in POSITIONAL]


def _places(signature: Signature) -> list[str]:
    """The parameter names, with keyword-only ones last.

    If there is *args or **kwargs, optional keyword-only parameters are left out.
    """
    last = [p for p in signature.parameters.values() if p.kind == p.KEYWORD_ONLY]
    variadic = any(_has(signature, kind) for kind in VARIADIC)
    last = [p for p in last if p.default is p.empty] + [
        p for p in last if p.default is not p.empty and not variadic
    ]
    return _positional(signature) + [p.name for p in last]


def _signatures(function: Any, names: set[str], depth: int = 0) -> Iterator[Signature]:
    """The signature of `function`, and then those of the functions that it wraps."""
    signature = None
    for follow_wrapped in (False, True):
        with contextlib.suppress(TypeError, ValueError):
            signature = _signature(function, follow_wrapped=follow_wrapped)
            yield signature
    if signature is None or depth == MOST_WRAPPERS:
        return
    if _has(signature, Parameter.VAR_POSITIONAL) and _has(signature, Parameter.VAR_KEYWORD):
        # A decorator without functools.wraps: look for a function in it that knows the names.
        for inner in _functions_in(function):
            layers = list(_signatures(inner, names, depth + 1))
            if layers and names <= set(layers[-1].parameters):
                yield from layers
                return


def _functions_in(wrapper: Any) -> list[Function]:
    held = list(getattr(wrapper, "__dict__", {}).values())
    with contextlib.suppress(TypeError, ValueError):
        used = inspect.getclosurevars(wrapper)
        held += [*used.nonlocals.values(), *(value for _, value in sorted(used.globals.items()))]
    return [value for value in held if inspect.isfunction(value) or isinstance(value, partial)]


def _forms(signature: Signature, names: Sequence[str], takes_rng: bool) -> Iterator[Binding]:
    """The bindings to try, the best first."""
    named = {p.name for p in signature.parameters.values() if p.kind not in VARIADIC}
    agreeing = {name: i for i, name in enumerate(names) if name in named}
    if not set(names[takes_rng:]) <= named and _in_order(names).fits(signature):
        # A student who renamed some parameters may use one of our names for another value. So
        # a name counts only where the order would not reach it.
        reached = set(_positional(signature)[: len(names)]) - {"rng"}
        agreeing = {name: i for name, i in agreeing.items() if name not in reached}
    rest = [i for i in range(len(names)) if i not in agreeing.values()]
    free = [name for name in _places(signature) if name not in agreeing]
    assigned, extra = agreeing | dict(zip(free, rest, strict=False)), rest[len(free) :]
    for binding in _spellings(signature, assigned):
        yield Binding([*binding.positions, *extra], binding.keywords)
        yield Binding(binding.positions, {**binding.keywords, **{names[i]: i for i in extra}})


def _spellings(signature: Signature, assigned: Mapping[str, int]) -> Iterator[Binding]:
    """Equivalent bindings with more or fewer keywords.

    A decorator may pass on only positional arguments, or only keywords.
    """
    positional = _positional(signature)
    given = len(list(itertools.takewhile(assigned.__contains__, positional)))
    for count in (*range(given, -1, -1), *range(given + 1, len(positional) + 1)):
        first = positional[:count]
        values = [assigned.get(name, signature.parameters[name]) for name in first]
        keywords = {name: i for name, i in assigned.items() if name not in first}
        complete = all(
            isinstance(value, int) or value.default is not value.empty for value in values
        )
        # Signature.bind would take a positional-only name as a keyword for **kwargs.
        kinds = {signature.parameters[name].kind for name in keywords}
        if complete and Parameter.POSITIONAL_ONLY not in kinds:
            yield Binding(values, keywords)
