"""Writing one student's marks: first the gradebook, then the notebooks, then the outcome.

A later run skips a student whose outcome has a current fingerprint. The outcome is written last, so
a student whose recording was interrupted is graded again.
"""

import json
import shutil
from collections.abc import Mapping

from variates_teach.course.folder import Course
from variates_teach.course.timestamps import TIMESTAMP
from variates_teach.grading.assignment.loading import Assignment
from variates_teach.grading.assignment.master import Role
from variates_teach.grading.verdicts.marking import Marked
from variates_teach.grading.workspace import combine
from variates_teach.store import records
from variates_teach.store.records import Outcome
from variates_teach.store.scores import Scores
from variates_teach.submissions.submission import Submission
from variates_teach.support.digests import digest
from variates_teach.support.files import write_atomically
from variates_teach.support.status import Status
from variates_teach.support.wording import count


class Recorder:
    def __init__(self, course: Course, assignment: Assignment, scores: Scores) -> None:
        self._course, self._assignment, self._homework = course, assignment, assignment.name
        self._scores = scores

    def unmarked(self) -> int:
        """How many answers still wait for a person's mark."""
        masters = self._assignment.masters
        tests = {(m.name, test.grade_id) for m in masters for test in m.with_role(Role.TEST)}
        return sum(
            row.automatic is None and row.manual is None and (row.notebook, row.cell) not in tests
            for row in self._scores.of()
        )

    def is_current(self, student: str, inputs: str) -> bool:
        outcome = self._outcome(student)
        folder = self._course.autograded(self._homework, student)
        return (
            outcome is not None
            and outcome.fingerprint == self._fingerprint(student, inputs)
            and all((folder / f"{m.name}.ipynb").is_file() for m in self._assignment.masters)
        )

    def record(self, submission: Submission, inputs: str, marks: Mapping[str, Marked]) -> Outcome:
        student, before = submission.student, self._outcome(submission.student)
        outcome = Outcome(
            student, Status.GRADED, notes=list(submission.notes), work=submission.digest()
        )
        is_new_work = before is not None and before.work not in ("", outcome.work)
        if before is not None:
            # Invalidate the old outcome, in case this run is killed before it writes the new one.
            before.fingerprint = ""
            records.save(self._course, self._homework, before)
        is_first = not self._scores.has(student)
        for name, marked in marks.items():
            flags = list(marked.flags)
            stale = self._scores.enter(
                student, name, marked.scores, marked.blank, is_new_work=is_new_work
            )
            if stale:
                flags.append(f"The notebook has changed since a person marked {', '.join(stale)}.")
            prefix = f"{name}.ipynb: " if len(marks) > 1 else ""
            flags = [prefix + flag for flag in flags]
            old_flags = [
                flag for flag in (before.flags if before else []) if flag.startswith(prefix)
            ]
            # A flag that a person cleared stays cleared, and one that a person set stays set.
            if flags and (is_first or is_new_work or set(flags) - set(old_flags)):
                self._scores.flag(student, name)
            elif not flags and old_flags:
                self._scores.unflag(student, name)
            outcome.flags += flags
            outcome.notes += [prefix + note for note in marked.notes]
            outcome.cells += marked.cells
        self._scores.commit()
        self._write_files(submission, marks)
        outcome.fingerprint = self._fingerprint(student, inputs)
        records.save(self._course, self._homework, outcome)
        return outcome

    def record_failure(self, student: str, status: Status, message: str) -> Outcome:
        """Record that a submission cannot be graded.

        Marks for an earlier file stay, with a flag.
        """
        outcome, before = Outcome(student, status, message), self._outcome(student)
        outcome.work = before.work if before else ""
        earned = [row.automatic for row in self._scores.of(student) if row.automatic is not None]
        if earned:
            outcome.flags.append(
                f"The gradebook still has the {count(sum(earned), 'point')} that an earlier "
                "version earned in its tests. Decide whether they count."
            )
            if before is None or before.flags != outcome.flags:
                self._scores.flag_all(student)
                self._scores.commit()
        records.save(self._course, self._homework, outcome)
        return outcome

    def _write_files(self, submission: Submission, marks: Mapping[str, Marked]) -> None:
        folder = self._course.autograded(self._homework, submission.student)
        shutil.rmtree(folder, ignore_errors=True)
        files = combine(self._assignment.files, self._assignment.editable, submission.files).paths
        # Stock nbgrader regrades a submission whose timestamp is not also here.
        timestamp = self._course.submitted(self._homework, submission.student) / TIMESTAMP
        for name, source in [*files.items(), (timestamp.name, timestamp)]:
            if source.is_file():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, folder / name)
        for name, marked in marks.items():
            write_atomically(folder / f"{name}.ipynb", json.dumps(marked.notebook, indent=1) + "\n")

    def _outcome(self, student: str) -> Outcome | None:
        return records.load_outcome(self._course, self._homework, student)

    def _fingerprint(self, student: str, inputs: str) -> str:
        """A digest of `inputs` and the stored scores, so a lost or changed score is noticed."""
        return digest([inputs, json.dumps([row[:3] for row in self._scores.of(student)])])
