"""A small invented class, whose answers are the course's model-written specimens."""

import itertools
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from variates_teach.course.folder import Course
from variates_teach.course.notebooks import load_notebook
from variates_teach.course.specimens import Specimen, fill_in, load_specimens

HOMEWORK = "hw04"


def write_class(course: Course, inbox: Path) -> dict[str, str]:
    """Write STUDENT/NAME.ipynb under `inbox`. Return a description of each student's work."""
    stories = {}
    for student, story, name, notebook in _submissions(course):
        (inbox / student).mkdir(parents=True)
        nbformat.write(notebook, inbox / student / name)
        stories[student] = story
    return stories


def _submissions(course: Course) -> Iterator[tuple[str, str, str, NotebookNode]]:
    name = f"{HOMEWORK}.ipynb"
    blank = load_notebook(course.released / HOMEWORK / name)
    specimens = load_specimens(course, HOMEWORK)
    right = [specimen for specimen in specimens if specimen.right]
    wrong = [specimen for specimen in specimens if not specimen.right]

    def answered(*choices: list[Specimen]) -> NotebookNode:
        # For each function, the last specimen listed is the one that counts.
        return fill_in(blank, {s.function: s.source for s in itertools.chain(*choices)})

    def making(diagnosis: str) -> list[Specimen]:
        return [specimen for specimen in wrong if specimen.diagnosis == diagnosis]

    yield "ada-example", "right", name, answered(right[::-1])
    yield "ben-example", "right, by other formulas", name, answered(right)
    yield (
        "cat-example",
        "took the rate for the mean",
        name,
        answered(right, making("rate-for-mean")),
    )
    yield "dev-example", "clipped the tails", name, answered(right, making("clipped"))
    yield "eve-example", "called ready-made samplers", name, answered(right, making("ready-made"))
    yield "fay-example", "left it blank", name, blank

    messy = answered(right)
    for cell in messy.cells:
        cell.metadata.clear()
    messy.cells.insert(2, nbformat.v4.new_code_cell("stats = [1, 2]\nprint(stats[2])"))
    yield "gus-example", "right, in a renamed, messy file", "HW04 (1).ipynb", messy
