"""Starting kernels: forked and confined on Linux, as ordinary processes anywhere else."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from variates_teach.execution.processes import Launcher
from variates_teach.execution.unconfined import UnconfinedLauncher


@contextmanager
def open_launcher(
    modules: Iterable[str], hide: Iterable[Path], *, isolate: bool = True
) -> Iterator[Launcher]:
    """Open the launcher that suits this system. Isolated kernels cannot read the `hide` paths.

    It returns at once. On Linux, `modules` are imported in the background.
    """
    launcher: Launcher
    if not isolate:
        launcher = UnconfinedLauncher("it was turned off")
    elif sys.platform != "linux":
        launcher = UnconfinedLauncher("only Linux offers it")
    else:
        from variates_teach.execution.sandbox.launcher import ForkingLauncher

        launcher = ForkingLauncher(modules, hide)
    try:
        yield launcher
    finally:
        launcher.close()
