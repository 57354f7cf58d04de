"""Markdown, outputs and slide types, as an instructor's own lecture might use them."""

import base64

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tests.support import run_variates
from tests.teach.fixtures.small_course import homework, lecture, save, slide
from variates_teach.course.notebooks import load_lectures, load_notebook
from variates_teach.lab.live_copy import live_copy
from variates_teach.support.errors import CourseError
from variates_teach.support.html.markdown import markdown_html
from variates_teach.web.cells import cell_html
from variates_teach.web.site_pages import page_source
from variates_teach.web.slides import split_into_slides


def text(source, kind="-"):
    return slide(new_markdown_cell(source), kind)


def words(markup):
    return BeautifulSoup(markup, "html.parser").get_text(" ", strip=True)


@pytest.mark.parametrize(
    "source, formulas",
    [
        ("$a*b$ and $c*d_1 < e_2$", ["a*b", "c*d_1 < e_2"]),
        ("| $|x|$ |\n|---|\n| $\\{1\\}$ |", ["|x|", "\\{1\\}"]),
        ("so\n$$\na\n+ b \\\\\n= c\n$$", ["\na\n+ b \\\\\n= c\n"]),
        ("> $$a\n> b$$", ["a\n b"]),
        ("\\begin{align}a&=b\\end{align}", ["\\begin{align}a&=b\\end{align}"]),
        ("<details><summary>Answer</summary>$x$</details>", ["x"]),
        ("`$a$` and\n```\n$b$\n```\ncost \\$5 or \\$6", []),
        ("one $\n\ntwo $", []),
    ],
)
def test_formulas_reach_the_browser_unchanged(source, formulas):
    assert [formula.get_text() for formula in markdown_html(source).select(".tex")] == formulas


def test_markdown_works_in_an_answer_without_blank_lines():
    page = markdown_html("<details><summary>Answer</summary>\n**Yes**\n</details>")
    assert page.select_one("details strong").get_text() == "Yes"


def test_outputs_stay_text_and_each_figure_gets_its_alt_text(tmp_path):
    figure = new_output("display_data", {"image/png": "AAAA\n", "text/plain": "<Figure>"})
    printed = new_output("stream", text="\x1b[31m<script>x</script>")
    cell = new_code_cell("a < b", outputs=[printed, figure, figure])
    cell.metadata.alt = ['A "bell"', "A tail"]
    page = cell_html(cell, tmp_path)
    assert [part.get_text() for part in page.select("pre")] == ["a < b", "<script>x</script>"]
    assert [picture["alt"] for picture in page.select("img")] == ['A "bell"', "A tail"]


def test_pictures_in_markdown_are_embedded(tmp_path):
    (tmp_path / "my plot.png").write_bytes(b"PNG")
    cell = new_markdown_cell("![a](my%20plot.png) ![b](attachment:b.png)")
    cell.attachments = {"b.png": {"image/png": "BBBB"}}
    assert [picture["src"] for picture in cell_html(cell, tmp_path).select("img")] == [
        f"data:image/png;base64,{base64.b64encode(b'PNG').decode()}",
        "data:image/png;base64,BBBB",
    ]


def test_slide_types_make_slides_steps_and_notes(tmp_path):
    answer = "<details><summary>Answer</summary>\n\nfour\n\n</details>"
    drawing = new_code_cell("draw()", outputs=[new_output("stream", text="drawn")])
    drawing.metadata.tags = ["output-only"]
    cells = [
        text("early", "notes"),
        text("## Section", "slide"),
        text("joined"),
        text("unseen", "skip"),
        text("step", "fragment"),
        text("spoken", "notes"),
        text("[next](02.ipynb) [work](homework/a.ipynb)", "subslide"),
        text(answer),
        text(answer, "fragment"),
        drawing,
    ]
    first, second = split_into_slides(new_notebook(cells=cells), tmp_path, {"02.ipynb": "02.html"})
    assert list(map(words, first.steps)) == ["Section joined", "step"]
    assert words(first.notes) == "early spoken"
    assert (first.running_head, second.running_head) == ("", "Section")
    assert list(map(words, second.steps)) == ["next work Answer four", "Answer four drawn"]
    assert ["fragment" in step for step in second.steps] == [True, False]
    assert second.steps[0].count("href") == 1 and 'href="02.html"' in second.steps[0]


def test_a_notebook_without_slide_types_gets_a_slide_a_cell(tmp_path):
    notebook = new_notebook(cells=[new_markdown_cell("a"), new_code_cell("b")])
    assert len(split_into_slides(notebook, tmp_path, {})) == 2


def test_headings_become_sections_that_skip_no_level():
    parts = [markdown_html("before\n\n## Top\n\n#### 1. *Deep* $x_1$\n\n# Again")]
    files = page_source("p", "unused", parts, "")
    lines = files["p.rst"].splitlines()
    headings = [
        (a, b[0]) for a, b in zip(lines, lines[1:], strict=False) if b[:3] in ("===", "---", "~~~")
    ]
    assert headings == [("Top", "="), ("1\\. Deep \\ :tex:`x\\_1`\\", "-"), ("Again", "-")]
    assert "before" in files["p.0.part"] and 'id="1.-Deep-$x_1$"' in files["p.0.part"]


def test_solutions_among_the_lectures_are_refused(course):
    save(homework(), course.lectures / "extra" / "hw01 copy.ipynb")
    with pytest.raises(CourseError, match="extra/hw01 copy.ipynb holds solutions"):
        load_lectures(course)


def test_the_command_writes_decks_and_keeps_the_title_as_text(course, tmp_path):
    run_variates(course.root, "slides", "--output", tmp_path / "out")
    index = BeautifulSoup((tmp_path / "out" / "index.html").read_bytes(), "html.parser")
    assert index.h1.get_text() == "Small <course>"
    assert (tmp_path / "out" / index.a["href"]).is_file()


def test_a_live_copy_has_types_that_jupyterlab_deck_knows_and_keeps_edits(course):
    kinds = ["subslide", "-", "fragment", "notes", "skip"]
    save(lecture(*(text(kind, kind) for kind in kinds)), course.lectures / "01-doubling.ipynb")
    copy = live_copy(course, "1")
    types = [cell.metadata.slideshow.slide_type for cell in load_notebook(copy).cells]
    assert types == ["slide", "slide", None, "fragment", "skip", "skip"]
    copy.write_text("edited in class")
    assert live_copy(course, "notebooks/01-doubling.ipynb").read_text() == "edited in class"
    with pytest.raises(CourseError, match="Known: 01-doubling"):
        live_copy(course, "7")
