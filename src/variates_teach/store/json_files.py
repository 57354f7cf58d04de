"""Dataclasses kept as JSON files in class/records/, each with a format number.

A file is checked against its dataclass's type hints, field by field. So after any change to the
fields of a stored dataclass, add a migration to its `Store`: that raises the format number.
"""

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, is_dataclass
from enum import Enum
from functools import cache
from pathlib import Path
from types import UnionType
from typing import TYPE_CHECKING, Any, Generic, TypeVar, get_args, get_origin, get_type_hints

from variates_teach.support.errors import CourseError
from variates_teach.support.files import write_atomically
from variates_teach.support.wording import printable

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Record = TypeVar("Record", bound="DataclassInstance")
Migration = Callable[[dict[str, Any]], None]
JSON_NAMES = {
    dict: "an object",
    list: "a list",
    str: "text",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
}


@dataclass(frozen=True)
class Store(Generic[Record]):
    """One kind of file. `remedy` tells a person what to do with a damaged one.

    `migrations[0]` changes the JSON of format 1 into format 2 in place, and so on. A file with no
    format number is of format 1.
    """

    kind: type[Record]
    remedy: str
    migrations: Sequence[Migration] = ()

    @property
    def format(self) -> int:
        return 1 + len(self.migrations)

    def save(self, path: Path, record: Record) -> None:
        write_atomically(path, json.dumps({"format": self.format, **asdict(record)}))

    def load(self, path: Path) -> Record | None:
        """Read and validate the record at `path`. Return None if there is no such file."""
        if not path.is_file():
            return None
        try:
            stored = _decoded(json.loads(path.read_bytes()), dict, "")
            number = _decoded(stored.pop("format", 1), int, "format")
            if number > self.format:
                raise CourseError(f"{path} was written by a newer Variates. Upgrade to read it.")
            self._migrate(stored, number)
            record: Record = _decoded(stored, self.kind, "")
        except (ValueError, RecursionError) as error:
            cause = printable(str(error))[:200]
            raise CourseError(f"{path} is damaged ({cause}). {self.remedy}") from None
        return record

    def _migrate(self, stored: dict[str, Any], number: int) -> None:
        if number < 1:
            raise ValueError(f"there is no format {number}")
        try:
            for migration in self.migrations[number - 1 :]:
                migration(stored)
        except (LookupError, TypeError, AttributeError):
            raise ValueError(f"it does not have the fields of format {number}") from None


def _decoded(value: Any, hint: Any, where: str) -> Any:
    """`value` as the type `hint`, or a ValueError. `where` is its path within the file."""
    if hint is Any:
        return value
    shape, inner = get_origin(hint) or hint, get_args(hint)
    if shape is UnionType:
        # The only unions that are stored are `X | None`.
        return None if value is None else _decoded(value, inner[0], where)
    if isinstance(hint, type) and is_dataclass(hint):
        return _instance(_decoded(value, dict, where), hint, where)
    if isinstance(hint, type) and issubclass(hint, Enum):
        if value not in [member.value for member in hint]:
            raise ValueError(f"{where} is not a known {hint.__name__.lower()}")
        return hint(value)
    if type(value) is not shape and (type(value), shape) != (int, float):
        raise ValueError(f"{where or 'its content'} is not {JSON_NAMES[shape]}")
    if inner and shape is list:
        return [_decoded(item, inner[0], f"{where}[{i}]") for i, item in enumerate(value)]
    if inner and shape is dict:
        return {key: _decoded(item, inner[1], f"{where}.{key}") for key, item in value.items()}
    return value


def _instance(stored: dict[str, Any], kind: type, where: str) -> Any:
    hints, start = _hints(kind), f"{where}." if where else ""
    if odd := sorted(hints.keys() ^ stored.keys()):
        raise ValueError(f"{start}{odd[0]} is {'missing' if odd[0] in hints else 'not a field'}")
    return kind(**{name: _decoded(stored[name], hints[name], start + name) for name in hints})


_hints: Callable[[type], dict[str, Any]] = cache(get_type_hints)
