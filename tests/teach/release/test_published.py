"""The real course's handout, site and slides: nothing secret, and nothing missing."""

import ast
import io
import json
import posixpath
import re
import zipfile
from html import unescape
from urllib.parse import unquote, urlsplit

import pytest

from tests.support import ROOT
from variates_teach.course.notebooks import load_notebook, notebook_bytes
from variates_teach.course.scaffold import create_course
from variates_teach.support.archives import zip_bytes
from variates_teach.web.cells import cell_html
from variates_teach.web.site import HANDOUT, site_files

REGION = re.compile(r"BEGIN (?:SOLUTION|HIDDEN TESTS|MARK SCHEME)(.*?)#* *END ", re.DOTALL)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = create_course(tmp_path_factory.mktemp("course"))
    # An instructor's slips: the solutions saved over a student copy, and in a checkpoint.
    solved = (course.solutions / "hw04" / "hw04.ipynb").read_bytes()
    (course.released / "hw04" / "hw04.ipynb").write_bytes(solved)
    (course.lectures / ".ipynb_checkpoints").mkdir()
    (course.lectures / ".ipynb_checkpoints" / "hw04.ipynb").write_bytes(solved)
    return course


@pytest.fixture(scope="module")
def site(course):
    """It holds the handout and the slides."""
    files, warnings = site_files(course)
    assert warnings == []
    return files


def squeezed(text):
    """Letters and digits alone, which no format's escapes or line breaks disturb."""
    return re.sub("(BEGIN|END)SOLUTION", "", re.sub(r"[\W_]+", "", text))


def texts(files):
    for name, content in files.items():
        if name.endswith((".zip", ".whl")):
            archive = zipfile.ZipFile(io.BytesIO(content))
            yield from texts({f"{name}/{each}": archive.read(each) for each in archive.namelist()})
        elif name.endswith(".ipynb"):
            cells = json.loads(content)["cells"]
            yield name, squeezed("".join("".join(cell["source"]) for cell in cells))
        elif name.endswith(".html"):
            yield name, squeezed(unescape(re.sub(r"<[^>]*>", "", content.decode())))
        elif "/vendor/" not in name:
            yield name, squeezed(content.decode(errors="ignore"))


def secrets(notebook):
    """Each solution, each statement of a hidden test, and each paragraph of a model answer."""
    for cell in notebook.cells:
        marks = cell.metadata.get("nbgrader", {})
        regions = REGION.findall(cell.source)
        if cell.cell_type == "markdown" and (regions or marks.get("solution")):
            paragraphs = "\n\n".join(regions or [cell.source]).split("\n\n")
            yield from (paragraph for paragraph in paragraphs if len(paragraph) > 80)
        elif marks.get("solution"):
            # With the text above it: a one-line solution may be a formula from the lecture.
            yield cell.source
            yield from (region for region in regions if len(squeezed(region)) > 60)
        else:
            for region in regions:
                code = region.strip()
                calls = [node for node in ast.parse(code).body if not isinstance(node, ast.Import)]
                yield from (ast.get_source_segment(code, node) for node in calls)


def leaks(course, published):
    everything = " ".join(set(published.values()))
    return [
        (path.name, secret, [name for name, text in published.items() if squeezed(secret) in text])
        for path in sorted(course.solutions.glob("*/*.ipynb"))
        for secret in secrets(load_notebook(path))
        if squeezed(secret) in everything
    ]


def test_no_solution_or_hidden_test_is_published(course, site):
    published = dict(texts(site))
    names = list(published)
    assert any(name.startswith("slides/") for name in names)
    assert any(name.endswith(".whl/variates/check/__init__.py") for name in names)
    assert not [name for name in names if re.search("variates_(answers|teach)|specimens", name)]
    assert leaks(course, published) == []


def test_the_search_finds_a_secret_in_a_page_and_in_an_archive(course):
    source = load_notebook(course.solutions / "hw04" / "hw04.ipynb")
    page = "".join(str(cell_html(cell, course.root)) for cell in source.cells).encode()
    archive = zip_bytes({"a.whl": zip_bytes({"a.ipynb": notebook_bytes(source)})})
    planted = set(secrets(source))
    assert len(planted) > 12
    for files in ({"a.html": page}, {"a.zip": archive}):
        assert planted <= {secret for _, secret, _ in leaks(course, dict(texts(files)))}


def test_every_notebook_has_a_page_a_download_and_a_place_in_the_search(course, site):
    index = site["searchindex.js"].decode()
    for path in [*course.lectures.glob("[01]*.ipynb"), *course.released.glob("*/*.ipynb")]:
        page = "index" if path.stem == "00-start" else path.stem
        download = path.relative_to(course.root).as_posix()
        assert f'href="{download}" download' in site[f"{page}.html"].decode()
        assert f'"{page}"' in index
    assert "ambul" in index
    assert b'id="variates.inversion.exponential"' in site["library-inversion.html"]


def test_links_resolve_figures_have_alt_text_and_nothing_is_loaded_from_outside(site):
    pages = {name: content.decode() for name, content in site.items() if name.endswith(".html")}
    anchors = {name: set(re.findall(r' id="([^"]*)"', page)) for name, page in pages.items()}
    faults = []
    for name, page in pages.items():
        for tag, address in re.findall(r'<(\w+) [^>]*?(?:href|src)="(?!data:)([^"]*)"', page):
            parts = urlsplit(address)
            target = posixpath.join(posixpath.dirname(name), unquote(parts.path))
            target = target if parts.path else name
            if parts.scheme or parts.netloc:
                faults += [(name, address)] if tag != "a" else []
            elif target not in site:
                faults.append((name, address))
            elif parts.fragment and not name.startswith("slides/"):
                known = map(unescape, anchors[target])
                faults += [] if unquote(unescape(parts.fragment)) in known else [(name, address)]
        for picture in re.findall(r"<img [^>]*>", page):
            faults += (
                [] if re.search(r"alt=.[^>]{20,}? class=", picture) else [(name, picture[:80])]
            )
    assert faults == []


def test_the_handout_is_whole_and_its_readme_names_its_wheel(site):
    archive = zipfile.ZipFile(io.BytesIO(site[HANDOUT]))
    files = {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}
    (wheel,) = (name for name in files if name.endswith(".whl"))
    assert set(re.findall(r"variates-\S+\.whl", files["README.md"].decode())) == {wheel}
    assert f"./{wheel}" in files["environment.yml"].decode()
    notebooks = [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/homework/*/*.ipynb")]
    assert {path.relative_to(ROOT).as_posix() for path in notebooks} <= files.keys()
    library = zipfile.ZipFile(io.BytesIO(files[wheel]))
    (metadata,) = (library.read(name) for name in library.namelist() if name.endswith("METADATA"))
    assert re.findall(rb"Requires-Dist: (\w+)", metadata) == [b"matplotlib", b"numpy", b"scipy"]
