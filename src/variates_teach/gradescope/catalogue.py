"""What the container needs to tell its homework from the course's other notebooks.

The catalogue is a course folder for `Chooser`. Its notebooks keep the problems' text, the cells'
ids and the functions' names, and have no solution and no test.
"""

import re
from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from variates_teach.course.folder import Course
from variates_teach.course.notebooks import notebook_bytes
from variates_teach.submissions.reading import Unreadable, read_notebook

FOLDER = "catalogue"
PRIVATE_REGION = re.compile(r"BEGIN (SOLUTION|HIDDEN|MARK)", re.IGNORECASE)


def catalogue_files(course: Course, homework: str, blanks: Mapping[str, bytes]) -> dict[str, bytes]:
    """The catalogue's files, by path in the zip. `blanks` are the student copy of `homework`."""
    sources = [path for name in course.homeworks() for path in course.source_notebooks(name)]
    files = {
        path.relative_to(course.root): _outline(path)
        for path in [*sources, *sorted(course.lectures.glob("*.ipynb"))]
    }
    released = course.released.relative_to(course.root) / homework
    files |= {released / name: data for name, data in blanks.items() if name.endswith(".ipynb")}
    return {f"{FOLDER}/{path.as_posix()}": content for path, content in files.items()}


def _outline(path: Path) -> bytes:
    try:
        cells = read_notebook(path.read_bytes()).cells
    except Unreadable:
        # Another homework may be half written.
        cells = []
    return notebook_bytes(new_notebook(cells=[_stripped(cell, i) for i, cell in enumerate(cells)]))


def _stripped(cell: NotebookNode, position: int) -> NotebookNode:
    role = cell.metadata.get("nbgrader", {})
    private = role.get("solution") or role.get("task") or PRIVATE_REGION.search(cell.source)
    if cell.cell_type == "markdown" and not private:
        stripped: NotebookNode = new_markdown_cell(cell.source)
    else:
        stripped = new_code_cell("\n".join(re.findall(r"^def \w+", cell.source, re.MULTILINE)))
    stripped.id = f"cell-{position}"
    if role.get("grade_id"):
        stripped.metadata["nbgrader"] = {"grade_id": role["grade_id"]}
    return stripped
