"""What a notebook has changed in its working folder, for the next notebook of the assignment."""

import base64
import gc
import io
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from variates_teach.support.files import MB, visible_files

CHUNK = 2 * MB


class WorkingFolder:
    def __init__(self) -> None:
        self._folder = Path.cwd()
        self._before = self._state()

    def changes(self) -> Iterator[dict[str, str | None]]:
        """Yield each new or changed file, in base64 chunks. A deleted file has None as its data."""
        # Flush open files. Python would do so at exit, but a grading kernel is killed.
        for each in gc.get_objects():
            if issubclass(type(each), io.TextIOWrapper | io.BufferedWriter | io.BufferedRandom):
                with suppress(Exception):
                    each.flush()
        now = self._state()
        for name in self._before.keys() - now.keys():
            yield {"name": name, "data": None}
        for name in sorted(name for name in now if now[name] != self._before.get(name)):
            with suppress(OSError), (self._folder / name).open("rb") as stream:
                yield {"name": name, "data": ""}
                while chunk := stream.read(CHUNK):
                    yield {"name": name, "data": base64.b64encode(chunk).decode()}

    def _state(self) -> dict[str, tuple[int, int]]:
        found = {path: path.stat() for path in visible_files(self._folder)}
        return {
            path.relative_to(self._folder).as_posix(): (status.st_size, status.st_mtime_ns)
            for path, status in found.items()
        }
