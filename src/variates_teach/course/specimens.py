"""Model-written right and wrong answers, and notebooks filled in with them.

autograder/specimens/HOMEWORK/FUNCTION.py holds a function's specimens. Each is the whole text
of an answer cell, under a line `# %% right NAME` or `# %% wrong NAME [DIAGNOSIS]`.
"""

import copy
import re
from collections.abc import Mapping
from dataclasses import dataclass

from nbformat import NotebookNode

from variates_teach.course.folder import Course
from variates_teach.support.errors import CourseError

HEADING = re.compile(r"(right|wrong) (\S+)(?: (\S+))?")


@dataclass(frozen=True)
class Specimen:
    function: str
    name: str
    right: bool
    source: str
    diagnosis: str | None


def load_specimens(course: Course, homework: str) -> list[Specimen]:
    specimens = []
    for path in sorted((course.specimens / homework).glob("*.py")):
        for block in re.split(r"^# %% ", path.read_text("utf-8"), flags=re.MULTILINE)[1:]:
            heading, _, source = block.partition("\n")
            match = HEADING.fullmatch(heading.strip())
            if match is None:
                raise CourseError(f"{path.name}: {heading!r} is not 'right NAME' or 'wrong NAME'.")
            verdict, name, diagnosis = match.groups()
            specimens.append(
                Specimen(path.stem, name, verdict == "right", source.strip(), diagnosis)
            )
    return specimens


def fill_in(notebook: NotebookNode, answers: Mapping[str, str]) -> NotebookNode:
    """A copy of `notebook` with the text of each cell named in `answers` replaced."""
    filled = copy.deepcopy(notebook)
    cells = {cell.metadata.get("nbgrader", {}).get("grade_id"): cell for cell in filled.cells}
    for grade_id, source in answers.items():
        cells[grade_id].source = source
    return filled
