"""Which cells hold the student's work on each question that a person marks."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

_LOWEST_LEVEL = 6


def cells_by_question(
    cells: Sequence[Mapping[str, Any]], is_students: Sequence[bool]
) -> dict[int, str]:
    """Map the position of each such cell to its question's grade id.

    An answer includes the student's cells right below the answer cell. A task has no answer cell.
    It includes all the student's cells up to the next manually marked question or the end of its
    section.
    """
    found: dict[int, str] = {}
    question, task_level, level = "", 0, _LOWEST_LEVEL
    for position, cell in enumerate(cells):
        marks = cell["metadata"].get("nbgrader", {})
        if marks.get("solution") and marks.get("grade"):
            question, task_level = marks["grade_id"], 0
            found[position] = question
        elif is_students[position]:
            question = "" if marks.get("solution") and not task_level else question
            if question:
                found[position] = question
        else:
            levels = _heading_levels(cell)
            if marks.get("task"):
                question, task_level = marks["grade_id"], levels[0] if levels else level
            elif not task_level or any(each <= task_level for each in levels):
                question, task_level = "", 0
            level = levels[-1] if levels else level
    return found


def _heading_levels(cell: Mapping[str, Any]) -> list[int]:
    if cell["cell_type"] != "markdown":
        return []
    text = re.sub(r"(?s)```.*?```", "", "".join(cell["source"]))
    return [len(hashes) for hashes in re.findall(r"(?m)^(#{1,6}) +(?!BEGIN |END )\S", text)]
