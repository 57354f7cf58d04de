"""Random variate generation from uniform numbers: the library of the course.

A sampler is a function that takes a source of uniform numbers, `rng`, and returns one draw.
`sample` makes many draws. In the formulas, U is a uniform number from the source. A parameter
outside its allowed range raises a `ValueError`.

The modules follow the lectures. Their public names can also be imported from `variates` itself,
except those of `datasets`, `plots` and `check`. A module is loaded when it is first used.
"""

import importlib
import importlib.util
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from variates.approximation import *  # noqa: F403
    from variates.composition import *  # noqa: F403
    from variates.convolution import *  # noqa: F403
    from variates.costs import *  # noqa: F403
    from variates.discrete import *  # noqa: F403
    from variates.empirical import *  # noqa: F403
    from variates.estimates import *  # noqa: F403
    from variates.fits import *  # noqa: F403
    from variates.gammas import *  # noqa: F403
    from variates.generators import *  # noqa: F403
    from variates.integration import *  # noqa: F403
    from variates.inversion import *  # noqa: F403
    from variates.normals import *  # noqa: F403
    from variates.queueing import *  # noqa: F403
    from variates.randomness import *  # noqa: F403
    from variates.rejection import *  # noqa: F403
    from variates.rejection_examples import *  # noqa: F403
    from variates.replications import *  # noqa: F403
    from variates.sampling import *  # noqa: F403
    from variates.sources import *  # noqa: F403
    from variates.tables import *  # noqa: F403
    from variates.uniforms import *  # noqa: F403
    from variates.ziggurat import *  # noqa: F403

__version__ = "1.1.0"

# In lecture order.
MODULES = (
    "sources",
    "sampling",
    "uniforms",
    "generators",
    "randomness",
    "estimates",
    "integration",
    "discrete",
    "inversion",
    "composition",
    "convolution",
    "rejection",
    "rejection_examples",
    "normals",
    "approximation",
    "empirical",
    "fits",
    "costs",
    "tables",
    "ziggurat",
    "gammas",
    "queueing",
    "replications",
)


def __getattr__(name: str) -> Any:
    modules = (importlib.import_module(f"{__name__}.{module}") for module in MODULES)
    if name == "__all__":
        return [exported for module in modules for exported in module.__all__]
    if name.isidentifier() and not name.startswith("_"):
        if importlib.util.find_spec(f"{__name__}.{name}"):
            return importlib.import_module(f"{__name__}.{name}")
        for module in modules:
            if name in module.__all__:
                return globals().setdefault(name, getattr(module, name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__getattr__("__all__")})
