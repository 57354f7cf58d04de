"""Building the notebook to run, from the instructor's cells and the student's.

The instructor's notebook gives the order, the tests and all metadata. The student's gives the
answers and whatever else the student wrote, each near where it stood.
"""

from dataclasses import dataclass

from nbformat import NotebookNode

from variates_teach.grading.assignment.master import Master
from variates_teach.grading.repair.code_answers import choose_answers
from variates_teach.grading.repair.draft import Draft
from variates_teach.grading.repair.late_definitions import hoist_definitions
from variates_teach.grading.repair.layout import Step, lay_out
from variates_teach.grading.repair.locked_cells import restore_instructors_cells
from variates_teach.grading.repair.matching import identify
from variates_teach.grading.repair.written_answers import choose_written_answers


@dataclass
class Repaired:
    """The repaired notebook, with notes for the student and flags for the marker.

    `doubts` is keyed by question. They become flags only if that question fails a test.
    """

    steps: list[Step]
    notes: list[str]
    flags: list[str]
    doubts: dict[str, list[str]]


def repair(master: Master, notebook: NotebookNode) -> Repaired:
    """Repair a submitted notebook. Raises `Unreadable` if it is too large or another homework."""
    draft = Draft(master, identify(master, notebook))
    restore_instructors_cells(draft)
    choose_answers(draft)
    choose_written_answers(draft)
    steps, doubts = hoist_definitions(draft, lay_out(draft))
    return Repaired(steps, list(dict.fromkeys(draft.notes)), draft.flags, doubts)
