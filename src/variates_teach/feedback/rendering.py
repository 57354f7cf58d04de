"""Rendering self-contained HTML pages with no scripts. All text is escaped or sanitised."""

import base64
import json
from datetime import datetime
from functools import lru_cache
from typing import Any

import jinja2
from bs4 import BeautifulSoup
from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from variates_teach.course.outline import Problem
from variates_teach.support.html.embedding import Embedder
from variates_teach.support.html.markdown import text_html
from variates_teach.support.html.mathml import typeset
from variates_teach.support.status import Status
from variates_teach.support.wording import count, points

LONGEST_TEXT = 20_000


class Renderer:
    """Renders the feedback templates and the checks' plots.

    Plots are cached. The seeds are fixed, so students with the same mistake get the same plot.
    """

    def __init__(self, course: str, homework: str) -> None:
        self._drawn = lru_cache(maxsize=1000)(_draw)
        self._templates = jinja2.Environment(
            loader=jinja2.PackageLoader(__package__),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._templates.globals.update(course=course, homework=homework, Status=Status)
        self._templates.filters.update(
            points=points,
            counted=count,
            clipped=clipped,
            moment=_moment,
            heading=_heading,
            with_formulas=_with_formulas,
        )

    def render(self, template: str, **values: Any) -> bytes:
        return self._templates.get_template(template).render(values).encode(errors="replace")

    def picture(self, plot: object) -> str:
        """The plot as a `data:` URL, or "" if there is no plot or its data is malformed."""
        return self._drawn(json.dumps(plot, sort_keys=True)) if plot else ""


def _draw(plot: str) -> str:
    from variates.check.diagnosis.plotting import render_png

    try:
        png = render_png(json.loads(plot))
    except ValueError:
        return ""
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def clipped(text: str, most: int = LONGEST_TEXT) -> str:
    if len(text) <= most:
        return text
    return f"{text[:most]}\n[{len(text) - most:,} more characters are not shown]"


@lru_cache(maxsize=200)
def python_html(source: str) -> Markup:
    return Markup(highlight(clipped(source), PythonLexer(), HtmlFormatter(nowrap=True)).rstrip())


def typeset_html(page: BeautifulSoup) -> Markup:
    """`page` as HTML with its formulas in MathML. The page must already be sanitised."""
    return Markup(typeset(page).decode())


def _with_formulas(text: str) -> Markup:
    return typeset_html(text_html(text))


def _heading(problem: Problem) -> Markup | str:
    return _inline_html(problem.heading) if problem.heading else problem.name


@lru_cache(maxsize=200)
def _inline_html(markdown: str) -> Markup:
    # As a heading, so that "1. Sums" is not read as a list.
    page = Embedder({}).markdown(f"## {markdown}")
    for element in page.select("h2, a"):
        element.unwrap()
    return Markup(typeset_html(page).strip())


def _moment(moment: datetime) -> str:
    return f"{moment.day} {moment:%B %Y, %H:%M %Z}"
