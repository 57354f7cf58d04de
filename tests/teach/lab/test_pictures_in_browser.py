"""The real formgrader and the feedback pages in Chromium: pictures load, and nothing runs."""

import json

import pytest

from tests.teach.fixtures import photographers as students
from tests.teach.fixtures.lab_server import running_lab
from tests.teach.fixtures.offline import offline_page
from tools.browser import chromium

pytestmark = pytest.mark.browser

# For each student: pictures of their own, and formulas in their answers.
EXPECTED = {"orla": (15, 4), "ivo": (6, 5), "una": (1, 0)}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = students.picture_course(tmp_path_factory.mktemp("pictures") / "course")
    notebooks = {
        "orla": students.shown_in_markdown(course),
        "ivo": students.shown_in_outputs(course),
        "una": students.not_shown(course),
        "mal": students.hostile(course),
    }
    return students.grade(course, notebooks).course


@pytest.fixture(scope="module")
def addresses(course, tmp_path_factory):
    """Each student's page in formgrader, and their feedback."""
    with running_lab(course.root, tmp_path_factory.mktemp("jupyter")) as lab:
        rows = json.loads(lab.get("formgrader/api/submitted_notebooks/lab1/lab1"))
        yield {
            row["student"]: {
                "formgrader": f"{lab.url}formgrader/submissions/{row['id']}/?token={lab.token}",
                "feedback": (course.feedback("lab1", row["student"]) / "lab1.html").as_uri(),
            }
            for row in rows
        }


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    """The pages' own security policy is switched off, so that it hides no fault of the filters."""
    with offline_page(browser, bypass_csp=True) as page:
        yield page
        assert page.evaluate("window.ran") is None


@pytest.mark.parametrize("kind", ["formgrader", "feedback"])
@pytest.mark.parametrize("student", EXPECTED)
def test_pictures_load_and_formulas_are_typeset(addresses, page, student, kind):
    page.goto(addresses[student][kind])
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    pictures, formulas = EXPECTED[student]
    # Formgrader also has the instructor's picture.
    assert len(widths) == pictures + (kind == "formgrader") and min(widths) > 0
    heights = page.evaluate(
        """[...document.querySelectorAll("math")]
        .filter(math => !math.closest("h2, th"))
        .map(math => math.getBoundingClientRect().height)"""
    )
    assert len(heights) >= formulas and all(heights)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("kind", ["formgrader", "feedback"])
def test_a_students_scripts_do_not_run(addresses, page, kind):
    page.goto(addresses["mal"][kind])
    assert page.get_by_text("styled", exact=True).first.is_visible()
    assert page.locator("a[href^=javascript], .katex img, math img").count() == 0
