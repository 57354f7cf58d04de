"""New virtual environments, which know nothing of the checkout."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from tests.support import ROOT


def run(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, f"{command}\n{result.stdout[-3000:]}\n{result.stderr[-3000:]}"
    return result.stdout


@dataclass
class Environment:
    folder: Path

    @classmethod
    def create(cls, folder):
        run(sys.executable, "-m", "venv", folder)
        return cls(folder)

    def program(self, name):
        return self.folder / "bin" / name

    def run(self, name, *arguments, cwd=None):
        """Not activated, and with the checkout's environment off the path."""
        variables = {**os.environ, "PATH": os.defpath, "PYTHONPATH": ""}
        return run(self.program(name), *arguments, cwd=cwd or self.folder, env=variables)

    def install(self, *requirements):
        # pip needs the user's own settings and git.
        run(self.program("pip"), "install", "-c", ROOT / "constraints.txt", *requirements)
