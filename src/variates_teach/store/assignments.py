"""Keeping a homework's notebooks and cells up to date in the gradebook, without losing marks."""

import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader.api import (
    Comment,
    Grade,
    GradeCell,
    MissingEntry,
    SolutionCell,
    SourceCell,
    TaskCell,
)
from nbgrader.preprocessors import SaveCells

from variates_teach.course.folder import Course
from variates_teach.store.gradebook import open_gradebook
from variates_teach.support.errors import CourseError


class SaveCellsKeepingMarks(SaveCells):
    """nbgrader's SaveCells, but it can add and remove cells after there are submissions."""

    def _create_notebook(self, nb: NotebookNode) -> None:
        try:
            notebook = self.gradebook.find_notebook(self.notebook_id, self.assignment_id)
        except MissingEntry:
            notebook = None
        if notebook is not None and notebook.submissions:
            self._match_cells(notebook)
        super()._create_notebook(nb)

    def _match_cells(self, notebook: Any) -> None:
        """Give the gradebook the new set of cells, in one transaction."""
        session = self.gradebook.db
        kinds = [
            (GradeCell, notebook.grade_cells, self.new_grade_cells, [Grade]),
            (SolutionCell, notebook.solution_cells, self.new_solution_cells, [Comment]),
            (TaskCell, notebook.task_cells, self.new_task_cells, [Grade, Comment]),
            (SourceCell, list(notebook.source_cells), self.new_source_cells, []),
        ]
        gone = [cell for _, old, new, _ in kinds for cell in old if cell.name not in new]
        self._back_up_manual_work(gone)
        for cell in gone:
            for row in [*_rows(cell), cell]:
                session.delete(row)
        for kind, old, new, row_kinds in kinds:
            known = {cell.name for cell in old}
            for name in (name for name in new if name not in known):
                cell = kind(name=name, notebook_id=notebook.id, **new[name])
                session.add(cell)
                session.flush()
                session.add_all(
                    row_kind(cell_id=cell.id, notebook_id=submission.id)
                    for submission in notebook.submissions
                    for row_kind in row_kinds
                )
        session.commit()

    def _back_up_manual_work(self, gone: list[Any]) -> None:
        marked = {cell.name for cell in gone if any(map(_is_manual, _rows(cell)))}
        if not marked:
            return
        path = Path(self.gradebook.engine.url.database)
        backup = path.with_stem(f"{path.stem}-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}")
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(backup)) as target:
            source.backup(target)
        self.log.warning(
            "%s no longer has %s, which had manual marks or comments. They are kept in %s.",
            self.assignment_id,
            ", ".join(sorted(marked)),
            backup,
        )


def _rows(cell: Any) -> list[Any]:
    return [*(getattr(cell, "grades", None) or []), *(getattr(cell, "comments", None) or [])]


def _is_manual(row: Any) -> bool:
    if isinstance(row, Comment):
        return bool(row.manual_comment)
    return row.manual_score is not None or row.extra_credit is not None


def enter_assignment(course: Course, homework: str, new: set[str]) -> None:
    """Add the homework to the gradebook, and remove its notebooks that are not named in `new`.

    Raises `CourseError` if the set of notebooks changes after there are submissions.
    """
    with open_gradebook(course) as gradebook:
        assignment = gradebook.update_or_create_assignment(homework)
        old = {notebook.name for notebook in assignment.notebooks}
        if assignment.submissions and old != new:
            raise CourseError(
                f"{homework} has marks for the notebooks {', '.join(sorted(old))}, but solutions/ "
                f"now has {', '.join(sorted(new))}. Restore those, or make it a new homework."
            )
        for name in old - new:
            gradebook.remove_notebook(name, homework)


def saved_cells(
    course: Course, homework: str
) -> dict[str, tuple[dict[str, str], dict[str, float]]]:
    """For each notebook in the gradebook, its cells' checksums and their points, by grade id."""
    with open_gradebook(course) as gradebook:
        try:
            notebooks = gradebook.find_assignment(homework).notebooks
        except MissingEntry:
            return {}
        return {
            notebook.name: (
                {cell.name: cell.checksum for cell in notebook.source_cells if cell.checksum},
                {c.name: c.max_score for c in [*notebook.grade_cells, *notebook.task_cells]},
            )
            for notebook in notebooks
        }
