"""The files that a kernel says its notebook has written. Neither names nor sizes are trusted."""

import base64
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from variates_teach.support.files import is_plain_path

MOST_FILES = 10_000


class ReceivedFiles:
    """Stores the files that a kernel sends in `folder`, under generated names.

    `paths` maps each file's original name to its stored path, or to None if it was deleted.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.paths: dict[str, Path | None] = {}

    def add(self, piece: dict[str, Any]) -> None:
        name, data = piece.get("name"), piece.get("data")
        if not isinstance(name, str) or not is_plain_path(name) or len(self.paths) > MOST_FILES:
            return
        if not isinstance(data, str):
            self.paths[name] = None
            return
        if (path := self.paths.get(name)) is None:
            with tempfile.NamedTemporaryFile(dir=self._folder, delete=False) as new:
                path = self.paths[name] = Path(new.name)
        with suppress(ValueError), path.open("ab") as stream:
            stream.write(base64.b64decode(data))
