"""A copy of a lecture for presenting with live code in jupyterlab-deck."""

import hashlib
from pathlib import Path

from variates_teach.course.folder import Course
from variates_teach.course.notebooks import load_notebook, notebook_bytes
from variates_teach.support.errors import CourseError
from variates_teach.support.files import write_atomically

# jupyterlab-deck 0.2 never shows a cell of type "-", passes over a subslide that follows another
# directly, and goes blank on notes.
DECK_TYPES = {
    "slide": "slide",
    "subslide": "slide",
    "fragment": "fragment",
    "notes": "skip",
    "skip": "skip",
}
HALL_SIZES = {
    "--jp-content-presentation-font-size1": "1.8vw",
    "--jp-code-presentation-font-size": "1.35vw",
}


def live_copy(course: Course, lecture: str) -> Path:
    """Write a presentation copy of the lecture whose name starts with `lecture`. Return its path.

    The copy's name has a hash of the lecture. So edits made in class stay until the lecture itself
    changes.
    """
    paths = sorted(course.lectures.glob("*.ipynb"))
    found = [path for path in paths if path.name.startswith(Path(lecture).name.zfill(2))]
    if len(found) != 1:
        known = ", ".join(path.stem for path in paths)
        raise CourseError(f"{lecture!r} does not name one lecture. Known: {known}.")
    notebook = load_notebook(found[0])
    for cell in notebook.cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        cell.metadata.slideshow = {"slide_type": DECK_TYPES.get(kind)}
    notebook.metadata["@deathbeds/jupyterlab-fonts"] = {"styles": {":root": HALL_SIZES}}
    content = notebook_bytes(notebook)
    name = f"{found[0].stem}-{hashlib.sha256(content).hexdigest()[:6]}.ipynb"
    copy = course.root / "build" / "live" / name
    if not copy.exists():
        write_atomically(copy, content)
    return copy
