"""Work that is in no answer cell: scans beside the notebook, and pictures in other cells."""

import re
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote

from nbformat import NotebookNode

from variates_teach.grading.assignment.master import Role, grade_id, role_of
from variates_teach.grading.repair.draft import cell_numbers
from variates_teach.grading.verdicts.marking import Marked
from variates_teach.grading.verdicts.unseen_pictures import place_of
from variates_teach.support.html.file_links import is_work_file
from variates_teach.support.wording import short_list

# The tag of the cell that shows the files.
LOOSE_FILES = "variates-loose-files"
MOST_SHOWN = 30
_POINTS_TO_A_FILE = re.compile(
    r"\b(attach(ed|ment)|scan(ned|s)?|photo(graph)?s?|pdf file|upload(ed)?|hand-?written)\b",
    re.I,
)


def show_loose_work(marks: Mapping[str, Marked], files: Mapping[str, Path]) -> None:
    """Show files that no cell refers to, and flag answers that may be in them or in a picture.

    `files` are the student's own. Those that no cell shows are added at the end of the notebook. A
    blank answer that may be elsewhere waits for a person's mark instead of getting zero. `marks` is
    changed in place.
    """
    used = {name for marked in marks.values() for name in marked.pictures.files}
    loose = {name: files[name] for name in sorted(files.keys() - used) if is_work_file(name)}
    for marked in marks.values():
        by_hand = [grade_id(c) for c in marked.notebook.cells if _is_marked_by_hand(c, marked)]
        blank = [name for name in by_hand if name in marked.blank]
        for question in blank:
            _keep_from_zero(marked, question, loose)
        if loose and by_hand:
            cell = _cell_showing(list(loose))
            marked.notebook.cells.append(cell)
            if not blank:
                marked.flags += _flags_for_files_meant(marked, by_hand, cell.source, loose)


def _is_marked_by_hand(cell: NotebookNode, marked: Marked) -> bool:
    return grade_id(cell) in marked.scores and role_of(cell) is not Role.TEST


def _keep_from_zero(marked: Marked, question: str, loose: Mapping[str, Path]) -> None:
    numbers = marked.pictures.with_picture + marked.pictures.with_figure[question]
    places = [cell_numbers(numbers)] if numbers else []
    places += [place_of(path) for path in loose.values()]
    if places:
        marked.scores[question] = None
        marked.blank.discard(question)
        marked.flags.append(
            f"The cell for {question} is blank, but its answer may be in {short_list(places, 4)}."
        )


def _cell_showing(names: list[str]) -> NotebookNode:
    lines = ["**Files that were handed in, and that no cell shows**"]
    for name in names[:MOST_SHOWN]:
        label = "".join(c if c.isalnum() else f"&#{ord(c)};" for c in name if c.isprintable())
        lines.append(f"{label}\n\n![]({quote(name, errors='surrogateescape')})")
    if names[MOST_SHOWN:]:
        lines.append(f"There are {len(names) - MOST_SHOWN} more.")
    metadata = NotebookNode(tags=[LOOSE_FILES])
    source = "\n\n".join(lines)
    return NotebookNode(cell_type="markdown", id=LOOSE_FILES, metadata=metadata, source=source)


def _flags_for_files_meant(
    marked: Marked, by_hand: list[str], showing: str, loose: Mapping[str, Path]
) -> list[str]:
    """Flags for files that cannot be shown, if an answer refers to a file or is empty.

    Many students also hand in a PDF of the notebook. That alone is not flagged.
    """
    names = [name.rpartition("/")[2].casefold() for name in loose]
    texts = {question: marked.pictures.texts.get(question, "") for question in by_hand}
    pointing = [name for name, text in texts.items() if not text or _points_to_a_file(text, names)]
    if not pointing:
        return []
    from variates_teach.support.html.embedding import Embedder

    embedder = Embedder(loose)
    embedder.markdown(showing)
    return [
        f"The answer to {short_list(pointing, 4)} may be in a file that the marker cannot see: "
        f"{reference}. Open {place_of(loose[reference.file])}."
        for reference in embedder.references
        if reference.cause and reference.file
    ]


def _points_to_a_file(text: str, names: list[str]) -> bool:
    words = re.sub(r"!?\[[^\[\]]*+\]\([^()]*+\)|<[^<>]*+>", "", text)
    return bool(_POINTS_TO_A_FILE.search(words)) or any(name in words.casefold() for name in names)
