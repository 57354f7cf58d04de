"""Follows docs/writing-a-problem.md, with the code and the commands that stand in it."""

import csv
import doctest
import math
import re
import shlex

import nbformat
import scipy.stats

import variates.check
from tests.check.support import failure_of
from tests.support import ROOT, run_variates
from variates.check.targets.distributions import as_law
from variates_teach.course.scaffold import create_course

PAGE = (ROOT / "docs" / "writing-a-problem.md").read_text("utf-8")
CELL = re.compile(r"^`(\w+)`, ([A-Z][^\n]*)\n\n```(python|markdown)\n(.*?)\n```", re.M | re.S)
STUDENT = re.compile(r"^\| (\w+) \| `(return .*)` \| (\d+) \|$", re.M)
NAMES = {"scipy": scipy, "variates": variates}


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)\n```", PAGE, re.M | re.S)


def described_notebook():
    notebook = nbformat.v4.new_notebook(
        metadata={
            "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}
        }
    )
    for grade_id, kind, language, source in CELL.findall(PAGE):
        new = nbformat.v4.new_code_cell if language == "python" else nbformat.v4.new_markdown_cell
        points, answer = re.search(r"(\d+) point", kind), kind.startswith("Autograded answer")
        marks = {"grade_id": grade_id, "schema_version": 3, "task": False}
        marks |= {"grade": bool(points), "solution": answer, "locked": not answer}
        marks |= {"points": int(points[1])} if points else {}
        notebook.cells.append(new(source, metadata={"nbgrader": marks}))
    return notebook


def test_a_new_homework_goes_from_nothing_to_marks(tmp_path):
    course = create_course(tmp_path / "course")
    (course.solutions / "hw10").mkdir()
    nbformat.write(described_notebook(), course.solutions / "hw10" / "hw10.ipynb")
    release, *grading = (shlex.split(line)[1:] for b in blocks("sh") for line in b.splitlines())

    run_variates(course.root, *release)
    blank = (course.released / "hw10" / "hw10.ipynb").read_text("utf-8")
    students = STUDENT.findall(PAGE)
    for student, answer, _ in students:
        folder = course.root / "trial" / student
        folder.mkdir(parents=True)
        filled = blank.replace("raise NotImplementedError()", answer)
        (folder / "hw10.ipynb").write_text(filled, "utf-8")
    for arguments in grading:
        run_variates(course.root, *arguments)

    rows = list(csv.DictReader((course.root / "marks.csv").read_text("utf-8-sig").splitlines()))
    assert len(students) == 2
    for student, _, marks in students:
        assert sum(float(row["score"]) for row in rows if row["student"] == student) == int(marks)
    (page,) = course.feedback("hw10", "ben").glob("*.html")
    assert re.search('feedback says "(.*?)"', PAGE)[1] in page.read_text("utf-8")


def test_the_named_mistake_is_recognised():
    def weibull(rng, shape, scale):
        return (-scale * math.log(rng.random())) ** (1 / shape)

    failure = failure_of(exec, blocks("python")[-1], NAMES | {"weibull": weibull})
    assert failure.diagnosis == "scale-under-the-root"


def test_every_example_of_a_law_is_one():
    table = PAGE.partition("### Distributions")[2].partition("###")[0]
    examples = re.findall(r"`((?:scipy|variates|lambda)[^`]*)`", table)
    assert len(examples) == 6
    for example in examples:
        law = as_law(eval(example, dict(NAMES)), {"rate": 2})
        median = law.landmarks[2]
        assert law.below(median) - 1e-9 <= 0.5 <= law.cdf(median) + 1e-9


def test_every_public_check_is_listed():
    checks = [
        name
        for name in variates.check.__all__
        if hasattr(getattr(variates.check, name), "__wrapped__")
    ]
    assert checks
    assert [name for name in checks if not re.search(rf"`{name}\b", PAGE)] == []


def test_the_example_in_the_packages_help_runs():
    failed, tried = doctest.testmod(variates.check, verbose=False)
    assert tried and not failed
