"""Loading a homework for grading, and releasing it if the gradebook's version is stale."""

import json
from collections.abc import Collection
from contextlib import chdir
from dataclasses import dataclass, field
from pathlib import Path

from variates_teach.course.folder import Course
from variates_teach.grading.assignment.library_version import library_version
from variates_teach.grading.assignment.master import Master, MasterCell
from variates_teach.grading.assignment.nbgrader_settings import read_settings
from variates_teach.grading.assignment.source import load_master, note_helpers, supporting_files
from variates_teach.nbgrader_setup import course_config
from variates_teach.release import release_homework
from variates_teach.store.assignments import saved_cells
from variates_teach.submissions.submission import Submission
from variates_teach.support.digests import digest, file_contents
from variates_teach.support.files import is_ignored


@dataclass
class Assignment:
    """One homework: its notebooks (`masters`), supporting `files` and the instructor's solution.

    Students hand in their own version of the `editable` files. `solution` has the form of a
    student's submission. `cell_seconds` is nbgrader's time limit, if the course has changed it.
    """

    name: str
    masters: list[Master]
    files: dict[str, Path]
    editable: Collection[str] = ()
    solution: Submission = field(default_factory=lambda: Submission("Your solution"))
    cell_seconds: float | None = None

    @property
    def modules(self) -> set[str]:
        return {name for master in self.masters for name in master.modules}

    def version(self) -> str:
        """A digest of the homework and the installed libraries, on which every mark depends."""
        cells = [
            [m.name, sorted(m.shared), sorted(m.patches), m.helpers, list(map(_text, m.parts))]
            for m in self.masters
        ]
        return digest(
            [
                json.dumps(
                    [cells, sorted(self.editable), [m.ignored_stderr for m in self.masters]]
                ),
                *file_contents(self.files),
                library_version(self.modules),
            ]
        )


def load_assignment(course: Course, homework: str, files_in: Path | None = None) -> Assignment:
    """Load `homework` from solutions/. If `files_in` is given, it has the supporting files."""
    config = course_config(course)
    settings = read_settings(course, config, homework)
    everything = supporting_files(files_in or course.solutions / homework)
    files = {
        name: path for name, path in everything.items() if not is_ignored(name, settings.ignored)
    }
    assignment = Assignment(homework, [], files, settings.editable)
    assignment.cell_seconds = settings.cell_seconds
    # With an ignored file, the solution could pass a test that every student fails.
    assignment.solution.files = files
    with chdir(course.root):
        for path in course.source_notebooks(homework):
            master, solved = load_master(path, config)
            note_helpers(master, solved, {n: files[n] for n in files.keys() - settings.editable})
            master.ignored_stderr = settings.ignored_stderr
            assignment.masters.append(master)
            assignment.solution.notebooks[master.name] = json.dumps(solved).encode()
            assignment.solution.file_names[master.name] = path.name
    return assignment


def release_if_new(course: Course, assignment: Assignment) -> bool:
    """Release the homework if the gradebook lacks this version of it, and say whether it did."""
    stale = not _is_in_gradebook(course, assignment.name, assignment.masters)
    if stale:
        release_homework(course, assignment.name)
    return stale


def _text(part: MasterCell) -> list[object]:
    return [part.cell.source, part.cell.metadata.get("tags"), _checksum(part)]


def _checksum(part: MasterCell) -> str | None:
    """nbgrader's digest of a cell's text, kind and points."""
    checksum: str | None = part.cell.metadata.get("nbgrader", {}).get("checksum")
    return checksum


def _is_in_gradebook(course: Course, homework: str, masters: list[Master]) -> bool:
    return saved_cells(course, homework) == {
        master.name: (
            {part.grade_id: _checksum(part) for part in master.parts if _checksum(part)},
            {part.grade_id: part.points for part in master.parts if part.points is not None},
        )
        for master in masters
    }
