"""What a check shows: one line when it passes, and the diagnosis and plot when it fails."""

import functools
import os
import sys
import warnings
from collections.abc import Callable
from typing import Any, ParamSpec

import numpy as np

from variates.check.failure import FAILURE_TYPE, CheckFailed

DEFER_PLOTS = "VARIATES_DEFER_PLOTS"

P = ParamSpec("P")


def passed(name: str, text: str) -> None:
    print(f"{name}: {text}")


def reported(check: Callable[P, None]) -> Callable[P, None]:
    """Decorate a public check: suppress warnings, and display its failure in a notebook."""

    @functools.wraps(check)
    def run(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                check(*args, **kwargs)
        except CheckFailed as failure:
            if not failure.shown:
                failure.shown = True
                _display(failure)
            raise failure.with_traceback(None) from None

    return run


def _display(failure: CheckFailed) -> None:
    ipython = sys.modules.get("IPython")
    if ipython is None or ipython.get_ipython() is None:
        return
    from IPython.display import display

    bundle: dict[str, Any] = {
        "text/plain": failure.title,
        FAILURE_TYPE: {
            "diagnosis": failure.diagnosis,
            "title": failure.title,
            "message": failure.message,
            "plot": failure.plot,
        },
    }
    if failure.plot is not None and os.environ.get(DEFER_PLOTS) != "1":
        from variates.check.diagnosis.plotting import render_png

        bundle["image/png"] = render_png(failure.plot)
    display(bundle, raw=True)
