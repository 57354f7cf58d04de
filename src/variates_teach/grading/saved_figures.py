"""Figures that a notebook's code saves to files, and that its Markdown then shows."""

import base64
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from variates_teach.grading.repair.layout import Step
from variates_teach.support.html.file_links import is_work_file
from variates_teach.support.html.pictures import NotShown, PictureFitter, refuse_large_file


def may_show_saved_figures(steps: list[Step]) -> bool:
    """Whether the notebook both writes files and shows pictures in Markdown.

    Only then is it worth fetching the written files from the kernel.
    """
    code = (step.cell.source for step in steps if step.cell.cell_type == "code")
    return any(_with_pictures(steps)) and any(re.search(r"save|write", text) for text in code)


def attach_saved_figures(steps: list[Step], written: Mapping[str, Path | None]) -> None:
    """Attach each saved figure to the Markdown cells that name it.

    The kernel's folder is deleted after the run. A submitted file of the same name is shown in
    preference.
    """
    fitter = PictureFitter()
    for step in _with_pictures(steps):
        text = unquote(step.cell.source)
        for name, path in written.items():
            if path and is_work_file(name) and name.rpartition("/")[2] in text:
                # A figure that is left out here is flagged as missing.
                with suppress(NotShown):
                    refuse_large_file(path.stat().st_size)
                    picture = fitter.fit(path.read_bytes())
                    bundle = {picture.kind: base64.b64encode(picture.data).decode()}
                    step.cell.attachments = {name: bundle, **step.cell.get("attachments", {})}


def _with_pictures(steps: list[Step]) -> Iterator[Step]:
    for step in steps:
        if step.cell.cell_type == "markdown" and re.search(r"!\[|img\s", step.cell.source, re.I):
            yield step
