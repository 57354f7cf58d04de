"""A student's attempts: grouping files into them, putting them in order, and keeping them."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, tzinfo
from pathlib import Path

from variates_teach.collect.download_names import Upload
from variates_teach.course.due_dates import in_utc
from variates_teach.course.folder import Course
from variates_teach.course.timestamps import TIMESTAMP, parse_timestamp
from variates_teach.roster.people import safe_id
from variates_teach.store.ledger import Attempt, Entry
from variates_teach.submissions.choosing import File, read_files
from variates_teach.submissions.download import SizeLimits
from variates_teach.support.files import write_atomically


def group(uploads: Sequence[Upload]) -> list[list[Upload]]:
    """Group one student's files into attempts, by hand-in time and LATE label."""
    # If any time is unreadable, the files cannot be ordered. Treat them as one attempt.
    if any(upload.unread_time for upload in uploads):
        return [[replace(upload, time=None) for upload in uploads]]
    groups = defaultdict(list)
    for upload in sorted(uploads, key=lambda upload: bool(upload.late)):
        groups[upload.time, upload.late].append(upload)
    return list(groups.values())


def read_attempt(uploads: Sequence[Upload], limits: SizeLimits) -> tuple[Attempt, list[File]]:
    time = uploads[0].time
    named = []
    for upload in uploads:
        stamp = _stamp(upload)
        time = time or stamp
        if upload.name and not stamp:
            named.append((upload.name, upload.member, upload.number))
    files = read_files(named, limits)
    attempt = Attempt(
        number=0,
        digest=digest(files),
        time=time.isoformat() if time else None,
        late=uploads[0].late,
        upload=max((upload.number or 0 for upload in uploads), default=0) or None,
    )
    return attempt, files


def digest(files: Sequence[File]) -> str:
    hashes = (
        hashlib.sha256(file.content).hexdigest() if isinstance(file.content, bytes) else file.name
        for file in files
    )
    return hashlib.sha256("/".join(sorted(hashes)).encode()).hexdigest()


def enter(entry: Entry, attempt: Attempt, zone: tzinfo | None) -> Attempt:
    """Add `attempt` to the ledger entry unless it is there already. Return the stored attempt.

    A new attempt goes last, unless its time or upload number shows that it came earlier.
    """
    for known in reversed(entry.attempts):
        same_time = known.time == attempt.time or None in (known.time, attempt.time)
        same_upload = known.upload == attempt.upload or None in (known.upload, attempt.upload)
        if known.digest == attempt.digest and same_time and same_upload:
            known.time = attempt.time or known.time
            known.late = known.late if attempt.late is None else attempt.late
            return known
    attempt.number = next_number(entry)
    later = (i for i, known in enumerate(entry.attempts) if _precedes(attempt, known, zone))
    entry.attempts.insert(next(later, len(entry.attempts)), attempt)
    return attempt


def origin(entry: Entry, folder: Path, file: File) -> Attempt | None:
    """The attempt from which `file` takes its hand-in time.

    This is the last attempt that contains the file, or else the last attempt of all.
    """
    for attempt in reversed(entry.attempts):
        if any(path.read_bytes() == file.content for path in folder.glob(f"{attempt.number}/*")):
            return attempt
    return entry.attempts[-1] if entry.attempts else None


def next_number(entry: Entry) -> int:
    return 1 + max((attempt.number for attempt in entry.attempts), default=0)


def attempts_folder(course: Course, homework: str, student: str) -> Path:
    return course.class_folder / "attempts" / student / homework


def keep(folder: Path, files: Sequence[File]) -> None:
    """Store `files` directly in `folder`, under safe names. Nothing is overwritten."""
    for file in files:
        if isinstance(file.content, bytes):
            stem, suffix = re.findall(r"(?s)(.*?)(\.[A-Za-z0-9]{1,8}|)\Z", file.name)[0]
            path, copy = folder / f"{safe_id(stem)}{suffix}", 1
            while path.exists() and path.read_bytes() != file.content:
                copy += 1
                path = folder / f"{safe_id(stem)}-{copy}{suffix}"
            if not path.exists():
                write_atomically(path, file.content)


def _precedes(a: Attempt, b: Attempt, zone: tzinfo | None) -> bool:
    if a.when and b.when:
        return in_utc(a.when, zone) < in_utc(b.when, zone)
    return a.upload is not None and b.upload is not None and a.upload < b.upload


def _stamp(upload: Upload) -> datetime | None:
    """The time in `upload` if it is nbgrader's timestamp.txt, or else None.

    The file is ignored in an LMS's download, where a student could have forged it.
    """
    if "folder" not in upload.person.ids or upload.name.rpartition("/")[2] != TIMESTAMP:
        return None
    try:
        return parse_timestamp(upload.member.start(200).decode("utf-8-sig"))
    except ValueError:
        return None
