"""The zip of feedback pages, named so that the LMS hands each page to its students."""

import zipfile
from pathlib import Path

from variates_teach.roster.people import safe_id
from variates_teach.store.ledger import Ledger
from variates_teach.store.marks import ClassMarks
from variates_teach.support.files import replacing


def write_bundle(
    path: Path, pages: dict[str, Path], marks: ClassMarks, ledger: Ledger
) -> list[str]:
    """Write the zip of feedback pages, and return warnings. `pages` is keyed by submission."""
    files, by_participant = {}, {}
    name = f"{marks.homework}-feedback.html"
    prefixes = {submission: entry.prefix for submission, entry in ledger.entries.items()}
    for submission, page in pages.items():
        if prefix := prefixes.get(submission):
            files[prefix + name] = page
    for student in marks.students:
        if student.submission not in pages:
            continue
        page, prefix = pages[student.submission], prefixes.get(student.submission, "")
        # The LMS returns this work only to the uploader, so each partner gets a folder.
        partner = student.id != student.submission and not ledger.in_group_name(student.submission)
        if not prefix or partner:
            files[f"{student.id}/{name}"] = page
        elif ledger.in_group_name(student.submission) and "_assignsubmission_" in prefix:
            # Moodle finds the number after the first underscore.
            who, number = safe_id(student.name).replace("_", " "), student.person.ids.get("moodle")
            if number:
                by_participant[f"{who}_{number}_assignsubmission_file/{name}"] = page
    _write_zip(path, files)

    other = path.with_stem(f"{path.stem}-by-participant")
    other.unlink(missing_ok=True)
    if by_participant:
        _write_zip(other, by_participant)
    unknown = [student.id for student in marks.students if student.members_unknown]
    groups = [*filter(ledger.in_group_name, pages), *unknown]
    if not any("_assignsubmission_" in prefixes.get(group, "") for group in groups):
        return []
    instead = other.name if by_participant else "the pages one by one"
    return [
        f"The numbers in {path.name} are groups' ids. Older versions of Moodle take them for "
        "participants', and would give the pages to other students. So read the names on "
        f"Moodle's confirmation page. If they are wrong or absent, cancel and upload {instead}."
    ]


def _write_zip(path: Path, files: dict[str, Path]) -> None:
    with replacing(path) as partial, zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, page in files.items():
            archive.writestr(name, page.read_bytes())
