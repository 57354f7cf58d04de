"""The library reference shows a docstring's sections, formulas and examples as they were meant."""

import pytest
from bs4 import BeautifulSoup

from variates_teach.web.reference import reference_pages
from variates_teach.web.site import _run_sphinx


@pytest.fixture(scope="module")
def page():
    pages, modules = reference_pages(), ("rejection_examples", "costs", "generators", "queueing")
    source = "".join(pages[f"library-{name}.rst"] for name in modules)
    built, warnings = _run_sphinx({"index.rst": source}, "Reference")
    assert warnings == []
    return BeautifulSoup(built["index.html"], "html.parser")


def entry(page, name):
    return page.find(id=f"variates.{name}").find_next_sibling("dd")


def test_sections_become_headings_and_lists(page):
    body = entry(page, "costs.uniforms_per_draw")
    headings = [tag.get_text().rstrip(":") for tag in body.select("dt, .rubric")]
    assert headings == ["Parameters", "Returns", "Examples"]
    names = [tag.get_text() for tag in body.select("li strong")]
    assert names == ["sampler", "*arguments", "size", "seed"]


def test_bars_and_stars_stay_as_written(page):
    assert "density 1 - |x| by" in entry(page, "rejection_examples.hat_by_rejection").get_text()
    example = entry(page, "generators.randu").pre.get_text()
    assert ">>> (9 * x - 6 * y + z) % 2**31\n0" in example


def test_a_named_tuple_lists_its_fields_once(page):
    body = entry(page, "queueing.QueueEvent")
    names = [tag.get_text() for tag in body.select("li strong, .sig-name")]
    assert names == ["time", "kind", "customer", "present"]
