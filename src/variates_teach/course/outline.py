"""A homework's problems and marked cells, in the order of the instructor's notebooks."""

import re
from dataclasses import dataclass, field

from nbformat import NotebookNode

from variates_teach.course.folder import Course
from variates_teach.course.notebooks import load_notebook


@dataclass(frozen=True)
class Question:
    """A cell with points: a test cell, or one that a person marks."""

    notebook: str
    name: str
    by_hand: bool


@dataclass
class Problem:
    """An answer cell and the questions that mark it.

    `answer` is the cell's grade id. `heading` is the title as Markdown, with its formulas.
    """

    notebook: str
    title: str
    answer: str
    questions: list[Question] = field(default_factory=list)
    heading: str = ""

    @property
    def name(self) -> str:
        return self.title or self.answer or self.questions[0].name

    def label(self, question: Question) -> str:
        """A short name for `question`. In the problem pareto, pareto_method gives "Method"."""
        if question.by_hand:
            return "Answer" if question.name == self.answer else question.name
        rest = question.name.removeprefix(f"{self.answer}_")
        if rest == "visible":
            return "Visible checks"
        return rest if rest == question.name else rest.replace("_", " ").capitalize()


def read_outline(course: Course, homework: str) -> list[Problem]:
    return [
        problem
        for path in course.source_notebooks(homework)
        for problem in _problems(path.stem, load_notebook(path))
    ]


def _problems(name: str, notebook: NotebookNode) -> list[Problem]:
    problems: list[Problem] = []
    heading = ""
    for cell in notebook.cells:
        role = cell.metadata.get("nbgrader", {})
        grade_id = role.get("grade_id", "")
        by_hand = bool(role.get("solution") or role.get("task"))
        # Only problem text is searched: a heading in an answer cell may be the rubric's.
        if cell.cell_type == "markdown" and role.get("task"):
            heading = [*_headings(cell.source, "1,6"), heading][0]
        elif cell.cell_type == "markdown" and not by_hand:
            heading = [heading, *_headings(cell.source, "2,4")][-1]
        if by_hand or (role.get("grade") and not problems):
            title = re.sub(r"[`*$\\]", "", heading)
            problems.append(Problem(name, title, grade_id if by_hand else "", heading=heading))
        if role.get("grade") or role.get("task"):
            owners = [p for p in problems if p.answer and grade_id.startswith(f"{p.answer}_")]
            owner = max(owners, key=lambda p: len(p.answer)) if owners and not by_hand else None
            (owner or problems[-1]).questions.append(Question(name, grade_id, by_hand))
    titles = [problem.title for problem in problems]
    for problem in problems:
        if problem.title and problem.answer and titles.count(problem.title) > 1:
            problem.title += f": {problem.answer}"
            problem.heading += ": " + re.sub(r"([_*])", r"\\\1", problem.answer)
    return problems


def _headings(markdown: str, levels: str) -> list[str]:
    """The headings above the first secret region, without a suffix such as "(3 points)"."""
    text = re.sub(r"(?s)```.*?```|BEGIN (HIDDEN|SOLUTION|MARK).*", "", markdown)
    found = re.findall(rf"^#{{{levels}}} +(\S.*)", text, re.MULTILINE)
    return [re.sub(r"\s*\(\d[^()]*point[^()]*\)\s*$", "", heading) for heading in found]
