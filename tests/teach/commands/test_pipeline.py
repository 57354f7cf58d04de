"""From a download to marks and pages, with real kernels, by both graders."""

import json
import subprocess
import sys

from tests.support import run_variates
from tests.teach.fixtures.lms_class import PDF, table

START = "HW1_{}_attempt_2026-10-{:02}-12-00-00_hw01.ipynb"


def test_with_variates_grade(room):
    room.configure('[deadlines]\ntimezone = "UTC"\npenalty_per_day = 1\nhw01.due = 2026-10-05')
    deleted = json.loads(room.work())
    del deleted["cells"][-1], deleted["cells"][2]
    source = room.download(
        {
            START.format("ada", 6): room.work(written="Since 1 <n> 2."),
            START.format("bob", 5): room.work(body="x * x"),
            START.format("cy", 5): json.dumps(deleted),
            START.format("dee", 5): PDF,
        }
    )
    run_variates(room.course.root, "collect", "hw01", source)
    run_variates(room.course.root, "grade", "hw01")
    with room.gradebook() as gradebook:
        assert gradebook.find_submission("hw01", "ada").late_submission_penalty == 1
        gradebook.find_grade("written", "hw01", "hw01", "ada").manual_score = 4
        gradebook.db.commit()
    run_variates(room.course.root, "export", "hw01", "--format", "csv", "--output", "marks.csv")
    rows = table((room.course.root / "marks.csv").read_text("utf-8"))
    assert [(row[0], row[2], row[4]) for row in rows[1:]] == [
        ("ada", "9", "graded"),
        ("bob", "1", "unmarked"),
        ("cy", "0", "graded"),
        ("dee", "", "pdf"),
    ]
    room.run("feedback", "hw01")
    assert "Since 1 &lt;n&gt; 2." in room.page("ada")
    for student in ("ada", "bob", "cy", "dee"):
        assert "SECRET" not in room.page(student) and "== 42" not in room.page(student)

    # A new attempt, and a refusal that somebody settles by hand.
    room.collect({START.format("bob", 7): room.work()})
    folder = room.course.submitted("hw01", "dee")
    folder.mkdir(parents=True)
    (folder / "hw01.ipynb").write_bytes(room.work())
    assert room.marks()["bob"]["status"] == "not-graded"
    run_variates(room.course.root, "grade", "hw01")
    assert [row["score"] for row in room.marks().values()] == ["9", "4", "0", "6"]


def test_with_stock_nbgrader(room):
    room.collect({START.format("Zoë O'Neil", 5): room.work(body="x * x")})
    stock = "from variates_teach.support.startup import skip_slow_optional_import as skip; skip()\n"
    stock += "from nbgrader.apps.nbgraderapp import main; main()"
    result = subprocess.run(
        [sys.executable, "-c", stock, "autograde", "hw01"],
        cwd=room.course.root,
        capture_output=True,
    )
    assert result.returncode == 0, result.stderr
    assert [row[2:] for row in room.rows("questions")[1:]] == [
        ["double_visible", "1", "1", "passed"],
        ["double_law", "0", "5", "failed"],
        ["written", "", "4", "unmarked"],
    ]
    room.run("feedback", "hw01")
    page = room.page("Zoë O_Neil")
    assert "not what the test expects" in page
    assert "SECRET" not in page and "== 42" not in page


def test_help_and_simple_mistakes_import_nothing_heavy():
    probe = (
        "import sys; from variates_teach.commands import collect, export, feedback\n"
        "print(sorted({'nbgrader', 'nbformat', 'matplotlib', 'numpy'} & sys.modules.keys()))"
    )
    assert subprocess.check_output([sys.executable, "-c", probe], text=True).strip() == "[]"
