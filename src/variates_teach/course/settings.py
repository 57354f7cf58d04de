"""Reading the tables of variates.toml strictly: a misspelt key is an error, never ignored."""

import difflib
import math
from collections.abc import Collection, Iterable
from typing import Any

from variates_teach.course.folder import SETTINGS_FILE, Course
from variates_teach.support.errors import CourseError

TABLES = ("course", "collect", "deadlines", "limits")


def table(course: Course, name: str, known: Collection[str]) -> dict[str, Any]:
    """The table `[name]`, empty when absent. It may hold only the keys `known`."""
    refuse_unknown(course.settings, TABLES, "at the top level")
    refuse_unknown(as_table(course.settings.get("course", {}), "course"), ["title"], "in [course]")
    values = as_table(course.settings.get(name, {}), name)
    refuse_unknown(values, known, f"in [{name}]")
    return values


def course_title(course: Course) -> str:
    return str(table(course, "course", ["title"]).get("title", "Variates"))


def as_table(value: object, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise bad_setting(name, value, f"a table that starts with the line [{name}]")
    return value


def as_number(value: object, name: str, wanted: str = "a number, 0 or more") -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < math.inf:
        raise bad_setting(name, value, wanted)
    return float(value)


def refuse_unknown(keys: Iterable[str], known: Collection[str], where: str) -> None:
    for key in keys:
        if key not in known:
            close = difflib.get_close_matches(key, list(known), n=1)
            advice = f"Did you mean {close[0]!r}?" if close else f"Known: {', '.join(known)}."
            raise CourseError(f"{SETTINGS_FILE}: unknown key {key!r} {where}. {advice}")


def bad_setting(name: str, value: object, wanted: str) -> CourseError:
    shown = repr(value) if isinstance(value, str) else value
    return CourseError(f"{SETTINGS_FILE}: {name} is {shown}, but must be {wanted}.")
