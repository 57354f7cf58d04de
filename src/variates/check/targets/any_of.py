"""The target of a function that has more than one right result."""

from typing import Any


class AnyOf:
    """Several results, each of them right."""

    def __init__(self, *results: Any) -> None:
        self.results = results
