"""The [deadlines] table of variates.toml."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from variates_teach.course.folder import SETTINGS_FILE, Course
from variates_teach.course.settings import as_number, as_table, bad_setting, refuse_unknown, table
from variates_teach.support.errors import CourseError

POLICY_KEYS = ("penalty_per_day", "grace_minutes", "days_if_marked_late")
HOMEWORK_KEYS = ("due", *POLICY_KEYS, "extensions", "handed_in")
LONGEST_DAYS = 3650


@dataclass(frozen=True)
class Deadline:
    """One homework's due date and late policy. All times are in UTC.

    The keys of `extensions` and `handed_in` are the names or ids typed in variates.toml.
    """

    zone: tzinfo
    due: datetime
    points_per_day: float
    share_per_day: float
    grace: timedelta
    days_if_marked_late: float | None
    extensions: dict[str, datetime]
    handed_in: dict[str, datetime]

    def penalty_per_day(self, max_score: float) -> float:
        return self.points_per_day + self.share_per_day * max_score


def course_zone(course: Course) -> tzinfo | None:
    name = _deadlines(course).get("timezone")
    if name is None:
        return None
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, TypeError, OSError):
        close = difflib.get_close_matches(str(name), available_timezones(), n=1)
        example = close[0] if close else "Europe/Amsterdam"
        raise bad_setting("timezone", name, f"a time zone's name, such as {example!r}") from None


def load_deadline(course: Course, homework: str) -> Deadline | None:
    """The deadline of `homework`, or None. A mistake anywhere in [deadlines] raises an error."""
    zone = course_zone(course)
    settings = _deadlines(course)
    shared = _policy(settings, "deadlines")
    deadlines = {
        name: _deadline(f"deadlines.{name}", settings[name], shared, zone)
        for name in course.homeworks()
        if name in settings
    }
    return deadlines.get(homework)


def in_utc(moment: datetime, zone: tzinfo | None) -> datetime:
    """Convert `moment` to UTC. If it has no offset, it is read as a time in `zone`."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=zone or UTC)).astimezone(UTC)


def _deadlines(course: Course) -> dict[str, Any]:
    return table(course, "deadlines", ["timezone", *POLICY_KEYS, *course.homeworks()])


def _deadline(where: str, value: object, shared: dict[str, Any], zone: tzinfo | None) -> Deadline:
    settings = as_table(value, where)
    refuse_unknown(settings, HOMEWORK_KEYS, f"in [{where}]")
    if "due" not in settings:
        raise CourseError(f"{SETTINGS_FILE}: [{where}] needs a line such as due = 2026-10-05.")
    due = _moment(settings["due"], f"{where}.due")
    zone = zone or due.tzinfo
    if zone is None:
        raise CourseError(
            f"{SETTINGS_FILE}: {where}.due has no time zone. "
            'Add a line such as timezone = "Europe/Amsterdam" under [deadlines].'
        )
    local_due = in_utc(due, zone).astimezone(zone)
    extensions = {}
    for student, granted in _by_student(settings.get("extensions", {}), f"{where}.extensions"):
        name = f"the extension of {student}"
        if isinstance(granted, int | float):
            # Days are added on the local clock, so midnight stays midnight when clocks change.
            granted = local_due + timedelta(days=_bounded(granted, name))
        extensions[student] = in_utc(_moment(granted, name), zone)
        if extensions[student] < local_due:
            raise bad_setting(name, granted, "after the due date")
    handed_in = {
        student: in_utc(_moment(moment, f"the hand-in time of {student}"), zone)
        for student, moment in _by_student(settings.get("handed_in", {}), f"{where}.handed_in")
    }
    policy = shared | _policy(settings, where)
    points, share = policy.get("penalty_per_day", (0.0, 0.0))
    return Deadline(
        zone=zone,
        due=in_utc(due, zone),
        points_per_day=points,
        share_per_day=share,
        grace=timedelta(minutes=policy.get("grace_minutes", 0)),
        days_if_marked_late=policy.get("days_if_marked_late"),
        extensions=extensions,
        handed_in=handed_in,
    )


def _policy(settings: dict[str, Any], where: str) -> dict[str, Any]:
    return {
        key: (_penalty if key == "penalty_per_day" else _bounded)(settings[key], f"{where}.{key}")
        for key in POLICY_KEYS
        if key in settings
    }


def _penalty(value: object, name: str) -> tuple[float, float]:
    percent = re.fullmatch(r"(\d+(?:\.\d+)?) ?%", value) if isinstance(value, str) else None
    if percent and float(percent[1]) <= 100:
        return 0.0, float(percent[1]) / 100
    return as_number(value, name, 'a number of points, or a share such as "10%"'), 0.0


def _bounded(value: object, name: str) -> float:
    wanted = f"a number from 0 to {LONGEST_DAYS}"
    if (number := as_number(value, name, wanted)) > LONGEST_DAYS:
        raise bad_setting(name, value, wanted)
    return number


def _moment(value: object, name: str) -> datetime:
    moment = value
    if isinstance(value, str):
        try:
            moment = (date if len(value) <= 10 else datetime).fromisoformat(value)
        except ValueError:
            moment = None
    if not isinstance(moment, date) or not 1970 <= moment.year < 3000:
        raise bad_setting(name, value, "a date such as 2026-10-05 or 2026-10-05 17:00:00")
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time(23, 59, 59))


def _by_student(value: object, where: str, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, item in as_table(value, where).items():
        # TOML reads the unquoted id ada.lovelace as a table within a table.
        if isinstance(item, dict):
            yield from _by_student(item, where, f"{prefix}{key}.")
        else:
            yield prefix + key, item
