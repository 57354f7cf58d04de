"""Confinement by Landlock, for systems that refuse user namespaces."""

import os
import struct
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from variates_teach.execution.sandbox.syscalls import call
from variates_teach.execution.sandbox.view import DEVICES

SCOPES_SIGNALS = 6

_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_EXECUTE, _WRITE_FILE, _READ_FILE, _READ_FOLDER, _TRUNCATE = 1, 2, 4, 8, 1 << 14
_FOR_FILES = _EXECUTE | _WRITE_FILE | _READ_FILE | _TRUNCATE
_RIGHTS_BY_VERSION = {1: 13, 2: 14, 3: 15, 4: 15}
_ABOUT_THE_MACHINE = ["/proc/self", "/proc/cpuinfo", "/proc/meminfo", "/proc/stat"]


def version() -> int:
    return call("syscall", _CREATE_RULESET, None, 0, 1)


def restrict(folder: Path, trees: Iterable[tuple[Path, bool]]) -> None:
    """Let this process write only in `folder`, and read only `folder` and `trees`."""
    everything = (1 << _RIGHTS_BY_VERSION.get(version(), 16)) - 1
    scoped = 0b11 if version() >= SCOPES_SIGNALS else 0
    ruleset = call("syscall", _CREATE_RULESET, struct.pack("3Q", everything, 0, scoped), 24, 0)
    reading = _EXECUTE | _READ_FILE | _READ_FOLDER
    rules = [
        (folder, everything),
        *((path, reading if whole else _READ_FOLDER) for path, whole in trees),
        *((Path(path), reading) for path in _ABOUT_THE_MACHINE),
        *((device, _READ_FILE | _WRITE_FILE) for device in DEVICES),
    ]
    for path, rights in rules:
        with suppress(FileNotFoundError, PermissionError):
            handle = os.open(path, os.O_PATH)
            rule = struct.pack("=Qi", rights if path.is_dir() else rights & _FOR_FILES, handle)
            call("syscall", _ADD_RULE, ruleset, 1, rule, 0)
            os.close(handle)
    call("syscall", _RESTRICT_SELF, ruleset, 0)
    os.close(ruleset)
