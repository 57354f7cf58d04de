"""The environment variables and folders that a kernel starts with."""

import importlib.util
import os
import shutil
import stat
import sys
import sysconfig
from collections.abc import Mapping
from pathlib import Path

# What Python and its libraries need in order to start. Nothing else of the grader's is passed on.
_INHERITED = ["LD_LIBRARY_PATH", "OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE", "SYSTEMROOT", "COMSPEC"]
_FIXED = {
    "MALLOC_ARENA_MAX": "1",
    "MKL_NUM_THREADS": "1",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "NBGRADER_EXECUTION": "autograde",
    "NUMBA_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "PIP_NO_INDEX": "1",
    "PYTHONBREAKPOINT": "0",
    "PYTHONHASHSEED": "0",
    "PYTHONUTF8": "1",
    "USER": "student",
    "VARIATES_DEFER_PLOTS": "1",
}
_FONT_CACHES = [".cache/matplotlib", ".matplotlib", "AppData/Local/matplotlib"]


def clean_environment(folder: Path) -> dict[str, str]:
    programs = [sysconfig.get_path("scripts"), *os.defpath.split(os.pathsep)]
    if sys.platform == "win32":
        # conda finds its DLLs through PATH.
        programs.append(os.environ.get("PATH", ""))
    return {
        **{name: os.environ[name] for name in _INHERITED if name in os.environ},
        **_FIXED,
        **folder_variables(folder),
        "PATH": os.pathsep.join(programs),
        "PYTHONPATH": os.pathsep.join(_library_path()),
    }


def folder_variables(folder: Path) -> dict[str, str]:
    home, temporary = str(folder / "home"), str(folder / "tmp")
    return {
        **dict.fromkeys(["HOME", "USERPROFILE", "IPYTHONDIR", "MPLCONFIGDIR"], home),
        **dict.fromkeys(["TMPDIR", "TEMP", "TMP"], temporary),
    }


def make_folders(folder: Path, files: Mapping[str, Path] | None = None) -> None:
    """Create a kernel's working, home and temporary folders. Copy `files` to the working one."""
    for name in ("work", "home", "tmp"):
        (folder / name).mkdir(parents=True)
    for name, source in (files or {}).items():
        target = folder / "work" / name
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
        with target.open("rb") as stream:
            # A download does not say which of a student's files are programs.
            if stream.read(2) == b"#!" or source.stat().st_mode & stat.S_IXUSR:
                target.chmod(0o755)
    # Without its list of fonts, Matplotlib spends seconds on each notebook's first figure.
    for cache in _FONT_CACHES:
        for fonts in _readable(Path.home() / cache, "fontlist-*.json"):
            shutil.copyfile(fonts, folder / "home" / fonts.name)


def _readable(folder: Path, pattern: str) -> list[Path]:
    return list(folder.glob(pattern)) if os.access(folder, os.R_OK) else []


def _library_path() -> list[str]:
    """This process's import path, without the folder that it was started from."""
    entries = sys.path if sys.flags.safe_path else sys.path[1:]
    specs = [importlib.util.find_spec(name) for name in ("variates", "variates_teach")]
    ours = [str(Path(spec.origin).parents[1]) for spec in specs if spec and spec.origin]
    return list(dict.fromkeys(str(Path(entry).absolute()) for entry in [*entries, *ours] if entry))
