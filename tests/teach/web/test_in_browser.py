"""Decks, the site, JupyterLab and formgrader in headless Chromium, with the network cut off."""

import re

import pytest
from nbformat.v4 import new_markdown_cell
from playwright.sync_api import expect

from tests.support import ROOT, run_variates
from tests.teach.fixtures.lab_server import running_lab
from tests.teach.fixtures.offline import PATIENCE_MS, offline_page
from tests.teach.fixtures.small_course import lecture, save, slide
from tools.browser import chromium
from tools.slide_check import faults, open_deck
from variates_teach.course.notebooks import START_PAGE, load_notebook
from variates_teach.course.scaffold import create_course
from variates_teach.course.specimens import fill_in, load_specimens
from variates_teach.lab.live_copy import live_copy
from variates_teach.store.gradebook import open_gradebook
from variates_teach.support.generated_files import write_generated
from variates_teach.web.slides import deck_files

pytestmark = pytest.mark.browser

LECTURES = sorted(path.stem for path in ROOT.glob("notebooks/*.ipynb") if path.name != START_PAGE)
INVERSION = "05-continuous-inversion"

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return create_course(tmp_path_factory.mktemp("course"))


@pytest.fixture(scope="module")
def site(course, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert run_variates(course.root, "site", "--output", folder).stderr == ""
    return folder


@pytest.fixture(scope="module")
def lab(course, tmp_path_factory):
    with running_lab(course.root, tmp_path_factory.mktemp("jupyter")) as lab:
        yield lab


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    with offline_page(browser, viewport={"width": 1280, "height": 720}) as page:
        yield page


@pytest.fixture
def static_page(page):
    """A missing file or a script's error fails the test too."""
    errors = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("requestfailed", lambda request: errors.append(request.url))
    yield page
    assert errors == []


def has_typeset_mathematics(page):
    page.evaluate("document.fonts.ready")
    fonts = page.evaluate(
        "[...document.fonts].filter(f => f.status == 'loaded').map(f => f.family)"
    )
    typeset, formulas = page.locator(".tex > * .katex, .tex > .katex"), page.locator(".tex")
    return "KaTeX_Math" in fonts and typeset.count() == formulas.count() > 0


@pytest.mark.parametrize("name", LECTURES)
def test_every_slide_fits_and_shows_its_mathematics(site, static_page, name):
    open_deck(static_page, site / "slides" / f"{name}.html")
    assert faults(static_page) == []
    assert has_typeset_mathematics(static_page)


def test_the_slide_checker_sees_each_kind_of_fault(static_page, tmp_path):
    texts = [
        "line\n\n" * 15,
        "line\n\n" * 40,
        f"$${'x+' * 200}x$$",
        r"$\nosuch$",
        "![](data:image/png;base64,)",
    ]
    notebook = lecture(*(slide(new_markdown_cell(text)) for text in texts))
    write_generated(tmp_path, "slides", deck_files({"a.ipynb": notebook}, tmp_path, "Title"))
    open_deck(static_page, tmp_path / "a.html")
    causes = ["fits only at", "overflows", "overflows", "nosuch", "without alt text"]
    for cause, fault in zip(causes, faults(static_page), strict=True):
        assert cause in fault


def test_an_answer_is_a_step_and_the_speaker_gets_notes(site, static_page):
    page = static_page
    open_deck(page, site / "slides" / f"{INVERSION}.html")
    number = page.evaluate("Reveal.getSlides().findIndex(s => s.querySelector('.answer'))")
    page.evaluate("number => Reveal.slide(number, 0, -1)", number)
    answer = page.locator("section.present .answer").first
    expect(answer).to_be_hidden()
    for _ in range(page.locator("section.present .fragment").count()):
        page.keyboard.press("Space")
    expect(answer).to_be_visible()

    page.evaluate("Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('.notes math')))")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    expect(opened.value.locator(".speaker-controls-notes math").first).to_be_visible()


def test_the_site_shows_mathematics_and_searches_as_plain_files(site, static_page):
    page = static_page
    for path in [
        site / "index.html",
        *sorted(site.glob("hw*.html")),
        *(site / f"{name}.html" for name in LECTURES),
    ]:
        page.goto(path.as_uri())
        assert has_typeset_mathematics(page), path.name
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path.name
    page.fill(".sidebar-search", "ambulance")
    page.keyboard.press("Enter")
    page.locator(f"#search-results a[href^='{INVERSION}.html']").first.click()
    expect(page.locator("h1")).to_contain_text("Continuous variables by inversion")


def open_in_lab(page, lab, path):
    page.goto(f"{lab.url}lab/workspaces/{path.stem}/tree/{path.as_posix()}?token={lab.token}")
    expect(page.locator(".jp-Notebook mjx-container").first).to_be_attached()
    expect(page.locator("#jp-main-statusbar")).to_contain_text("| Idle")


def test_jupyterlab_runs_a_lecture_and_a_slider_redraws_its_figure(course, lab, page):
    path = course.lectures / f"{INVERSION}.ipynb"
    notebook = load_notebook(path)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in code:
        cell.outputs, cell.execution_count = [], None
    save(notebook, path.with_stem("unrun"))
    open_in_lab(page, lab, path.with_stem("unrun").relative_to(course.root))
    path.with_stem("unrun").unlink()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.click('.lm-Menu [data-command="runmenu:run-all"]')
    expect(page.locator(".jp-CodeCell .jp-InputPrompt").last).to_have_text(f"[{len(code)}]:")
    expect(page.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)

    widget = page.locator(".jp-OutputArea-output:has(.widget-slider)").first
    before = widget.locator("img").get_attribute("src")
    widget.locator(".noUi-handle").first.focus()
    page.keyboard.press("ArrowRight")
    expect(widget.locator("img")).not_to_have_attribute("src", before)
    expect(page.get_by_text("Jupyter news")).to_have_count(0)


def test_live_slides_reach_every_shown_cell_and_run_code(course, lab, page):
    copy = live_copy(course, "05")
    cells = load_notebook(copy).cells
    shown = [n for n, cell in enumerate(cells) if cell.metadata.slideshow.slide_type != "skip"]
    open_in_lab(page, lab, copy.relative_to(course.root))
    page.click('[data-command="deck:toggle"]')
    expect(page.locator(".jp-Cell").first).to_have_class(re.compile("jp-deck-mod-visible"))
    for number in shown[1:]:
        page.keyboard.press("Space")
        cell = page.locator(".jp-Cell").nth(number)
        expect(cell).to_have_class(re.compile("jp-mod-active"))
        expect(cell).to_be_visible()
        if number == next(n for n in shown if cells[n].cell_type == "code"):
            page.keyboard.press("Shift+Enter")
            expect(cell.locator(".jp-InputPrompt")).to_have_text("[1]:")


def test_formgrader_lists_a_graded_class_and_saves_a_manual_mark(course, lab, page, tmp_path):
    blank = load_notebook(course.released / "hw04" / "hw04.ipynb")
    ids = [cell.metadata.get("nbgrader", {}).get("grade_id", "") for cell in blank.cells]
    (written,) = (name for name in ids if name.startswith("written"))
    right = {each.function: each.source for each in load_specimens(course, "hw04") if each.right}
    text = "Both $U$ and $1 - U$ serve. <script>window.ran = true</script>"
    save(fill_in(blank, {**right, written: text}), tmp_path / "ada" / "hw04.ipynb")
    save(blank, tmp_path / "bob" / "hw04.ipynb")
    for arguments in (["release", "hw04"], ["collect", "hw04", tmp_path], ["grade", "hw04"]):
        run_variates(course.root, *arguments)

    page.goto(f"{lab.url}lab/workspaces/marking?token={lab.token}")
    page.get_by_role("menuitem", name="Nbgrader").click()
    page.get_by_role("menuitem", name="Formgrader").first.click()
    formgrader = page.frame_locator("iframe[src*=formgrader]")
    expect(formgrader.locator("tbody tr", has_text="hw04")).to_be_visible()
    page.goto(f"{lab.url}formgrader/gradebook/hw04/hw04")
    expect(page.locator("tbody tr")).to_have_count(2)
    with open_gradebook(course) as gradebook:
        submission = gradebook.find_submission_notebook("hw04", "hw04", "ada")
        assert submission.code_score == submission.max_code_score > 0
        page.goto(f"{lab.url}formgrader/submissions/{submission.id}/?index=0")
    answer = page.locator(f".nbgrader_cell:has(input#{written})")
    expect(answer.locator("math")).to_have_count(2)
    assert page.evaluate("window.ran") is None
    page.wait_for_function("formgrader.grades?.loaded")
    with page.expect_response(lambda response: response.request.method == "PUT"):
        page.fill(f"input#{written}", "1.5")
        page.keyboard.press("Tab")
    with open_gradebook(course) as gradebook:
        assert gradebook.find_grade(written, "hw04", "hw04", "ada").manual_score == 1.5
