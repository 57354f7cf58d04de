"""Students' pictures and rich outputs: in formgrader, in the flags and on the feedback pages."""

import base64
import io
import json
import re

import pytest
from bs4 import BeautifulSoup
from nbconvert import HTMLExporter
from nbformat.v4 import new_markdown_cell
from nbgrader.server_extensions.formgrader.handlers import template_path
from PIL import Image
from traitlets.config import Config

from tests.teach.fixtures import photographers as students
from tests.teach.fixtures.graded_class import Work, variates
from tests.teach.fixtures.photographers import PDF, attached, picture, work
from variates_teach.nbgrader_setup import course_config

BLANK = "YOUR ANSWER HERE"
PHOTO = 1500


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    course = students.picture_course(tmp_path_factory.mktemp("pictures") / "course")
    pasted = "![image.png](attachment:image.png)"
    two_pastes = work(course, why=BLANK).below("why", pasted, pasted, kind=new_markdown_cell)
    elsewhere = work(course, why=BLANK).below("two_test", pasted, kind=new_markdown_cell)
    cells = [cell for cell in two_pastes.cells + elsewhere.cells if cell.source == pasted]
    for width, cell in enumerate(cells, 11):
        cell.attachments = attached("image.png", width)
    widget = "display({'application/vnd.jupyter.widget-view+json': {}}, raw=True)"
    scratch = work(course, why="As in ![](https://example.invalid/logo.png), the pdf is flat.")
    scratch.below("two_test", "![](gone.png)", kind=new_markdown_cell).below("why", widget)
    scratch.below("essay", "It is steady.", kind=new_markdown_cell)
    in_code = work(course, why=BLANK).below(
        "two_test", "from IPython.display import *\nImage('a.png')"
    )
    saving = "from PIL import Image\nImage.new('RGB', (12, 9)).save('out.png')"
    lost = "from IPython.display import Image\nImage('gone.png')"
    notebooks = {
        "orla": students.shown_in_markdown(course),
        "ivo": students.shown_in_outputs(course),
        "una": students.not_shown(course),
        "mal": students.hostile(course),
        "forgot": {"lab1.ipynb": work(course, why=BLANK), "a (1).jpg": picture(11), "b.pdf": PDF},
        "blank": {"lab1.ipynb": Work(course, {}, "lab1"), "given.png": picture(10)},
        "twice": {"lab1.ipynb": two_pastes},
        "elsewhere": {"lab1.ipynb": elsewhere},
        "coded": {"lab1.ipynb": in_code, "a.png": picture(11)},
        "saver": {"lab1.ipynb": work(course, why="![](out.png)", pic=saving)},
        "scratch": {"lab1.ipynb": scratch, "lab1.pdf": PDF},
        "points": {
            "lab1.ipynb": work(course, why="See attached.").below("essay", lost),
            "b.pdf": PDF,
        },
    }
    return students.grade(course, notebooks)


def formgrader(results, student, config=None):
    """The page as formgrader's handler makes it. The browser test asks the real server."""
    config = course_config(results.course) if config is None else config
    exporter = HTMLExporter(
        config=config, template_name="formgrade", extra_template_basedirs=[template_path]
    )
    path = results.course.autograded("lab1", student) / "lab1.ipynb"
    page, _ = exporter.from_filename(str(path), resources={"index": 0, "total": 1})
    return BeautifulSoup(page, "html.parser").select_one("#notebook")


def feedback(results, student):
    path = results.course.feedback("lab1", student) / "lab1.html"
    return BeautifulSoup(path.read_bytes(), "html.parser").body


def bitmaps(page):
    addresses = [image["src"] for image in page.select("img")]
    assert all(address.startswith("data:image/") for address in addresses)
    contents = [base64.b64decode(a.partition(",")[2]) for a in addresses if "/svg" not in a[:20]]
    return [Image.open(io.BytesIO(content)) for content in contents]


def widths(page):
    return sorted(image.width for image in bitmaps(page))


def drawings(page):
    return len(page.select('img[src^="data:image/svg+xml"]'))


def test_every_way_to_name_a_picture_shows_it(results):
    assert results.flags("orla") == ""
    for page, given in [(formgrader(results, "orla"), [10]), (feedback(results, "orla"), [])]:
        assert widths(page) == [*given, *range(11, 24), PHOTO]
        assert drawings(page) == 1


def test_a_figure_that_the_code_saves_is_shown_in_markdown(results):
    assert results.flags("saver") == ""
    assert widths(formgrader(results, "saver")) == [10, 12]
    assert widths(feedback(results, "saver")) == [12]


def test_a_phone_photo_is_upright_and_small(results):
    for student in ("orla", "ivo"):
        (photo,) = (each for each in bitmaps(feedback(results, student)) if each.width > 100)
        assert photo.size == (PHOTO, 2000) and not photo.getexif()
        red, green, _ = photo.getpixel((1400, 100))
        assert red > 200 and green < 50


def test_rich_outputs_are_shown(results):
    assert results.flags("ivo") == ""
    marker, student = formgrader(results, "ivo"), feedback(results, "ivo")
    assert widths(marker)[1:] == widths(student) == [11, 17, 18, PHOTO]
    for page in (marker, student):
        assert drawings(page) == 2
        assert page.find("td", string="cell") and page.find("strong", string="Bold")
        assert "IPython.core.display" not in page.get_text()
    assert r"\frac{1}{7}" in " ".join(each.get_text() for each in marker.select(".output_latex"))
    assert student.select_one("mfrac").get_text() == "17"
    assert student.select_one("msqrt").get_text() == "y"
    assert student.select_one("msup").get_text() == "z2"


@pytest.mark.parametrize(
    "cause",
    [
        "why: in cell 5, scan.png was not handed in.",
        "a.heic is a HEIC picture. Open class/submitted/una/lab1/a.heic.",
        "proof.pdf is a PDF. Open class/submitted/una/lab1/proof.pdf.",
        "https://example.invalid/a.png is a web address",
        "huge.png is over the limit of 50 megapixels. Open class/",
        "cut.jpg is damaged",
        "attachment:image.png is not in the notebook",
        "q1/page.png was not handed in",
        "pic: in cell 7, an output is interactive",
    ],
)
def test_what_cannot_be_shown_is_flagged_with_its_cause(results, cause):
    assert "una" in results.flagged and cause in results.flags("una")


def test_the_pages_say_what_is_not_shown_and_never_show_the_model_picture(results):
    for page in (formgrader(results, "una"), feedback(results, "una")):
        assert "[Not shown: a.heic is a HEIC picture.]" in page.get_text()
        assert 99 not in widths(page)


def test_a_blank_answer_with_work_elsewhere_waits_for_a_person(results):
    folder = "class/submitted/forgot/lab1"
    assert f"may be in {folder}/a (1).jpg, {folder}/b.pdf." in results.flags("forgot")
    for student in ("elsewhere", "coded"):
        assert "why is blank, but its answer may be in cell 4." in results.flags(student)
    assert {results.scores[name]["why"] for name in ("forgot", "elsewhere", "coded")} == {None}
    assert widths(formgrader(results, "forgot")) == [10, 11]
    assert widths(feedback(results, "forgot")) == [11]
    assert results.scores["blank"]["why"] == 0 and "blank" not in results.flagged


def test_an_answer_that_points_to_an_unseen_file_is_flagged(results):
    assert "to why may be in a file that the marker cannot see: b.pdf" in results.flags("points")
    assert re.search("essay: in cell 9, [^.]*(not found|not find)", results.flags("points"))


def test_scratch_cells_an_exported_pdf_and_the_instructors_pictures_raise_no_flag(results):
    assert results.flags("scratch") == "" and "scratch" not in results.flagged


def test_two_pasted_pictures_with_one_name_are_both_kept(results):
    assert widths(feedback(results, "twice")) == [11, 12]


def test_no_markup_of_a_students_can_run_or_fetch(results):
    unfiltered = formgrader(results, "mal", Config())
    for page in (formgrader(results, "mal"), feedback(results, "mal"), unfiltered):
        assert "styled" in page.get_text()
        assert not page.select(
            "script, link, style, iframe, [onerror], [background], p#why, p.score"
        )
        for tag in page.find_all(True):
            assert "javascript:" not in str(tag.attrs)
            # A link fetches nothing until a person follows it.
            assert tag.name == "a" or not re.search("example.invalid/[b-d]", str(tag.attrs))


def test_feedback_typesets_mathematics(results):
    answer = feedback(results, "orla").select_one("#problem-2 .prose")
    assert len(answer.select("math")) == 4 and len(answer.select("mtr")) == 2
    assert "\\" not in answer.get_text() and "It costs $2, for <n> draws." in answer.get_text()


def test_a_task_has_its_own_heading_and_the_students_cells(results):
    page = feedback(results, "ivo")
    task = page.select_one("#problem-4")
    assert task.h2.get_text() == "Part C: the rate λ" and task.h2.math
    assert "My view of r." in task.get_text() and drawings(task) == 1
    assert task.select_one(".outputs pre").get_text() == "drawn"
    assert "Your discussion" not in page.get_text()
    assert page.select("section")[-1].math.get_text() == "s"


def test_no_page_has_a_secret(results):
    pages = list(results.course.class_folder.glob("feedback/*/lab1/lab1.html"))
    assert len(pages) == 12
    assert [page for page in pages if "SECRET" in page.read_text("utf-8")] == []


def test_feedback_on_what_an_earlier_release_or_stock_nbgrader_left(results):
    """The first put a space in tags and kept the model's pictures. The second keeps any output."""
    course, text = results.course, "<b>Mine</b> ![](attachment:image.png)"
    path = course.autograded("lab1", "blank") / "lab1.ipynb"
    notebook = json.loads(path.read_bytes())
    notebook["cells"][4]["source"] = text.replace("<", "< ")
    assert "image.png" in notebook["cells"][4]["attachments"]
    notebook["cells"][6]["outputs"] = [
        {"output_type": "stream", "name": "stdout", "text": ["harmless\n"]},
        {"output_type": "stream", "name": "stdout", "text": repr(notebook["cells"][2]["source"])},
    ]
    path.write_text(json.dumps(notebook), "utf-8")
    (course.submitted("lab1", "blank") / "lab1.ipynb").write_bytes(bytes(work(course, why=text)))
    variates(course, "feedback", "lab1")
    page = feedback(results, "blank")
    assert page.find("b", string="Mine") and widths(page) == []
    assert "harmless" in page.get_text() and "SECRET" not in page.get_text()
