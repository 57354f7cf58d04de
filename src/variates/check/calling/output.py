"""Discarding what an answer prints or logs while it runs."""

import contextlib
import io
import logging
from collections.abc import Iterator


class _Sink(io.TextIOBase):
    def write(self, text: str) -> int:
        return len(text)


@contextlib.contextmanager
def silence() -> Iterator[None]:
    logging_level = logging.root.manager.disable
    logging.disable()
    try:
        with contextlib.redirect_stdout(_Sink()), contextlib.redirect_stderr(_Sink()):
            yield
    finally:
        logging.disable(logging_level)
