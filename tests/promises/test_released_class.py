"""A class folder that a release wrote opens whole, and work on it can go on."""

import csv
import html
import subprocess
import sys
import zipfile

from nbgrader.api import Gradebook

from tests.promises.records import variates

# The stock command, less the seconds that an unused optional import takes.
NBGRADER = (
    "import sys; sys.modules['rfc3987_syntax'] = None\n"
    "from nbgrader.apps.nbgraderapp import main; main()"
)


def table(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


def assert_exports_alike(release, course, pattern="*"):
    """An LMS's file is the same. Our own tables may gain columns at the end, and reword notes."""
    paths = sorted((release / "exports").glob(f"{pattern}.csv"))
    assert paths
    for path in paths:
        homework, kind = path.stem.split("-")
        variates(course, "export", homework, "--format", kind, "--output", path.name)
        if kind not in ("csv", "questions"):
            assert (course / path.name).read_bytes() == path.read_bytes()
            continue
        header = table(path)[0]
        released, today = (
            [
                [bool(x) if name == "note" else x for name, x in zip(header, row, strict=False)]
                for row in table(each)
            ]
            for each in (path, course / path.name)
        )
        assert today == released, path.name


def handed_in(course):
    paths = [*course.glob("class/attempts/**/*"), *course.glob("class/submitted/**/*")]
    return {path: path.read_bytes() for path in paths if path.is_file()}


def entries(course):
    """The marks and all that a person entered, as nbgrader reads them."""
    with Gradebook(f"sqlite:///{course / 'class/gradebook.db'}", "variates") as gradebook:
        return {
            (submission.student_id, notebook.name): (
                (submission.timestamp, submission.extension),
                (notebook.flagged, notebook.late_submission_penalty),
                {g.name: (g.auto_score, g.manual_score, g.extra_credit) for g in notebook.grades},
                {comment.name: comment.manual_comment for comment in notebook.comments},
            )
            for assignment in gradebook.assignments
            for submission in assignment.submissions
            for notebook in submission.notebooks
        }


def test_it_exports_alike(release, course):
    before = entries(course)
    assert_exports_alike(release, course)
    assert entries(course) == before


def test_export_knows_a_file_that_the_release_wrote(release, course):
    (course / "marks.csv").write_bytes((release / "exports/hw02-csv.csv").read_bytes())
    variates(course, "export", "hw01", "--output", "marks.csv")
    assert table(course / "marks.csv")[1][1] == "hw01"


def test_feedback_shows_what_was_stored(course):
    variates(course, "feedback", "hw01")
    pages = {
        path.parts[-3]: html.unescape(path.read_text("utf-8"))
        for path in course.glob("class/feedback/*/hw01/hw01.html")
    }
    assert sorted(pages) == ["ada", "ben", "cat", "dev", "eve"]
    assert "Clear, but say why log(0) cannot occur." in pages["ada"]
    assert "10.5" in pages["ada"] and "A sample course" in pages["ada"]
    assert "The rate was taken for the mean" in pages["ben"] and "<img" in pages["ben"]
    assert "Très bien" in pages["cat"]
    assert "is a PDF" in pages["dev"]


def test_feedback_goes_back_under_the_names_of_the_download(course):
    for homework, start in (("hw02", "exampleada_101_9001_"), ("hw03", "Ada Example_31_")):
        variates(course, "feedback", homework)
        with zipfile.ZipFile(course / f"class/reports/{homework}-feedback.zip") as bundle:
            assert any(name.startswith(start) for name in bundle.namelist())


def test_collecting_the_same_downloads_changes_nothing(release, course):
    before = handed_in(course), entries(course)
    # The older download comes last, and must not displace the second attempt.
    for download in sorted((release / "downloads").iterdir(), reverse=True):
        variates(course, "collect", download.name.partition("-")[0], download)
    assert (handed_in(course), entries(course)) == before
    assert_exports_alike(release, course, "*-csv")


def test_a_new_attempt_joins_the_stored_ones(course, tmp_path):
    work = (course / "class/submitted/ada/hw01/hw01.ipynb").read_bytes() + b"\n"
    (tmp_path / "new").mkdir()
    (tmp_path / "new/HW 1_cat_attempt_2026-10-06-12-00-00_hw01.ipynb").write_bytes(work)
    variates(course, "collect", "hw01", tmp_path / "new")
    assert sorted(path.name for path in course.glob("class/attempts/cat/hw01/*")) == ["1", "2", "3"]
    assert (course / "class/submitted/cat/hw01/hw01.ipynb").read_bytes() == work
    assert entries(course)["cat", "hw01"][2]["written"][1] == 2


def test_a_regrade_gives_the_same_marks_and_keeps_those_given_by_hand(release, course):
    before = handed_in(course), entries(course)
    for notebook in course.glob("class/autograded/*/hw01/hw01.ipynb"):
        notebook.unlink()
    variates(course, "grade", "hw01", "--force", "--jobs", "1")
    assert len(list(course.glob("class/autograded/*/hw01/hw01.ipynb"))) == 4
    assert (handed_in(course), entries(course)) == before
    assert_exports_alike(release, course, "hw01-*")


def test_stock_nbgrader_opens_it_through_the_released_configuration(release, course):
    # After a command of today's, which may have migrated the folder.
    variates(course, "export", "hw01", "--output", "ours.csv")
    command = [sys.executable, "-c", NBGRADER, "export", "--to", "stock.csv"]
    result = subprocess.run(command, cwd=course, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr

    def scores(path, student):
        rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
        return {(r["assignment"], r[student]): float(r["score"]) for r in rows if r["score"]}

    stock = scores(course / "stock.csv", "student_id")
    for path in (release / "exports").glob("*-csv.csv"):
        assert scores(path, "student").items() <= stock.items()
