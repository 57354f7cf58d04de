"""A plain nbgrader assignment, notebooks made from it, and a class graded by the real commands."""

import copy
import io
import json
import shutil
import zipfile
from contextlib import chdir
from dataclasses import dataclass

import nbformat
from click.testing import CliRunner
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.publishing.small_course import KERNEL, graded, save
from tests.support import ROOT
from variates_teach import records
from variates_teach.cli import main
from variates_teach.course import Course
from variates_teach.gradebook import open_gradebook
from variates_teach.release import release_homework

SETUP = """\
import math
import statistics as stats


def check(seen, expected):
    assert max(abs(seen - expected), 0) < 1e-9, f"got {seen}"
"""
RIGHT = {
    "squares": "def squares(n):\n    return [i * i for i in range(1, n + 1)]",
    "spread": "def spread(values):\n    values = sorted(values)\n    return values[-1] - values[0]",
    "average": "average = math.fsum(map(float, open('data/numbers.txt'))) / 4",
    "written": "Because the errors of a long sum tend to cancel one another.",
}
FULL = {"squares_visible": 1, "squares_hidden": 2, "spread_visible": 1, "spread_hidden": 2}
FULL |= {"average_test": 2}
ZERO = dict.fromkeys(FULL, 0)
HIDDEN_TEXT = "check(sum(squares(7)), unseen)"


def losing(*questions):
    return {test: 0 if test.startswith(questions) else score for test, score in FULL.items()}


def hidden(code):
    return f"# Hidden tests.\n### BEGIN HIDDEN TESTS\n{code}\n### END HIDDEN TESTS"


def solution(grade_id):
    head, _, body = RIGHT[grade_id].partition("\n")
    source = f"{head}\n    ### BEGIN SOLUTION\n{body}\n    ### END SOLUTION" if body else head
    return graded(new_code_cell(source), grade_id, solution=True)


def assignment():
    def test(grade_id, source):
        return graded(new_code_cell(source), grade_id, points=FULL[grade_id])

    cells = [
        new_markdown_cell("# Problem set 1: sums and such\n\nAnswer all four questions."),
        graded(new_code_cell(SETUP), "setup"),
        new_markdown_cell("## Squares\n\nWrite `squares(n)`, the list of the first n squares."),
        solution("squares"),
        test("squares_visible", "assert squares(2) == [1, 4]"),
        test(
            "squares_hidden",
            hidden(f"unseen = sum(k * k for k in range(8))\n{HIDDEN_TEXT}"),
        ),
        new_markdown_cell("## Spread\n\nWrite `spread(values)`: the largest less the smallest."),
        solution("spread"),
        test(
            "spread_visible", "import fractions\n\nassert spread([1, fractions.Fraction(3)]) == 2"
        ),
        test(
            "spread_hidden",
            hidden(
                "from math import tau\nassert math.isclose(spread([tau, 0]), stats.mean([tau]))"
            ),
        ),
        new_markdown_cell("## Average\n\nSet `average` to the mean of data/numbers.txt."),
        solution("average"),
        test("average_test", "2 if average == 2.5 else 0.5 if 2 <= average <= 3 else 0"),
        new_markdown_cell("## Why\n\nSay why a mean of many values is steady, in a sentence."),
        graded(new_markdown_cell("The errors cancel."), "written", points=3, solution=True),
    ]
    return new_notebook(cells=cells, metadata=KERNEL)


def empty_course(folder, limits=""):
    (folder / "autograder").mkdir(parents=True)
    for name in ("nbgrader_config.py", "autograder/nbgrader_config.py"):
        shutil.copy(ROOT / name, folder / name)
    (folder / "variates.toml").write_text(f"[limits]\n{limits}", "utf-8")
    return Course(folder.resolve())


def plain_course(folder, limits=""):
    course = empty_course(folder, limits)
    save(assignment(), course.solutions / "ps1" / "ps1.ipynb")
    (course.solutions / "ps1" / "data").mkdir()
    (course.solutions / "ps1" / "data" / "numbers.txt").write_text("1\n2\n3\n4\n", "utf-8")
    release_homework(course, "ps1")
    return course


class Work:
    """A student's notebook, changed step by step. Cells are named by their grade ids."""

    def __init__(self, course, answers=RIGHT, homework="ps1", name=None):
        path = course.released / homework / f"{name or homework}.ipynb"
        self.notebook = nbformat.from_dict(json.loads(path.read_bytes()))
        self.cells = self.notebook.cells
        for cell in self.cells:
            cell.source = "".join(cell.source)
        for grade_id, source in answers.items():
            self.set(grade_id, source)

    def __getitem__(self, grade_id):
        return self.cells[self.index(grade_id)]

    def index(self, grade_id):
        ids = [cell.metadata.get("nbgrader", {}).get("grade_id") for cell in self.cells]
        return ids.index(grade_id)

    def set(self, grade_id, source, **fields):
        self[grade_id].update(source=source, **fields)
        return self

    def above(self, grade_id, *sources, kind=new_code_cell):
        self.cells[self.index(grade_id) : self.index(grade_id)] = map(kind, sources)
        return self

    def below(self, grade_id, *sources, kind=new_code_cell):
        self.cells[self.index(grade_id) + 1 : self.index(grade_id) + 1] = map(kind, sources)
        return self

    def split(self, grade_id, *sources):
        """Copies of a cell, metadata and all, each with one of `sources`."""
        position = self.index(grade_id)
        copies = [nbformat.NotebookNode(copy.deepcopy(self[grade_id]), source=s) for s in sources]
        self.cells[position : position + 1] = copies
        return self

    def delete(self, *grade_ids):
        for grade_id in grade_ids:
            del self.cells[self.index(grade_id)]
        return self

    def each_cell(self, change):
        for cell in self.cells:
            change(cell)
        return self

    def stripped(self):
        self.notebook.nbformat_minor = 2
        return self.each_cell(lambda cell: (cell.metadata.clear(), cell.pop("id", None)))

    def text(self):
        return json.dumps(self.notebook, indent=1, ensure_ascii=False)

    def __bytes__(self):
        return self.text().encode()


def variates(course, *arguments, expect=0):
    """The real command in this process, which has paid for importing nbgrader already."""
    with chdir(course.root if isinstance(course, Course) else course):
        result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == expect, result.output
    return result.output


def place(course, submissions, homework="ps1"):
    """Put files in class/submitted/, as stock nbgrader or a person would."""
    for student, files in submissions.items():
        _write(course.submitted(homework, student), files, homework)


def collect_and_grade(course, submissions, *options, homework="ps1"):
    download = course.root.parent / "download"
    for student, files in submissions.items():
        _write(download / student, files, homework)
    variates(course, "collect", homework, download)
    return Results(course, variates(course, "grade", homework, *options), homework)


def _write(folder, files, homework):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in (
        files if isinstance(files, dict) else {f"{homework}.ipynb": files}
    ).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(bytes(content))


@dataclass
class Results:
    course: Course
    printed: str = ""
    homework: str = "ps1"

    def __post_init__(self):
        with open_gradebook(self.course) as gradebook:
            rows = gradebook.assignment_submissions(self.homework)
            self.scores = {
                row.student_id: {
                    g.name: g.auto_score for book in row.notebooks for g in book.grades
                }
                for row in rows
            }
            self.flagged = {r.student_id for r in rows if any(n.flagged for n in r.notebooks)}

    def tests(self, student):
        return {name: s for name, s in self.scores[student].items() if "written" not in name}

    def outcome(self, student):
        return records.load_outcome(self.course, self.homework, student)

    def cell(self, student, question):
        return next(cell for cell in self.outcome(student).cells if cell.question == question)

    def notes(self, student):
        return " ".join(self.outcome(student).notes)

    def flags(self, student):
        return " ".join(self.outcome(student).flags)

    def autograded(self, student):
        path = self.course.autograded(self.homework, student) / f"{self.homework}.ipynb"
        return nbformat.read(path, 4)

    def outputs(self, student):
        return json.dumps([cell.get("outputs") for cell in self.autograded(student).cells])


def write_notebook(course, name, *cells, homework="lab"):
    """Each cell is (grade id, code). One whose id ends in _test is a test, worth one point."""
    made = []
    for grade_id, code in cells:
        if grade_id.startswith("given"):
            made.append(new_code_cell(code))
        elif grade_id.startswith("locked") or grade_id.endswith("_test"):
            points = 1 if grade_id.endswith("_test") else None
            made.append(graded(new_code_cell(code), grade_id, points=points))
        else:
            made.append(graded(new_code_cell(code), grade_id, solution=True))
    notebook = new_notebook(cells=made, metadata=KERNEL)
    save(notebook, course.solutions / homework / f"{name}.ipynb")


def write_files(folder, files):
    _write(folder, {name: text.encode() for name, text in files.items()}, "")


def configure(course, line):
    with (course.root / "nbgrader_config.py").open("a", encoding="utf-8") as config:
        config.write(f"{line}\n")


def zipped(files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as stream:
        for name, content in files.items():
            stream.writestr(name, bytes(content))
    return archive.getvalue()
