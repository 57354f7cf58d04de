"""The course as a searchable site, built by Sphinx from the files of the student handout."""

import html
import io
import posixpath
import re
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path, PurePosixPath
from urllib.parse import quote

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from variates_teach.course.folder import Course
from variates_teach.course.notebooks import START_PAGE, load_lectures, parse_notebook
from variates_teach.course.settings import course_title
from variates_teach.release.handout import GUIDE, handout_files, handout_zip, released_homeworks
from variates_teach.support.files import read_folder, write_atomically
from variates_teach.support.html.markdown import markdown_html
from variates_teach.web.assets import assets
from variates_teach.web.cells import cell_html, relink
from variates_teach.web.reference import reference_pages
from variates_teach.web.site_pages import page_source
from variates_teach.web.slides import deck_files, page_name

HANDOUT = "variates-handout.zip"
SETTINGS = {
    "extensions": ["sphinx.ext.autodoc", "sphinx.ext.napoleon", "variates_teach.web.reference"],
    "autodoc_member_order": "bysource",
    # The docstrings give the types in words.
    "autodoc_typehints": "none",
    "napoleon_google_docstring": False,
    "napoleon_use_ivar": True,
    # One entry for "low, high", and the type of a result beside its description.
    "napoleon_use_param": False,
    "napoleon_use_rtype": False,
    "python_use_unqualified_type_names": True,
    "add_module_names": False,
    "toc_object_entries_show_parents": "hide",
    "default_role": "code",
    "highlight_language": "python",
    "smartquotes": False,
    "html_theme": "furo",
    "html_css_files": ["vendor/katex/katex.min.css", "static/cells.css", "static/site.css"],
    "html_js_files": ["vendor/katex/katex.min.js", "static/mathematics.js"],
    "html_copy_source": False,
    "html_domain_indices": False,
    "html_show_copyright": False,
    # Summaries are fetched, which a browser refuses for pages opened as files.
    "html_show_search_summary": False,
}


def site_files(course: Course) -> tuple[dict[str, bytes], list[str]]:
    """The files of the site, and Sphinx's warnings."""
    title = course_title(course)
    handout = handout_files(course, released_homeworks(course))
    decks = deck_files(load_lectures(course), course.lectures, title)
    downloads = {name: data for name, data in handout.items() if name.startswith("notebooks/")}
    slides = {f"slides/{name}": content for name, content in decks.items()}
    pages = _page_names(handout)
    addresses = {name: name for name in downloads}
    addresses |= {name: f"{page}.html" for name, page in pages.items()}

    sources = reference_pages() | page_source("index", title, [], _links({"Handout": HANDOUT}))
    for name, page in pages.items():
        path = PurePosixPath(name)
        links = {"Handout (zip)": HANDOUT}
        if name == GUIDE:
            parts = [markdown_html(handout[name].decode("utf-8-sig", errors="replace"))]
        else:
            cells = parse_notebook(handout[name], name).cells
            parts = [cell_html(cell, course.root / path.parent) for cell in cells]
            deck = "slides/index.html" if page == "index" else f"slides/{page_name(name)}"
            links = {
                "Download this notebook": name,
                **({"Slides": deck} if deck in slides else {}),
                **links,
            }
        for part in parts:
            relink(part, _seen_from(path.parent, addresses))
        sources |= page_source(page, path.stem, parts, _links(links))
    sources["index.rst"] += _contents(pages)

    built, warnings = _run_sphinx(sources, title)
    static = {f"_static/{name}": content for name, content in assets("static/site.").items()}
    return {**built, **static, **downloads, **slides, HANDOUT: handout_zip(handout)}, warnings


def _page_names(handout: Mapping[str, bytes]) -> dict[str, str]:
    """A distinct name for the page of each notebook. All pages are in one folder."""
    pages = {GUIDE: "students"}
    taken = {"index", "search", "genindex", "students", *(name[:-4] for name in reference_pages())}
    for name in handout:
        path = PurePosixPath(name)
        is_homework = name.startswith("notebooks/homework/")
        if name == f"notebooks/{START_PAGE}":
            pages[name] = "index"
        elif path.suffix == ".ipynb" and (is_homework or len(path.parts) == 2):
            page = re.sub(r"[^a-z0-9]+", "-", path.stem.lower()).strip("-") or "page"
            while page in taken:
                page += "-2"
            taken.add(page)
            pages[name] = page
    return pages


def _seen_from(folder: PurePosixPath, addresses: Mapping[str, str]) -> Callable[[str], str | None]:
    return lambda target: addresses.get(posixpath.normpath(folder / target))


def _links(links: Mapping[str, str]) -> str:
    anchors = [
        f'<a href="{quote(target)}"{"" if target.endswith(".html") else " download"}>'
        f"{html.escape(label)}</a>"
        for label, target in links.items()
    ]
    return f'<p class="downloads">{"".join(anchors)}</p>'


def _contents(pages: Mapping[str, str]) -> str:
    homework = [page for name, page in pages.items() if name.startswith("notebooks/homework/")]
    lectures = [page for page in pages.values() if page not in (*homework, "index", "students")]
    groups = {"Lectures": lectures, "Homework": homework, "Reference": ["students", "library"]}
    return "".join(
        f"\n.. toctree::\n   :hidden:\n   :caption: {caption}\n\n"
        + "".join(f"   {page}\n" for page in group)
        for caption, group in groups.items()
    )


def _run_sphinx(sources: Mapping[str, str], title: str) -> tuple[dict[str, bytes], list[str]]:
    warnings = io.StringIO()
    with tempfile.TemporaryDirectory() as scratch, patch_docutils(None), docutils_namespace():
        source, built, cache = (Path(scratch, name) for name in ("source", "built", "cache"))
        for name, text in sources.items():
            write_atomically(source / name, text)
        settings = {**SETTINGS, "project": title, "html_title": html.escape(title)}
        Sphinx(source, None, built, cache, "html", settings, status=None, warning=warnings).build()
        return read_folder(built), warnings.getvalue().splitlines()
