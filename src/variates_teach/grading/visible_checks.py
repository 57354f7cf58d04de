"""Running the visible checks of one notebook, as grading will run them."""

import re
from pathlib import Path

from nbformat import NotebookNode

from variates_teach.course.folder import Course
from variates_teach.course.template import template_root
from variates_teach.execution.launching import open_launcher
from variates_teach.execution.limits import Limits
from variates_teach.grading.assignment.loading import Assignment
from variates_teach.grading.assignment.master import Master, Role, build_master, grade_id, role_of
from variates_teach.grading.assignment.statements import compiles, joined, statements
from variates_teach.grading.autograde import mark_submission
from variates_teach.grading.verdicts.marking import Marked
from variates_teach.submissions.reading import MAX_NOTEBOOK_MB, Unreadable, read_notebook
from variates_teach.submissions.submission import Submission
from variates_teach.support.errors import CourseError
from variates_teach.support.files import MB, visible_files


def check_notebook(path: Path, limits: Limits, course: Course | None, *, isolate: bool) -> Marked:
    """Run the visible checks of the notebook at `path`.

    The result's `cells` leave out the tests that have only hidden code.
    """
    try:
        with path.open("rb") as stream:
            content = stream.read(MAX_NOTEBOOK_MB * MB + 1)
        notebook = read_notebook(content)
        master, folder = _master(path, notebook, course)
    except Unreadable as error:
        raise CourseError(f"{path} {error.message}.") from None
    visible = {
        test.grade_id
        for test in master.with_role(Role.TEST)
        if statements(test.released) or not compiles(test.released)
    }
    if not visible:
        raise CourseError(f"{path} has no visible checks. Is it a homework notebook?")
    cells = [*notebook.cells, *(part.cell for part in master.parts)]
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    files = {**_files_named_in(code, folder), **_files_named_in(code, path.parent)}
    hide = [course.root] if course else []
    with open_launcher(master.modules, hide, isolate=isolate) as launcher:
        submission = Submission("", {master.name: content}, {master.name: str(path)}, files)
        try:
            marks = mark_submission(Assignment("", [master], {}), submission, launcher, limits)
        except Unreadable as error:
            raise CourseError(error.message) from None
    marked = marks[master.name]
    marked.cells = [cell for cell in marked.cells if cell.question in visible]
    return marked


def _master(path: Path, notebook: NotebookNode, course: Course | None) -> tuple[Master, Path]:
    """The master to check the notebook against, and the folder that it came from.

    It is built from the released homework if that is found, or else from the notebook itself.
    """
    answers = {grade_id(c): c.source for c in notebook.cells if role_of(c) is Role.ANSWER}
    path_and_book = course and _released(course, notebook)
    if not path_and_book:
        # Use the installed course's copy, unless the instructor has changed the homework.
        path_and_book = _released(Course(template_root()), notebook)
        if path_and_book and not _checksums(notebook) <= _checksums(path_and_book[1]):
            path_and_book = None
    if not path_and_book or path_and_book[0].samefile(path):
        path_and_book = path, _as_released(notebook)
    source, book = path_and_book
    return build_master(source.stem, book, book, answers), source.parent


def _released(course: Course, notebook: NotebookNode) -> tuple[Path, NotebookNode] | None:
    traits = _traits(notebook)
    books = {path: book for path in course.released.glob("*/*.ipynb") if (book := _read(path))}
    likeness = {p: len(traits & _traits(b)) / max(1, len(_traits(b))) for p, b in books.items()}
    best = max(sorted(likeness), key=likeness.__getitem__, default=None)
    return (best, books[best]) if best and likeness[best] >= 0.5 else None


def _checksums(notebook: NotebookNode) -> set[str]:
    marks = [cell.metadata.get("nbgrader", {}) for cell in notebook.cells]
    return {str(each["checksum"]) for each in marks if "checksum" in each}


def _read(path: Path) -> NotebookNode | None:
    try:
        return read_notebook(path.read_bytes())
    except Unreadable:
        return None


def _traits(notebook: NotebookNode) -> set[str]:
    """Features that identify a homework after edits: starts of text cells, and function names."""
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    texts = {cell.source.strip()[:100] for cell in notebook.cells if cell.cell_type == "markdown"}
    return texts | set(re.findall(r"^def \w+", code, re.MULTILINE))


def _as_released(notebook: NotebookNode) -> NotebookNode:
    """Rebuild the student copy: each nbgrader cell once, with the answers removed."""
    cells: dict[str, NotebookNode] = {}
    for cell in notebook.cells:
        source = cell.source
        if role_of(cell) in (Role.ANSWER, Role.WRITTEN):
            source = joined(
                each for each in statements(source) if each.is_stub and each.kind == "definition"
            )
        if grade_id(cell):
            cells.setdefault(grade_id(cell), NotebookNode(cell, source=source))
    return NotebookNode(metadata=notebook.metadata, cells=list(cells.values()))


def _files_named_in(code: str, folder: Path) -> dict[str, Path]:
    """The files in `folder` that `code` names.

    The folder may be somebody's Downloads, so it is not copied whole.
    """
    files = {}
    for path in folder.glob("[!.]*"):
        name = path.stem if path.suffix == ".py" else path.name
        if re.search(rf"(['\"/]|(import|from|%run) ){re.escape(name)}\b", code):
            for file in visible_files(path) if path.is_dir() else [path]:
                files[file.relative_to(folder).as_posix()] = file
    return {name: file for name, file in files.items() if file.is_file()}
