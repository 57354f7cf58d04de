"""The global names of the instructor's cells.

They are kept apart from the student's, so that `stats = [1, 2]` or `sum = 0` cannot break a
test, and a test's `from scipy import stats` cannot break the student's code. A name that the
instructor has not bound is looked up among the student's.

A plain run keeps fewer names apart: see `grading.plain_run`.
"""

import builtins
from collections.abc import Collection, Iterator
from types import ModuleType
from typing import Any

_ABSENT = object()


class _Builtins(dict[str, Any]):
    """The fallback for a `Scope`: Python's built-in names first, then the student's names.

    A class body does not call `Scope.__missing__`, so it finds the student's names only here.
    """

    students: dict[str, Any]
    reserved: Collection[str]

    def __missing__(self, name: str) -> Any:
        is_students = name in self.students and name not in self.reserved
        return self.students[name] if is_students else vars(builtins)[name]


class Scope(dict[str, Any]):
    """The globals of the instructor's cells, with the student's globals as a fallback.

    A `shared` name has one value for both. A `reserved` name never takes the student's value.
    """

    def __init__(
        self,
        students: dict[str, Any],
        shared: Collection[str],
        reserved: Collection[str],
        is_plain: bool,
    ) -> None:
        self.students = students
        self.shared = shared
        self.is_plain = is_plain
        self.public: Collection[str] = ()
        self.is_test = False
        self.fallback = _Builtins(get_ipython=students["get_ipython"])
        self.fallback.students, self.fallback.reserved = students, reserved
        super().__init__(__builtins__=self.fallback, __name__="__main__")

    def enter(self, public: Collection[str], is_test: bool) -> None:
        """Get ready for a cell, whose `public` names the student's code may use."""
        self.public, self.is_test = public, is_test
        names = vars(builtins).items()
        self.fallback.update((name, value) for name, value in names if name not in self.shared)

    def split(self) -> set[str]:
        """The names that have one value for the instructor and another for the student."""
        both = (name for name in dict.keys(self) if name in self.students and name[:1] != "_")
        return {name for name in both if not self._has_same_value(name)}

    def __missing__(self, name: str) -> Any:
        return self.fallback[name]

    def __setitem__(self, name: str, value: Any) -> None:
        if name in self.shared:
            self.students[name] = value
            return
        is_students = name in self.students and not self._has_same_value(name) and not self.is_plain
        if not self.is_test or (name in self.public and not is_students):
            self.students[name] = value
        super().__setitem__(name, value)

    def __delitem__(self, name: str) -> None:
        if self._has_same_value(name) or not super().__contains__(name):
            del self.students[name]
        super().pop(name, None)

    def _has_same_value(self, name: str) -> bool:
        return name in self.students and self.students[name] is super().get(name, _ABSENT)

    def _merged(self) -> dict[str, Any]:
        return {**self.students, **dict(super().items())}

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or name in self.students

    def __iter__(self) -> Iterator[str]:
        return iter(self._merged())

    def get(self, name: str, default: Any = None) -> Any:
        return super().get(name, self.students.get(name, default))

    def keys(self) -> Any:
        return self._merged().keys()

    def items(self) -> Any:
        return self._merged().items()


def main_module(scope: Scope) -> ModuleType:
    """`__main__` for an instructor's cell, where pickle, doctest and unittest look for names."""

    class Main(ModuleType):
        __dict__ = property(lambda self: scope)

        def __getattr__(self, name: str) -> Any:
            if name not in scope:
                raise AttributeError(f"module '__main__' has no attribute {name!r}")
            return scope.get(name)

        def __setattr__(self, name: str, value: Any) -> None:
            if dict.__contains__(scope, name):
                scope[name] = value
            scope.students[name] = value

        def __delattr__(self, name: str) -> None:
            del scope[name]

        def __dir__(self) -> list[str]:
            return list(scope)

    return Main("__main__")
