"""Confinement by Linux namespaces: private files and processes, and no network."""

import os
import platform
import shutil
import stat
import struct
from contextlib import suppress
from pathlib import Path

from variates_teach.execution.sandbox.syscalls import call
from variates_teach.execution.sandbox.view import DEVICES

NOBODY = 65534
MOST_FILES = 10_000

_NEW_USER = 0x10000000
_NEW_MOUNTS_IPC_PIDS_NETWORK = 0x00020000 | 0x08000000 | 0x20000000 | 0x40000000
_READ_ONLY, _NO_SUID, _NO_DEVICES, _NO_EXEC = 1, 2, 4, 8
_REMOUNT, _BIND, _RECURSIVE, _PRIVATE = 32, 0x1000, 0x4000, 0x40000
_DETACH = 2
_MOUNT_SETATTR, _AT_FDCWD, _AT_RECURSIVE = 442, -100, 0x8000
_PIVOT_ROOT = {"x86_64": 155, "aarch64": 41, "riscv64": 41, "ppc64le": 203, "s390x": 217}


def unshare() -> None:
    """Create new namespaces for the children of this process.

    The next child is process 1 in them. When it ends, Linux kills all the others.
    """
    user, group = os.geteuid(), os.getegid()
    if user == 0:
        # Outside a user namespace, root can later become an unprivileged user.
        with suppress(PermissionError):
            call("unshare", _NEW_MOUNTS_IPC_PIDS_NETWORK)
            return
    call("unshare", _NEW_USER | _NEW_MOUNTS_IPC_PIDS_NETWORK)
    maps = {"setgroups": "deny", "uid_map": f"{user} {user} 1", "gid_map": f"{group} {group} 1"}
    for name, content in maps.items():
        Path("/proc/self", name).write_text(content, "ascii")


def enter(folder: Path, layers: list[tuple[Path, Path | None]], file_bytes: int) -> None:
    """Replace the file system by `layers`, read-only, and a copy of `folder` in memory."""
    call("mount", None, b"/", None, _RECURSIVE | _PRIVATE, None)
    os.umask(0o022)
    staged = list(folder.rglob("*"))
    size = file_bytes + sum(path.stat().st_size + 4096 for path in staged)
    root = folder / "root"
    root.mkdir()
    _mount_memory(root, f"size={size},nr_inodes={MOST_FILES + len(staged)}")

    def inside(path: Path | str) -> Path:
        return root / Path(path).relative_to("/")

    for shared in ("/tmp", "/dev/shm"):
        inside(shared).mkdir(parents=True)
        inside(shared).chmod(0o1777)
    inside(folder).mkdir(parents=True)
    for path in staged:
        if path.is_dir():
            inside(path).mkdir()
        else:
            shutil.copyfile(path, inside(path))
            shutil.copymode(path, inside(path))
    for place, source in layers:
        if source is None:
            _mount_memory(inside(place), "size=4k,nr_inodes=64")
        else:
            _bind(source, inside(place))
            _make_read_only(inside(place))
    for device in DEVICES:
        _bind(device, inside(device))
    inside("/proc").mkdir()
    # Refused inside containers that cover part of their own /proc. Python runs without it.
    with suppress(PermissionError):
        flags = _READ_ONLY | _NO_SUID | _NO_DEVICES | _NO_EXEC
        call("mount", b"proc", bytes(inside("/proc")), b"proc", flags, None)

    os.chdir(root)
    call("syscall", _PIVOT_ROOT.get(platform.machine(), -1), b".", b".")
    call("umount2", b".", _DETACH)
    os.chdir("/")
    if os.geteuid() == 0 and all(_is_public(place) for place, source in layers if source):
        _become_nobody([folder, *staged])
    # A user namespace with no ids mapped locks the mounts, and counts processes from zero.
    call("unshare", _NEW_USER)


def _mount_memory(place: Path, options: str) -> None:
    flags = _NO_SUID | _NO_DEVICES
    call("mount", b"tmpfs", bytes(place), b"tmpfs", flags, f"mode=755,{options}".encode())


def _bind(source: Path, place: Path) -> None:
    place.parent.mkdir(parents=True, exist_ok=True)
    if source.is_dir():
        place.mkdir(exist_ok=True)
    else:
        place.touch()
    call("mount", bytes(source), bytes(place), None, _BIND | _RECURSIVE, None)


def _make_read_only(place: Path) -> None:
    attributes = struct.pack("4Q", _READ_ONLY | _NO_SUID | _NO_DEVICES, 0, 0, 0)
    try:
        call("syscall", _MOUNT_SETATTR, _AT_FDCWD, bytes(place), _AT_RECURSIVE, attributes, 32)
    except OSError:
        # Before Linux 5.12. A remount must repeat the flags that it is not allowed to clear.
        kept = os.statvfs(place).f_flag & _NO_EXEC
        flags = _REMOUNT | _BIND | _READ_ONLY | _NO_SUID | _NO_DEVICES | kept
        call("mount", None, bytes(place), None, flags, None)


def _is_public(path: Path) -> bool:
    return bool(path.stat().st_mode & stat.S_IROTH)


def _become_nobody(owned: list[Path]) -> None:
    """Switch from root to `nobody`, because the limit on processes does not apply to root."""
    try:
        os.setgroups([])
        for path in owned:
            os.chown(path, NOBODY, NOBODY)
    except OSError:
        return  # This user namespace maps only root, and the limit already applies to it.
    os.setresgid(NOBODY, NOBODY, NOBODY)
    os.setresuid(NOBODY, NOBODY, NOBODY)
