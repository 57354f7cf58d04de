"""Make .venv and install Variates in it, at the versions in constraints.txt.

    python tools/install.py          what the course and the `variates` command need
    python tools/install.py --dev    also the tools that the tests need

It installs with uv, which is several times as fast as pip. Where uv cannot be had or cannot reach
your package index, it uses pip. This file needs only the standard library.
"""

from __future__ import annotations

import argparse
import ast
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OLDEST, NEWEST = (3, 11), (3, 14)
# Isolated kernels cannot save bytecode, so they would compile these again for each submission.
GRADING_LIBRARIES = ("matplotlib", "mpl_toolkits", "numpy", "PIL", "scipy")
# pip's settings that say where packages come from, and uv's option for each.
INDEX_OPTIONS = {
    "index-url": "--default-index",
    "extra-index-url": "--index",
    "find-links": "--find-links",
}


def install(folder: Path, requirements: list[str]) -> str:
    """Install `requirements` into the venv `folder`. Return the installer used: "uv" or "pip"."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    pip = [str(python), "-m", "pip"]
    # uv cannot read a constraint file whose path has a space in it.
    pinned = ["--quiet", "--constraint", "constraints.txt"]
    if _succeeds([*pip, "install", *pinned, "uv"]):
        settings = _pip_settings(pip)
        uv = [str(python), "-m", "uv", "pip", "install", "--python", str(python)]
        certificates = {"SSL_CERT_FILE": settings["cert"]} if "cert" in settings else {}
        if _succeeds([*uv, *pinned, *_index_options(settings), *requirements], **certificates):
            return "uv"
    print("uv could not install the packages. Trying pip, which is slower.", flush=True)
    if subprocess.run([*pip, "install", *pinned, *requirements], cwd=ROOT).returncode:
        sys.exit("pip could not install the packages either. Its message is above.")
    return "pip"


def compile_libraries(folder: Path, names: tuple[str, ...]) -> None:
    """Compile the packages `names` to bytecode, which uv does not do when it installs."""
    places = [p for name in names for p in folder.glob(f"[Ll]ib/**/site-packages/{name}")]
    options = ["-qq", "-j0", "-x", r"[/\\]tests[/\\]"]
    _succeeds([sys.executable, "-m", "compileall", *options, *map(str, places)])


def _succeeds(command: list[str], **variables: str) -> bool:
    environment = {**variables, **os.environ}
    return not subprocess.run(command, cwd=ROOT, env=environment, capture_output=True).returncode


def _pip_settings(pip: list[str]) -> dict[str, str]:
    """pip's settings. The environment overrides [install], which overrides [global]."""
    listed = subprocess.run([*pip, "config", "list"], capture_output=True, text=True).stdout
    pairs = dict(line.split("=", 1) for line in listed.splitlines() if "=" in line)
    return {
        key[len(section) :]: ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")
        for key, value in pairs.items()
        if key.startswith(section)
    }


def _index_options(settings: dict[str, str]) -> list[str]:
    """uv's options for the package indexes in pip's `settings`.

    uv does not read pip's settings, and must not use an index that the user has turned off.
    """
    options = [
        f"{option}={value}"
        for name, option in INDEX_OPTIONS.items()
        for value in settings.get(name, "").split()
    ]
    if settings.get("no-index", "").lower() in ("1", "true", "yes", "on"):
        options.append("--no-index")
    # Like pip, look for each pinned version in all the indexes.
    return [*options, "--index-strategy=unsafe-best-match"]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--dev", action="store_true", help="also install the development tools")
    target = ".[dev]" if parser.parse_args().dev else "."
    if not OLDEST <= sys.version_info[:2] <= NEWEST:
        sys.exit(
            "Variates needs Python {}.{} to {}.{}. ".format(*OLDEST, *NEWEST)
            + "Name one with: make PYTHON=python3.12"
        )
    print("Installing into .venv", flush=True)
    if install(ROOT / ".venv", ["--editable", target]) == "uv":
        compile_libraries(ROOT / ".venv", GRADING_LIBRARIES)


if __name__ == "__main__":
    main()
