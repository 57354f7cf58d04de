"""File names are UTF-8 in every locale, so that a class folder reads alike on every machine."""

import os
import sys
from pathlib import Path

from variates_teach.support.errors import CourseError


def restart_in_utf8_mode() -> None:
    """Restart this process in UTF-8 mode if needed. Python sets the encoding only at start-up."""
    if sys.getfilesystemencoding() == "utf-8" or "utf8" in sys._xoptions:
        return
    # The variable is for the Python programs that this one starts.
    environment = {**os.environ, "PYTHONUTF8": "1"}
    if sys.getfilesystemencoding() != "ascii":
        # The terminal still shows the locale's own code page.
        environment.setdefault("PYTHONIOENCODING", f"{sys.getfilesystemencoding()}:replace")
    arguments = [os.fsencode(sys.executable), b"-X", b"utf8", *map(_in_utf8, sys.orig_argv[1:])]
    os.execve(sys.executable, arguments, environment)


def refuse_other_encodings(class_folder: Path) -> None:
    """Raise `CourseError` if the name of a student's folder is not UTF-8.

    Such a folder would count as a different student.
    """
    for folder in class_folder.glob("submitted/*"):
        name = os.fsencode(folder.name)
        try:
            name.decode()
        except UnicodeDecodeError:
            raise CourseError(
                f"The name of class/submitted/{name.decode(errors='backslashreplace')} is not "
                "UTF-8. Convert the names in class/, as with "
                "`convmv -r -f latin1 -t utf8 --notest class`."
            ) from None


def _in_utf8(argument: str) -> bytes:
    """An argument as bytes for the restart: text in UTF-8, but an existing path unchanged."""
    value = argument.partition("=")[2] if argument.startswith("--") else argument
    path = Path(value)
    on_disk = any(os.path.lexists(p) for p in (path, *path.parents) if not str(p).isascii())
    return os.fsencode(argument) if on_disk else argument.encode(errors="surrogateescape")
