"""Reading and writing the course's own notebooks. For students', see `submissions.reading`."""

import json
import re
import warnings
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from variates_teach.course.folder import Course
from variates_teach.support.errors import CourseError
from variates_teach.support.files import read_folder

# What json and nbformat raise for a file of the wrong shape.
DAMAGE = (ValueError, KeyError, TypeError, AttributeError, AssertionError)
START_PAGE = "00-start.ipynb"
SECRET_REGION = re.compile(r"^\W*BEGIN (SOLUTION|HIDDEN TESTS|MARK SCHEME)\W*$", re.MULTILINE)


def load_notebook(path: Path) -> NotebookNode:
    return parse_notebook(path.read_bytes(), str(path))


def parse_notebook(data: bytes, name: str) -> NotebookNode:
    try:
        # Given bytes, json works out the encoding and drops a byte-order mark.
        content = json.loads(data)
        # nbformat would fill in missing ids at random, and every release would then differ.
        if content["nbformat"] == 4 and content["nbformat_minor"] >= 5:
            for number, cell in enumerate(content["cells"]):
                cell.setdefault("id", f"cell-{number}")
        with warnings.catch_warnings(action="ignore"):
            nbformat.validate(content, relax_add_props=True)
            notebook: NotebookNode = nbformat.reads(json.dumps(content), as_version=4)
    except (*DAMAGE, nbformat.ValidationError) as error:
        raise CourseError(f"{name} is not a valid notebook: {_cause(error)}.") from None
    return notebook


def _cause(error: Exception) -> str:
    if isinstance(error, UnicodeDecodeError):
        return "it is not UTF-8 text"
    if isinstance(error, json.JSONDecodeError):
        return f"its JSON is broken at line {error.lineno}"
    if isinstance(error, nbformat.ValidationError):
        place = list(error.absolute_path)
        if len(place) > 1 and place[0] == "cells":
            return f"cell {place[1] + 1} has a missing or wrong field"
        return str(error.message)[:200]
    return "its cells or its format version are missing or wrong"


def notebook_bytes(notebook: NotebookNode) -> bytes:
    return f"{nbformat.writes(notebook)}\n".encode()


def public_files(course: Course) -> dict[str, bytes]:
    """The files in notebooks/, except the homework, by name.

    Raises `CourseError` if one contains a solution or a hidden test.
    """
    files = read_folder(course.lectures)
    files = {name: data for name, data in files.items() if not name.startswith("homework/")}
    for name, content in files.items():
        if name.endswith(".ipynb"):
            text = "\n".join(
                cell.source for cell in parse_notebook(content, f"notebooks/{name}").cells
            )
        else:
            text = content.decode(errors="replace")
        if SECRET_REGION.search(text):
            raise CourseError(
                f"notebooks/{name} holds solutions or hidden tests, and all of that folder is "
                "published. Move it to solutions/."
            )
    return files


def load_lectures(course: Course) -> dict[str, NotebookNode]:
    """The notebooks at the top of notebooks/, the start page too, by file name and in order."""
    return {
        name: parse_notebook(content, name)
        for name, content in public_files(course).items()
        if name.endswith(".ipynb") and "/" not in name
    }
