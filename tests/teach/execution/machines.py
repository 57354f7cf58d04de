"""Runs `variates` as on another kind of machine. Run this module with the arguments KIND ARGS."""

import builtins
import errno
import os
import platform
import stat
import sys
from pathlib import Path

from variates_teach.cli import main, skip_slow_optional_import

POSIX_ONLY = {"fcntl", "grp", "pty", "pwd", "resource", "termios", "tty"}
UNSHARE = {"x86_64": 272, "aarch64": 97}
LANDLOCK = [444, 445, 446]
ORDINARY_USER = 12345


def as_it_is():
    pass


def without_namespaces(*others):
    """As in Docker, or under Ubuntu's AppArmor policy."""
    from variates_teach.execution.sandbox import seccomp, syscalls

    syscalls.call("prctl", 38, 1, 0, 0, 0)
    seccomp.install([seccomp.refuse([UNSHARE[platform.machine()]]), *others])


def old_linux():
    from variates_teach.execution.sandbox import seccomp

    without_namespaces(seccomp.refuse(LANDLOCK, errno.ENOSYS))


def ordinary_user():
    """Root becomes one. Private mounts first open the way to Python, if it is in root's home."""
    from variates_teach.execution.sandbox.syscalls import call

    course = Path.cwd()
    for path in [course.parent, *course.parent.rglob("*")]:
        os.chown(path, ORDINARY_USER, ORDINARY_USER)
    call("unshare", 0x20000)
    call("mount", None, b"/", None, 0x44000, None)
    needed = [Path(sys.base_prefix), Path(sys.prefix), Path(__file__).parents[2], course.parent]
    handles = {path: os.open(path, os.O_PATH) for path in needed}
    closed = {up for path in needed for up in path.parents if not up.stat().st_mode & stat.S_IXOTH}
    for folder in closed - {each for each in closed if closed & set(each.parents)}:
        call("mount", b"tmpfs", bytes(folder), b"tmpfs", 0, b"mode=755")
        for path in (path for path in needed if folder in path.parents):
            path.mkdir(parents=True, exist_ok=True)
            call(
                "mount", f"/proc/self/fd/{handles[path]}".encode(), bytes(path), None, 0x5000, None
            )
    os.chdir(course)
    os.setgroups([])
    os.setgid(ORDINARY_USER)
    os.setuid(ORDINARY_USER)


def not_linux():
    """The libraries learn the real system first. Our own code then finds nothing of POSIX."""
    import nbgrader.api  # noqa: F401
    import psutil  # noqa: F401

    real_import = builtins.__import__

    def guarded(name, importer=None, *others, **options):
        if (importer or {}).get("__name__", "").startswith("variates"):
            assert name not in POSIX_ONLY and "sandbox" not in name, f"{name} was imported"
        return real_import(name, importer, *others, **options)

    builtins.__import__ = guarded
    sys.platform = "sunos5"
    for name in ("fork", "killpg", "setsid", "getuid", "geteuid", "sched_getaffinity"):
        vars(os).pop(name, None)


if __name__ == "__main__":
    skip_slow_optional_import()
    globals()[sys.argv[1]]()
    main(sys.argv[2:], prog_name="variates")
