"""The students' pages and the class report."""

import html
import json
import re
import zipfile
from html.parser import HTMLParser

import pytest

from tests.teach.fixtures.lms_class import PDF, homework
from tests.teach.fixtures.small_course import save
from variates.check.diagnosis import plotting
from variates.check.diagnosis.plot_data import figure, panel, series
from variates_teach.store import records
from variates_teach.store.records import CellResult, Outcome
from variates_teach.support.files import write_atomically

PLOT = figure(panel("Yours", "x", "density", series("line", "target", [0, 1], [1, 0])))
MARKUP = '<script>alert(1)</script><img src=x onerror="alert(2)">{{ 7 * 7 }}'


def words_of(page):
    body = page.partition("<body>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())


def grade(room, student, law=0, notebook=None, flags=(), notes=(), **result):
    room.mark(student, law=law, written=3)
    cell = CellResult("hw01", "double_law", result.pop("status", "failed"), **result)
    outcome = Outcome(student, "graded", cells=[cell], flags=list(flags), notes=list(notes))
    records.save(room.course, "hw01", outcome)
    write_atomically(
        room.course.autograded("hw01", student) / "hw01.ipynb", notebook or room.work()
    )


def comment(room, student, text):
    with room.gradebook() as gradebook:
        gradebook.find_comment("written", "hw01", "hw01", student).manual_comment = text
        gradebook.db.commit()


def report(room):
    return (room.course.class_folder / "reports" / "hw01.html").read_text("utf-8")


def test_a_page_tells_the_whole_story(room):
    room.configure(
        '[deadlines]\ntimezone = "Asia/Tokyo"\npenalty_per_day = 0.5\nhw01.due = 2026-10-03'
    )
    room.collect({"7-5 - Ada Lovelace - Oct 5, 2026 926 PM/mine.ipynb": room.work()})
    diagnosis = {"title": "Tripled", "message": "It gave 63.", "diagnosis": "tripled", "plot": PLOT}
    grade(room, "Ada_Lovelace_7", notes=["A cell was put back."], flags=["STAFF"], **diagnosis)
    comment(room, "Ada_Lovelace_7", "Say why.")
    room.run("feedback", "hw01")
    page = room.page("Ada_Lovelace_7")
    for expected in (
        "Ada Lovelace 3 / 10",
        "Problem 1: double it Tripled 1 / 6",
        "Late penalty, 2 days −1",
        "Handed in 5 October 2026, 21:26 JST. Due 3 October 2026, 23:59 JST.",
        "mine.ipynb was taken as hw01.ipynb. A cell was put back.",
        "return x + x",
        "Law Failed 0 / 5 Tripled It gave 63.",
        "Because it is. Comment from your marker Say why.",
    ):
        assert expected in words_of(page)
    assert 'src="data:image/png;base64,iVBOR' in page
    assert "SECRET" not in page and "STAFF" not in page


def test_an_ungradable_file_and_an_unmarked_answer_are_not_zeros(room):
    room.collect({"ada/hw01.pdf": PDF, "bob/a.ipynb": room.work(), "cy/a.ipynb": room.work()})
    assert "has not been graded" in room.refusal("feedback", "hw01")
    room.mark("bob", written=None)
    assert "[not-graded] cy" in room.run("feedback", "hw01")
    assert "hw01.pdf is a PDF, not a notebook. This is not a mark of zero" in words_of(
        room.page("ada")
    )
    assert "So far 6 / 10" in words_of(room.page("bob"))
    assert "Not marked yet – / 4" in words_of(room.page("bob"))
    assert not room.course.feedback("hw01", "cy").exists()


def test_a_comment_keeps_its_text_and_has_its_formulas_typeset(room):
    room.collect({"ada/hw01.ipynb": room.work()})
    grade(room, "ada")
    comment(room, "ada", r"Use 2*x*y, <b> and $\sqrt{x}$.")
    room.run("feedback", "hw01")
    assert "Use 2*x*y, <b> and x ." in words_of(room.page("ada"))
    assert "<msqrt><mi>x</mi></msqrt>" in room.page("ada")


def test_with_two_notebooks_each_problem_says_which_it_is_from(room):
    save(homework("twice"), room.course.solutions / "hw01" / "more.ipynb")
    room.run("release", "hw01")
    more = (room.course.released / "hw01" / "more.ipynb").read_bytes()
    room.collect({"ada/hw01.ipynb": room.work(), "ada/more.ipynb": more})
    room.run("grade", "hw01")
    room.run("feedback", "hw01")
    page = words_of(room.page("ada"))
    assert re.search("hw01.ipynb Problem 1: double it 6 / 6 .* more.ipynb Problem 1: twice", page)
    assert "hw01.ipynb Problem 2: explain – / 4 Your answer Because it is." in page
    assert "more.ipynb Problem 2: explain 0 / 4" in page
    assert "more.ipynb: Problem 2: explain left blank by 1" in words_of(report(room))
    assert "hw01.ipynb: Problem 2: explain Answer" in words_of(report(room))


def feedback_after_stock_nbgrader(room, plot):
    room.collect({"ada/hw01.ipynb": room.work()})
    room.mark("ada", law=0)
    bundle = {"diagnosis": "tripled", "title": "Tripled", "message": "It gave 63.", "plot": plot}
    notebook = json.loads(room.work())
    notebook["cells"][4]["source"] = "SECRET"
    notebook["cells"][4]["outputs"] = [
        {"output_type": "display_data", "data": {"application/vnd.variates.failure+json": bundle}},
        {"output_type": "error", "ename": "CheckFailed", "evalue": "", "traceback": ["SECRET"]},
    ]
    write_atomically(room.course.autograded("hw01", "ada") / "hw01.ipynb", json.dumps(notebook))
    room.run("feedback", "hw01")


def test_after_stock_nbgrader_the_diagnosis_comes_from_the_outputs(room):
    feedback_after_stock_nbgrader(room, PLOT)
    assert "Law Failed 0 / 5 Tripled It gave 63." in words_of(room.page("ada"))
    assert "<img" in room.page("ada") and "SECRET" not in room.page("ada")


def test_students_text_stays_text(room):
    class Tags(HTMLParser):
        def handle_starttag(self, tag, attributes):
            assert tag not in ("script", "link", "iframe", "object")
            for name, value in attributes:
                assert not name.startswith("on")
                assert name != "src" or value.startswith("data:image/png;base64,")
                assert name != "href" or value.startswith(("#", "../feedback/"))

    roster = room.file("list.tsv", f"id\tname\nada\t{MARKUP}\n")
    files = {"ada/<i onclick=1>.ipynb": room.work(), "bob/<i onclick=1>.pdf": PDF}
    room.collect(files, "--roster", roster)
    notebook = json.loads(room.work(mark=MARKUP, written=MARKUP))
    notebook["cells"][2]["outputs"] = [
        {"output_type": "error", "ename": MARKUP, "evalue": "\ud800"}
    ]
    told = dict.fromkeys(("title", "message", "diagnosis"), MARKUP)
    grade(room, "ada", notebook=json.dumps(notebook), notes=[MARKUP], plot=PLOT, **told)
    comment(room, "ada", MARKUP)
    room.run("feedback", "hw01")
    for page in (room.page("ada"), room.page("bob"), report(room)):
        Tags().feed(page)
        assert "default-src 'none'" in page
    assert words_of(room.page("ada")).count(MARKUP) == 8
    # The written answer is Markdown, where <img> asks for a picture.
    written = "<script>alert(1)</script> [Not shown: x was not handed in.] {{ 7 * 7 }}"
    assert written in words_of(room.page("ada"))


@pytest.mark.parametrize("plot", [{"panels": 5}, {"panels": [{"series": [None]}]}, [1], "x"])
def test_a_malformed_plot_costs_only_the_picture(room, plot):
    feedback_after_stock_nbgrader(room, plot)
    assert "It gave 63." in room.page("ada") and "<img" not in room.page("ada")


def test_the_report_ranks_mistakes_and_draws_each_plot_once(room, monkeypatch):
    drawn = []
    render = plotting.render_png
    monkeypatch.setattr(plotting, "render_png", lambda plot: drawn.append(plot) or render(plot))
    room.collect({f"{student}/hw01.ipynb": room.work() for student in "abcde"} | {"f/a.pdf": PDF})
    grade(room, "a", status="timeout", message="Stopped after 60 seconds.")
    for student in "bcd":
        grade(room, student, diagnosis="tripled", title="Tripled", message="63", plot=PLOT)
    grade(room, "e", law=5, status="passed")
    room.run("feedback", "hw01")
    assert drawn == [PLOT]
    assert "Time limit 0 / 5 Stopped after 60 seconds." in words_of(room.page("a"))
    text = words_of(report(room))
    assert "Graded 5 of 6 Mean 5 / 10 Median 4 / 10" in text
    assert "Law 1 of 5 1.0 / 5" in text
    assert re.search("Tripled .* 3 students, 60% .* Time limit .* 1 student, 20%", text)
    assert "pdf f a.pdf is a PDF" in text


@pytest.mark.parametrize(
    "prefix",
    [
        "lovelaceada_LATE_101_9001_",
        "Ada Lovelace_31_assignsubmission_file/",
        "7-5 - Ada Lovelace - Oct 5, 2026 926 PM/",
        "ada/",
    ],
)
def test_the_zip_of_pages_is_named_as_the_download_was(room, prefix):
    room.collect({f"downloads/{prefix}mine.ipynb": room.work()})
    (student,) = room.submitted()
    room.mark(student)
    room.run("feedback", "hw01")
    with zipfile.ZipFile(room.course.class_folder / "reports" / "hw01-feedback.zip") as bundle:
        assert bundle.namelist() == [f"{prefix}hw01-feedback.html"]
        assert bundle.read(bundle.namelist()[0]).decode() == room.page(student)
