"""Starting JupyterLab so that it listens only on this machine and makes no network requests."""

import os
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from variates_teach.course.folder import Course
from variates_teach.nbgrader_setup import nbgrader_config

ALIASES = {
    "ip": "ServerApp.ip",
    "allow-root": "ServerApp.allow_root",
    "notebook-dir": "ServerApp.root_dir",
}


def lab_arguments(course: Course, page: Path, extra: Sequence[str]) -> list[str]:
    """JupyterLab's arguments: `extra`, and each of our settings that `extra` does not set.

    Jupyter refuses an option that is given twice.
    """
    settings = {
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.root_dir": str(course.root),
        "ServerApp.allow_root": "True",
        # Turns off the news prompt, and binds keys for jupyterlab-deck, whose own do not work.
        "LabApp.app_settings_dir": str(Path(__file__).with_name("settings")),
        # Each of these would reach out to the network.
        "LabApp.news_url": "None",
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
    }
    if page.is_file():
        settings["LabApp.default_url"] = (
            f"/lab/tree/{quote(page.relative_to(course.root).as_posix())}"
        )
    names = [argument.lstrip("-").partition("=")[0] for argument in extra]
    given = {ALIASES.get(name, name) for name in names}
    return [*extra, *(f"--{name}={value}" for name, value in settings.items() if name not in given)]


def run_lab(course: Course, page: Path, extra: Sequence[str]) -> None:
    from jupyterlab.labapp import LabApp

    # formgrader reads nbgrader_config.py in the working directory, and warns of a missing exchange.
    os.chdir(course.root)
    Path(nbgrader_config(course.root).Exchange.root).mkdir(exist_ok=True)
    # Our template in data/ gives formgrader offline mathematics. No setting can select it.
    data = [str(Path(__file__).with_name("data")), os.environ.get("JUPYTER_PATH")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, data))
    LabApp.launch_instance(argv=lab_arguments(course, page, extra))
