"""Telling an answer's own code from the code of a module that it imports."""

from types import FrameType

# The module that calls an answer. An import further up the stack is not the answer's.
CALLER = f"{__package__}.answer"


def importing(frame: FrameType | None) -> bool:
    """Whether `frame` runs as part of an import that an answer started."""
    while frame is not None and frame.f_globals.get("__name__") != CALLER:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False
