"""The automatic scores and the flags of one homework in the gradebook.

Manual marks and comments are never changed here. Nothing is saved until `commit`.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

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

from variates_teach.course.folder import Course
from variates_teach.store.gradebook import open_gradebook
from variates_teach.store.penalties import settle_deadlines

NO_RESPONSE = "No response."


class Score(NamedTuple):
    notebook: str
    cell: str
    automatic: float | None
    manual: float | None


@contextmanager
def open_scores(course: Course, homework: str) -> Iterator["Scores"]:
    with open_gradebook(course) as gradebook:
        yield Scores(course, gradebook, homework)


class Scores:
    def __init__(self, course: Course, gradebook: Gradebook, homework: str) -> None:
        self._course, self._gradebook, self._homework = course, gradebook, homework
        self._db = gradebook.db
        row = gradebook.find_assignment(homework)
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
        return list(self._db.scalars(self._students()))

    def flagged(self) -> set[str]:
        query = self._students().join(SubmittedNotebook).where(SubmittedNotebook.flagged)
        return set(self._db.scalars(query))

    def has(self, student: str) -> bool:
        return self._row(student) is not None

    def of(self, student: str | None = None) -> list[Score]:
        """One student's scores, or everybody's."""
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
        return [Score(*row) for row in self._db.execute(query)]

    def enter(
        self,
        student: str,
        name: str,
        scores: Mapping[str, float | None],
        blank: Collection[str],
        *,
        is_new_work: bool,
    ) -> list[str]:
        """Store the automatic scores of notebook `name`.

        Returns the cells whose manual mark was given to an earlier attempt.
        """
        notebook = self._notebook_row(student, name)
        graded, commented = self._cell_ids[name]
        grades = {grade.cell_id: grade for grade in notebook.grades}
        comments = {comment.cell_id: comment for comment in notebook.comments}
        stale = []
        for cell, cell_id in graded.items():
            grade = grades.get(cell_id) or Grade(cell_id=cell_id, notebook=notebook)
            grade.auto_score = scores.get(cell)
            if grade.manual_score is None:
                grade.needs_manual_grade = grade.auto_score is None
            elif is_new_work:
                grade.needs_manual_grade = True
                stale.append(cell)
            self._db.add(grade)
        for cell, cell_id in commented.items():
            comment = comments.get(cell_id) or Comment(cell_id=cell_id, notebook=notebook)
            comment.auto_comment = NO_RESPONSE if cell in blank else None
            self._db.add(comment)
        return sorted(stale)

    def flag(self, student: str, name: str) -> None:
        self._notebook_row(student, name).flagged = True

    def flag_all(self, student: str) -> None:
        for notebook in self._row(student).notebooks:
            notebook.flagged = True

    def unflag(self, student: str, name: str) -> None:
        """Clear the flag, unless a manual mark still has to be checked."""
        notebook = self._notebook_row(student, name)
        if not any(g.needs_manual_grade and g.manual_score is not None for g in notebook.grades):
            notebook.flagged = False

    def commit(self) -> None:
        self._db.commit()

    def apply_deadlines(self) -> list[str]:
        """Bring the penalties in line with variates.toml. Returns warnings."""
        return settle_deadlines(self._course, self._gradebook, self._homework).warnings

    def _students(self) -> Any:
        return select(SubmittedAssignment.student_id).filter_by(assignment_id=self._assignment_id)

    def _row(self, student: str) -> Any:
        keys = {"assignment_id": self._assignment_id, "student_id": student}
        return self._db.scalars(select(SubmittedAssignment).filter_by(**keys)).first()

    def _new_row(self, student: str) -> Any:
        """Add a submission without committing it.

        nbgrader's own methods commit each row. That is slow, and a killed run could leave partial
        marks.
        """
        if self._db.get(Student, student) is None:
            self._db.add(Student(id=student))
        row = SubmittedAssignment(assignment_id=self._assignment_id, student_id=student)
        self._db.add(row)
        return row

    def _notebook_row(self, student: str, name: str) -> Any:
        row = self._row(student) or self._new_row(student)
        for notebook in row.notebooks:
            if notebook.notebook_id == self._notebook_ids[name]:
                return notebook
        notebook = SubmittedNotebook(notebook_id=self._notebook_ids[name], assignment=row)
        self._db.add(notebook)
        return notebook
