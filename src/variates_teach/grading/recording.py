"""Writing one student's marks: the gradebook, the autograded notebooks, and last the outcome.

The outcome's fingerprint is what lets a later run skip the student. Since it is written last,
a run that is killed part way through leaves the student to be graded again.
"""

import json
import shutil
from collections.abc import Mapping
from typing import Any

from nbgrader.api import (
    BaseCell,
    Comment,
    Grade,
    Gradebook,
    Notebook,
    Student,
    SubmittedAssignment,
    SubmittedNotebook,
)
from sqlalchemy import select

from variates_teach import records
from variates_teach.course import Course
from variates_teach.files import write_atomically
from variates_teach.grading.assignment import Assignment
from variates_teach.grading.marking import Marked
from variates_teach.grading.master import Role
from variates_teach.grading.submissions import Submission, digest
from variates_teach.grading.workspace import combine
from variates_teach.records import Outcome
from variates_teach.wording import count

NO_RESPONSE = "No response."


class Recorder:
    def __init__(self, course: Course, assignment: Assignment, gradebook: Gradebook) -> None:
        self._course, self._assignment, self._homework = course, assignment, assignment.name
        self._db = gradebook.db
        row = gradebook.find_assignment(assignment.name)
        self._assignment_id = row.id
        self._notebook_ids = {notebook.name: notebook.id for notebook in row.notebooks}
        # The cells that have a grade, and those that have a comment: their ids by name.
        self._cell_ids = {
            notebook.name: [
                {cell.name: cell.id for cell in [*cells, *notebook.task_cells]}
                for cells in (notebook.grade_cells, notebook.solution_cells)
            ]
            for notebook in row.notebooks
        }

    def students(self) -> list[str]:
        query = select(SubmittedAssignment.student_id).filter_by(assignment_id=self._assignment_id)
        return list(self._db.scalars(query))

    def flagged(self) -> set[str]:
        query = select(SubmittedAssignment.student_id).filter_by(assignment_id=self._assignment_id)
        return set(self._db.scalars(query.join(SubmittedNotebook).where(SubmittedNotebook.flagged)))

    def unmarked(self) -> int:
        """How many answers still wait for a person's mark."""
        masters = self._assignment.masters
        tests = {(m.name, test.grade_id) for m in masters for test in m.with_role(Role.TEST)}
        return sum(row[2:] == (None, None) and row[:2] not in tests for row in self._scores())

    def is_current(self, student: str, inputs: str) -> bool:
        outcome = self._outcome(student)
        folder = self._course.autograded(self._homework, student)
        return (
            outcome is not None
            and outcome.fingerprint == self._fingerprint(student, inputs)
            and all((folder / f"{name}.ipynb").is_file() for name in self._notebook_ids)
        )

    def record(self, submission: Submission, inputs: str, marks: Mapping[str, Marked]) -> Outcome:
        student, before = submission.student, self._outcome(submission.student)
        outcome = Outcome(student, "graded", notes=list(submission.notes), work=submission.digest())
        is_new_work = before is not None and before.work not in ("", outcome.work)
        if before is not None:
            # Until the new outcome is written, the old one must not pass for current.
            before.fingerprint = ""
            records.save(self._course, self._homework, before)
        row = self._row(student)
        is_first = row is None
        row = row or self._new_row(student)
        for name, marked in marks.items():
            notebook = self._notebook_row(row, name)
            flags = marked.flags + self._enter(notebook, name, marked, is_new_work)
            prefix = f"{name}.ipynb: " if len(marks) > 1 else ""
            flags = [prefix + flag for flag in flags]
            old_flags = [
                flag for flag in (before.flags if before else []) if flag.startswith(prefix)
            ]
            # A flag that a person cleared stays cleared, and one that a person set stays set.
            if flags and (is_first or is_new_work or set(flags) - set(old_flags)):
                notebook.flagged = True
            elif not flags and old_flags and not any(map(_needs_review, notebook.grades)):
                notebook.flagged = False
            outcome.flags += flags
            outcome.notes += [prefix + note for note in marked.notes]
            outcome.cells += marked.cells
        self._db.commit()
        self._write_files(submission, marks)
        outcome.fingerprint = self._fingerprint(student, inputs)
        records.save(self._course, self._homework, outcome)
        return outcome

    def record_failure(self, student: str, status: str, message: str) -> Outcome:
        """Marks for an earlier file are neither dropped nor left to pass for this one's."""
        outcome, before = Outcome(student, status, message), self._outcome(student)
        outcome.work = before.work if before else ""
        earned = [auto for _, _, auto, _ in self._scores(student) if auto is not None]
        if earned:
            outcome.flags.append(
                f"The gradebook still has the {count(sum(earned), 'point')} that an earlier "
                "version earned in its tests. Decide whether they count."
            )
            if before is None or before.flags != outcome.flags:
                for notebook in self._row(student).notebooks:
                    notebook.flagged = True
                self._db.commit()
        records.save(self._course, self._homework, outcome)
        return outcome

    def _enter(self, notebook: Any, name: str, marked: Marked, is_new_work: bool) -> list[str]:
        """Manual marks and comments are never touched. Returns the flags that they give rise to."""
        graded, commented = self._cell_ids[name]
        grades = {grade.cell_id: grade for grade in notebook.grades}
        comments = {comment.cell_id: comment for comment in notebook.comments}
        stale = []
        for cell, cell_id in graded.items():
            grade = grades.get(cell_id) or Grade(cell_id=cell_id, notebook=notebook)
            grade.auto_score = marked.scores.get(cell)
            if grade.manual_score is None:
                grade.needs_manual_grade = grade.auto_score is None
            elif is_new_work:
                grade.needs_manual_grade = True
                stale.append(cell)
            self._db.add(grade)
        for cell, cell_id in commented.items():
            comment = comments.get(cell_id) or Comment(cell_id=cell_id, notebook=notebook)
            comment.auto_comment = NO_RESPONSE if cell in marked.blank else None
            self._db.add(comment)
        if not stale:
            return []
        return [f"The notebook has changed since a person marked {', '.join(sorted(stale))}."]

    def _write_files(self, submission: Submission, marks: Mapping[str, Marked]) -> None:
        folder = self._course.autograded(self._homework, submission.student)
        shutil.rmtree(folder, ignore_errors=True)
        files = combine(self._assignment.files, self._assignment.editable, submission.files).paths
        # Stock nbgrader regrades a submission whose timestamp is not also here.
        timestamp = self._course.submitted(self._homework, submission.student) / "timestamp.txt"
        for name, source in [*files.items(), (timestamp.name, timestamp)]:
            if source.is_file():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                # Stock nbgrader leaves these files read-only.
                (folder / name).unlink(missing_ok=True)
                shutil.copyfile(source, folder / name)
        for name, marked in marks.items():
            write_atomically(folder / f"{name}.ipynb", json.dumps(marked.notebook, indent=1) + "\n")

    def _outcome(self, student: str) -> Outcome | None:
        return records.load_outcome(self._course, self._homework, student)

    def _fingerprint(self, student: str, inputs: str) -> str:
        """Covers the gradebook's scores too, so that a lost or overwritten mark is noticed."""
        return digest([inputs, json.dumps([row[:3] for row in self._scores(student)])])

    def _scores(self, student: str | None = None) -> list[tuple[Any, ...]]:
        query = (
            select(Notebook.name, BaseCell.name, Grade.auto_score, Grade.manual_score)
            .select_from(Grade)
            .join(BaseCell, Grade.cell_id == BaseCell.id)
            .join(Notebook, BaseCell.notebook_id == Notebook.id)
            .join(SubmittedNotebook, Grade.notebook_id == SubmittedNotebook.id)
            .join(SubmittedAssignment, SubmittedNotebook.assignment_id == SubmittedAssignment.id)
            .where(SubmittedAssignment.assignment_id == self._assignment_id)
            .order_by(Notebook.name, BaseCell.name)
        )
        if student is not None:
            query = query.where(SubmittedAssignment.student_id == student)
        return [tuple(row) for row in self._db.execute(query)]

    def _row(self, student: str) -> Any:
        keys = {"assignment_id": self._assignment_id, "student_id": student}
        return self._db.scalars(select(SubmittedAssignment).filter_by(**keys)).first()

    def _new_row(self, student: str) -> Any:
        """nbgrader's own methods commit each row, which is slow and could leave half a student."""
        if self._db.get(Student, student) is None:
            self._db.add(Student(id=student))
        row = SubmittedAssignment(assignment_id=self._assignment_id, student_id=student)
        self._db.add(row)
        return row

    def _notebook_row(self, row: Any, name: str) -> Any:
        for notebook in row.notebooks:
            if notebook.notebook_id == self._notebook_ids[name]:
                return notebook
        notebook = SubmittedNotebook(notebook_id=self._notebook_ids[name], assignment=row)
        self._db.add(notebook)
        return notebook


def _needs_review(grade: Any) -> bool:
    return bool(grade.needs_manual_grade and grade.manual_score is not None)
