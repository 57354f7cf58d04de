"""From the instructor's notebook in solutions/ to a `Master`, by nbgrader's own steps."""

import copy
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from nbformat import NotebookNode
from nbgrader import preprocessors as steps
from traitlets.config import Config
from traitlets.utils.importstring import import_item

from variates_teach.course.notebooks import load_notebook
from variates_teach.execution.bytecode import attributes_set, modules_imported, parse_cell
from variates_teach.grading.assignment.master import Master, Role, build_master, grade_id
from variates_teach.release.preprocessing import preprocess
from variates_teach.support.errors import CourseError
from variates_teach.support.files import visible_files

_CODE = (".ipynb", ".py", ".sh")
_HIDING = [steps.ClearHiddenTests, steps.ClearMarkScheme]


def load_master(path: Path, config: Config) -> tuple[Master, NotebookNode]:
    """The master of the notebook at `path`, and the student copy with the solutions filled in."""
    notebook = load_notebook(path)
    language = notebook.metadata.get("kernelspec", {}).get("language", "python")
    if language.lower() != "python":
        raise CourseError(f"{path.name} is in {language}. Grade it with `nbgrader autograde`.")
    completing, stubbing = _release_steps(config)
    notebook = preprocess(notebook, path, completing, config)
    texts = [cell.source for cell in notebook.cells]
    solutions = {grade_id(cell): cell.source for cell in notebook.cells}
    stubbed = preprocess(notebook, path, stubbing, config)
    released = preprocess(copy.deepcopy(stubbed), path, _HIDING, config)
    master = build_master(path.stem, stubbed, released, solutions)
    # A course's own step may add cells, and then only the ids say which cell is which.
    in_place = len(texts) == len(master.parts)
    for index, (cell, part) in enumerate(zip(released.cells, master.parts, strict=True)):
        if part.role in (Role.ANSWER, Role.WRITTEN):
            cell.source = solutions.get(part.grade_id, cell.source)
        elif part.role is Role.GIVEN and in_place and texts[index] != part.cell.source:
            cell.source = texts[index]
    return master, released


def note_helpers(master: Master, solved: NotebookNode, files: Mapping[str, Path]) -> None:
    """Set `master.helpers` to the Python files in `files`, and record what they import.

    Files that the notebook itself writes are left out.
    """
    texts = [part.cell.source for part in master.parts] + [cell.source for cell in solved.cells]
    writing = "\n".join(text for text in texts if re.search(r"%%file|write", text))
    modules = [name for name in files if name.endswith(".py")]
    master.helpers = sorted(name for name in modules if not _is_written(name, writing))
    for name in master.helpers:
        with suppress(SyntaxError, ValueError):
            tree = parse_cell(files[name].read_text("utf-8-sig"))
            master.modules |= modules_imported(tree)
            master.allow_in_own_cells(attributes_set(tree))


def _is_written(name: str, code: str) -> bool:
    file = re.escape(name.rpartition("/")[2])
    return bool(re.search(rf"%%(write)?file .*\b{file}|['\"/]{file}['\"]", code))


def _release_steps(config: Config) -> tuple[list[type], list[type]]:
    """The release preprocessors in two lists: before ClearSolutions, and from it to SaveCells."""
    listed = config.GenerateAssignment.preprocessors
    kinds = [import_item(step) if isinstance(step, str) else step for step in listed]

    def position(kind: type) -> int:
        found = [i for i, each in enumerate(kinds) if issubclass(each, kind)]
        if not found:
            raise CourseError(f"GenerateAssignment.preprocessors lacks nbgrader's {kind.__name__}.")
        return found[0]

    clearing = position(steps.ClearSolutions)
    return kinds[:clearing], kinds[clearing : position(steps.SaveCells)]


def supporting_files(folder: Path) -> dict[str, Path]:
    """The files in `folder` other than notebooks, by relative path.

    A hidden file or folder is among them only if a notebook or a script there names it.
    """
    visible = visible_files(folder)
    code = b"\n".join(path.read_bytes() for path in visible if path.suffix in _CODE)
    named = [
        path
        for hidden in sorted(folder.rglob(".*"))
        if re.search(rb"""['"/ ]%s(?![\w.])""" % re.escape(os.fsencode(hidden.name)), code)
        for path in (visible_files(hidden) if hidden.is_dir() else [hidden])
    ]
    paths = [path for path in [*visible, *named] if path.suffix != ".ipynb" and path.is_file()]
    return {path.relative_to(folder).as_posix(): path for path in paths}
