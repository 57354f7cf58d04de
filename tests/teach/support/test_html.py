"""The parts that turn students' text and pictures into HTML, on their less common inputs."""

import io

import pytest
from PIL import Image

from tests.teach.fixtures.photographers import encoded, picture
from variates_teach.support.html import pictures
from variates_teach.support.html.embedding import LONGEST_TEXT, Embedder, files_in
from variates_teach.support.html.file_links import files_meant
from variates_teach.support.html.markdown import markdown_html, text_html
from variates_teach.support.html.mathml import typeset
from variates_teach.support.html.pictures import PictureFitter
from variates_teach.support.html.stored_markdown import as_typed, neutralise_markup

FILES = ["a.png", "q1/b.png", "q2/b.png", "my_scan.jpg", "cafe\u0301.png", "100%25.png"]


@pytest.mark.parametrize(
    "address, meant",
    [
        ("images/A.PNG", ["a.png"]),
        ("a.png?raw=1", ["a.png"]),
        ("my%20scan.jpg", ["my_scan.jpg"]),
        ("caf\u00e9.png", ["cafe\u0301.png"]),
        ("100%25.png", ["100%25.png"]),
        ("file:///D:/work/q2/b.png", ["q2/b.png"]),
        ("b.png", ["q1/b.png", "q2/b.png"]),
        ("q3/b.png", []),
    ],
)
def test_the_file_that_an_address_means(address, meant):
    assert files_meant(address, FILES) == meant


def test_no_file_outside_the_submission_is_read(tmp_path):
    (tmp_path / "other.png").write_bytes(picture(11))
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "link.png").symlink_to(tmp_path / "other.png")
    embedder = Embedder(files_in(tmp_path / "mine"))
    page = embedder.markdown(f"![](../other.png) ![]({tmp_path}/other.png) ![](link.png)")
    assert (
        not page.img and [each.cause for each in embedder.references] == ["was not handed in"] * 3
    )


@pytest.mark.parametrize(
    "text",
    [
        "![](a.png =300x)",
        "[![](a.png)](a.png)",
        '<center><img\nsrc="a.png" alt="$x$"></center>',
        '<iframe src="a.png"></iframe>',
        '<svg viewBox="0 0 9 9"><circle r="4"/></svg>',
        f"![](data:image/png;base64,{encoded(picture(11) + bytes(LONGEST_TEXT))})",
    ],
    ids=lambda text: text[:20],
)
def test_other_ways_to_include_a_picture(tmp_path, text):
    (tmp_path / "a.png").write_bytes(picture(11))
    page = Embedder(files_in(tmp_path)).markdown(neutralise_markup(text))
    assert [image["src"][:11] for image in page.select("img")] == ["data:image/"]
    assert page.get_text().strip() == ""


@pytest.mark.parametrize("text", ["a<b and c>d", "x <y, <your answer> and <script>f()</script>"])
def test_text_that_only_looks_like_a_tag_is_kept(text):
    assert markdown_html(text).get_text().strip() == as_typed(neutralise_markup(text)) == text


def test_a_text_past_the_limit_is_shown_as_typed():
    text = "**a** " * LONGEST_TEXT
    assert Embedder({}).markdown(text).pre.get_text() == text


def test_the_pictures_of_one_page_are_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr(pictures, "MOST_SHOWN_MB", 2)
    (tmp_path / "a.png").write_bytes(picture(11) + bytes(900_000))
    page = Embedder(files_in(tmp_path)).markdown("![](a.png) " * 3)
    assert len(page.select("img")) == 2 and "past the limit of 2 MB" in page.mark.get_text()


def test_black_ink_on_a_transparent_page_stays_readable():
    page = Image.new("LA", (2000, 2000))
    page.paste((0, 255), (0, 0, 100, 100))
    page.save(file := io.BytesIO(), "PNG")
    shown = Image.open(io.BytesIO(PictureFitter().fit(file.getvalue()).data))
    assert (shown.getpixel((9, 9)), shown.getpixel((900, 900))) == ((0, 0, 0), (255, 255, 255))


@pytest.mark.parametrize(
    "tex, rows",
    [
        (r"\begin{eqnarray}a&=&b\\c&=&d\end{eqnarray}", 2),
        (r"\begin{equation}\begin{split}a&=b\\&=c\end{split}\label{x}\end{equation}", 3),
        (r"a \\ b", 2),
        (r"\sum_{\substack{i<j\\j<n}} \bullet", 2),
        (r"\mbox{if } x \tag{1}", 0),
        pytest.param("{" * 2400 + "}" * 2400, 0, id="deep"),
    ],
)
def test_what_jupyter_typesets_is_typeset(tex, rows):
    page = typeset(text_html(f"$${tex}$$"))
    assert page.math and len(page.select("mtr")) == rows


@pytest.mark.parametrize("tex", [r"\nosuch <b>", r"\def\a#1{\a{#1#1}}\a x", "{" * 4999], ids=len)
def test_a_formula_that_cannot_be_converted_is_shown_as_typed(tex):
    assert typeset(text_html(f"${tex}$")).code.get_text() == f"${tex}$"
