"""nbgrader's timestamp.txt, which holds the time of handing in."""

from datetime import UTC, datetime
from pathlib import Path

from variates_teach.support.errors import CourseError

TIMESTAMP = "timestamp.txt"


def read_timestamp(folder: Path) -> datetime | None:
    path = folder / TIMESTAMP
    text = path.read_text("utf-8-sig", errors="replace").strip() if path.is_file() else ""
    try:
        return parse_timestamp(text) if text else None
    except ValueError:
        raise CourseError(f"{path} holds no time such as 2026-10-05 17:00:00 UTC.") from None


def parse_timestamp(text: str) -> datetime:
    """The time in nbgrader's timestamp.txt, where a time with no zone is in UTC."""
    from nbgrader.utils import parse_utc

    try:
        moment: datetime = parse_utc(text.strip())
    except OverflowError as error:
        raise ValueError(error) from None
    if not 1970 <= moment.year < 3000:
        raise ValueError(f"the year is {moment.year}")
    return moment.replace(tzinfo=UTC)
