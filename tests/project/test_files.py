import re
from urllib.parse import unquote, urlsplit

from tests.project.checkout import tracked_files
from tests.support import ROOT
from variates_teach.course.notebooks import load_notebook
from variates_teach.support.html.markdown import markdown_html
from variates_teach.web.cells import HEADINGS

MACHINE_PATH = re.compile(rb"[\s\"'(=]/(?:work|root|home|Users|private/var|tmp/ipykernel_\d+)/\w")
REGISTRY = re.compile(rb"\b(?:pypi|pythonhosted|npmjs)\.(?:org|com)|--(?:extra-)?index-url\b")


def test_no_file_names_a_path_of_one_machine_or_a_package_registry():
    found = [
        (path.name, match[0])
        for path in tracked_files()
        for pattern in (MACHINE_PATH, REGISTRY)
        if path.name != "test_files.py" and (match := pattern.search(path.read_bytes()))
    ]
    assert found == []


def test_no_class_data_is_tracked():
    assert [path for path in tracked_files() if path.is_relative_to(ROOT / "class")] == []


def test_notebooks_are_under_a_megabyte():
    sizes = {path: path.stat().st_size for path in tracked_files() if path.suffix == ".ipynb"}
    assert len(sizes) >= 30
    assert [path.name for path, size in sizes.items() if size >= 10**6] == []


def page_of(path):
    if path.suffix == ".md":
        return markdown_html(path.read_text("utf-8"))
    texts = [cell.source for cell in load_notebook(path).cells if cell.cell_type == "markdown"]
    return markdown_html("\n\n".join(text for text in texts if "](" in text))


def github_anchors(path):
    titles = [heading.get_text().lower() for heading in page_of(path).find_all(HEADINGS)]
    return {re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles}


def test_links_in_docs_and_notebooks_resolve():
    broken = []
    pages = [path for path in tracked_files() if path.suffix in (".md", ".ipynb")]
    for path in pages:
        # A homework's links are for the place where students find it.
        place = re.sub("^solutions/", "notebooks/homework/", path.relative_to(ROOT).as_posix())
        for link in page_of(path).select("a[href], img[src]"):
            address = urlsplit(link.get("href") or link["src"])
            target = (ROOT / place).parent / unquote(address.path) if address.path else path
            if not address.scheme and not (
                target.exists()
                and (target.suffix != ".md" or address.fragment in {"", *github_anchors(target)})
            ):
                broken.append((place, address.geturl()))
    assert broken == []
