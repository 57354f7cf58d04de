"""A seccomp filter that blocks the system calls that could escape namespaces or Landlock."""

import ctypes
import errno
import os
import platform
import socket
import struct
from collections.abc import Iterable, Sequence

from variates_teach.execution.sandbox.syscalls import call

# Each machine's audit architecture, and its numbers for groups of calls.
_MACHINES = {
    "x86_64": (
        0xC000003E,
        {
            "socket": [41],
            "socketpair": [53],
            "keyrings": [248, 249, 250],
            "leave process group": [109, 112],
            "file attributes": [90, 91, 92, 93, 94, 132, 235, 260, 261, 268, 280],
            "extended attributes": [188, 189, 190, 197, 198, 199],
            "truncate by name": [76],
            "shared memory and queues": [29, 30, 31, 64, 65, 66, 68, 69, 70, 71, 240, 241, 319],
            "priorities": [141, 251],
            "settings of a process": [142, 144, 203, 302, 314],
            "signals": [62, 129, 200, 234, 297],
        },
    ),
    "aarch64": (
        0xC00000B7,
        {
            "socket": [198],
            "socketpair": [199],
            "keyrings": [217, 218, 219],
            "leave process group": [154, 157],
            "file attributes": [52, 53, 54, 55, 88],
            "extended attributes": [5, 6, 7, 14, 15, 16],
            "truncate by name": [45],
            "shared memory and queues": [180, 181, *range(186, 197), 279],
            "priorities": [30, 140],
            "settings of a process": [118, 119, 122, 261, 274],
            "signals": [129, 130, 131, 138, 240],
        },
    ),
}
# Newer system calls have the same number on every architecture.
_PIDFD_SEND_SIGNAL, _IO_URING_SETUP, _NEW_ATTRIBUTE_CALLS = 424, 425, [452, 463, 466, 469]

_LOAD, _AND, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x54, 0x15, 0x35, 0x06
_ALLOW, _FAIL_WITH = 0x7FFF0000, 0x00050000
_OTHER_ABI = 0x40000000
_PR_SET_SECCOMP, _MODE_FILTER = 22, 2

Rule = list[bytes]


def is_known_machine() -> bool:
    return platform.machine() in _MACHINES


def seal_namespaces() -> None:
    """Block what namespaces leave open: keyrings, sockets to a VM's host, and shared memory."""
    families = [socket.AF_UNIX, socket.AF_INET, socket.AF_INET6, socket.AF_NETLINK]
    install([refuse_unless(_calls("socket"), 0, families), _always_refused()])


def seal_landlock(*, signals: bool) -> None:
    """Block what Landlock leaves open, such as UDP, Unix sockets and file attributes.

    Set `signals` for an old Landlock, which does not restrict signals.
    """
    rules = [
        _always_refused(),
        refuse(_calls("socket", "leave process group", "truncate by name", "priorities")),
        refuse_unless(_calls("socketpair"), 1, [socket.SOCK_STREAM], mask=0xF),
        # These do nothing but report success, since starting a thread or copying a file uses them.
        refuse_unless(_calls("settings of a process"), 0, [0], error=0),
        refuse([*_calls("file attributes", "extended attributes"), *_NEW_ATTRIBUTE_CALLS], 0),
    ]
    if signals:
        rules += [refuse([_PIDFD_SEND_SIGNAL]), refuse_unless(_calls("signals"), 0, [os.getpid()])]
    install(rules)


def refuse(numbers: Iterable[int], error: int = errno.EPERM) -> Rule:
    return [
        step
        for number in numbers
        for step in (_step(_IF_EQUAL, number, no=1), _step(_RETURN, _FAIL_WITH | error))
    ]


def refuse_unless(
    numbers: Iterable[int],
    argument: int,
    values: Sequence[int],
    mask: int = 0xFFFFFFFF,
    error: int = errno.EPERM,
) -> Rule:
    decision = [
        _step(_LOAD, 16 + 8 * argument),
        _step(_AND, mask),
        *(_step(_IF_EQUAL, value, yes=len(values) - i) for i, value in enumerate(values)),
        _step(_RETURN, _FAIL_WITH | error),
        _step(_RETURN, _ALLOW),
    ]
    return [
        step
        for number in numbers
        for step in (_step(_IF_EQUAL, number, no=len(decision)), *decision)
    ]


def install(rules: Iterable[Rule]) -> None:
    steps = [
        _step(_LOAD, 4),
        _step(_IF_EQUAL, _MACHINES[platform.machine()][0], no=2),
        _step(_LOAD, 0),
        _step(_IF_AT_LEAST, _OTHER_ABI, no=1),
        _step(_RETURN, _FAIL_WITH | errno.ENOSYS),
        *(step for rule in rules for step in rule),
        _step(_RETURN, _ALLOW),
    ]
    program = ctypes.create_string_buffer(b"".join(steps))
    header = struct.pack("HP", len(steps), ctypes.addressof(program))
    call("prctl", _PR_SET_SECCOMP, _MODE_FILTER, header, 0, 0)


def _always_refused() -> Rule:
    return refuse([*_calls("keyrings", "shared memory and queues"), _IO_URING_SETUP])


def _calls(*groups: str) -> list[int]:
    return [number for group in groups for number in _MACHINES[platform.machine()][1][group]]


def _step(operation: int, value: int, *, yes: int = 0, no: int = 0) -> bytes:
    return struct.pack("HBBI", operation, yes, no, value)
