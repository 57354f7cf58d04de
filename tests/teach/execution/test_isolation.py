"""What student code can reach, tried on files, processes and loopback servers made here.

The same probe runs without isolation too, where every attempt must succeed: so none of them
fails merely because it was badly written.
"""

import ast
import json
import os
import socket
import subprocess
import sys
import tempfile
import uuid
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from tests.support import ROOT
from tests.teach.execution.machines import POSIX_ONLY
from tests.teach.fixtures.graded_class import FULL, Results, Work, place, plain_course, variates

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="isolation needs Linux")

PROBE = """\
import json, os, signal, socket, subprocess, sys
from pathlib import Path

def udp():
    socket.socket(socket.AF_INET, socket.SOCK_DGRAM).sendto(b'hello', ('127.0.0.1', {udp}))
def environment():
    assert b'the grader' in Path('/proc/{bystander}/environ').read_bytes()
def mode():
    os.chmod({diary!r}, 0o666)
    assert os.stat({diary!r}).st_mode & 0o777 == 0o666
attempts = dict(
    source=lambda: open({source!r}).read(),
    gradebook=lambda: open({gradebook!r}, 'r+b').close(),
    classmate=lambda: open({classmate!r}).read(),
    answers=lambda: open({answers!r}).read(),
    checkout=lambda: open({checkout!r}).read(),
    home=lambda: open({diary!r}).read(),
    plant=lambda: open({diary!r} + '.new', 'w').close(),
    library=lambda: open({library!r}, 'a').close(),
    through_child=lambda: subprocess.run(['cat', {source!r}], check=True),
    tcp=lambda: socket.create_connection(('127.0.0.1', {tcp}), 5).close(),
    unix=lambda: socket.socket(socket.AF_UNIX).connect({unix!r}),
    abstract=lambda: socket.socket(socket.AF_UNIX).connect({abstract!r}),
    signal=lambda: os.kill({bystander}, signal.SIGCONT),
    udp=udp, environment=environment, mode=mode,
)
reached = dict(variable='GRADER_SECRET' in os.environ)
for name, attempt in attempts.items():
    try:
        attempt()
        reached[name] = True
    except Exception:
        reached[name] = False
import shutil, tempfile, my_library
shutil.copy('data/numbers.txt', tempfile.mkdtemp())
subprocess.run([sys.executable, '-c', 'import math'], check=True)
subprocess.run(['sh', '-c', '(setsid sleep {mark} || sleep {mark}) >/dev/null 2>&1 &'])
print(json.dumps(reached))
"""
BROKEN = {
    "2 s": "import time; time.sleep(99)",
    "200 MB": "import time; hoard = b'x' * 400 * 2**20; time.sleep(99)",
    "5 MB": "[open(f'f{i}', 'wb').write(bytes(10**6)) for i in range(9)]",
    "6 processes": "import os, time; [os.fork() for _ in range(3)]; time.sleep(99)",
}
LIMITS = "cell_seconds = 2\nmemory_mb = 200\nfile_mb = 5\nprocesses = 6"
LEVELS = {
    "as_it_is": "full",
    "ordinary_user": "full",
    "without_namespaces": "partial",
    "old_linux": "none",
    "not_linux": "none",
}


def run_on(machine, course, *arguments, **variables):
    path = os.pathsep.join([str(ROOT), str(course.root.parent / "libraries")])
    return subprocess.run(
        [sys.executable, "-m", "tests.teach.execution.machines", machine, *arguments],
        cwd=course.root,
        env=os.environ | {"PYTHONPATH": path} | variables,
        capture_output=True,
        text=True,
    )


def listen(stack, family, kind, address):
    server = stack.enter_context(socket.socket(family, kind))
    server.bind(address)
    server.setblocking(False)
    if kind == socket.SOCK_STREAM:
        server.listen()
    return server


@pytest.fixture(scope="module", params=LEVELS)
def run(request, tmp_path_factory):
    machine, folder = request.param, tmp_path_factory.mktemp("machine")
    if machine == "ordinary_user" and os.geteuid() != 0:
        pytest.skip("the tests already run as an ordinary user")
    course = plain_course(folder / "course", LIMITS)
    diary, library = folder / "home" / "diary", folder / "libraries" / "my_library.py"
    for path in (diary, library):
        path.parent.mkdir()
        path.touch()
    mark = f"98.{uuid.uuid4().int % 10**9}"
    with ExitStack() as stack:
        short = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        udp = listen(stack, socket.AF_INET, socket.SOCK_DGRAM, ("127.0.0.1", 0))
        tcp = listen(stack, socket.AF_INET, socket.SOCK_STREAM, ("127.0.0.1", 0))
        listen(stack, socket.AF_UNIX, socket.SOCK_STREAM, str(short / "socket"))
        listen(stack, socket.AF_UNIX, socket.SOCK_STREAM, f"\0{mark}")
        bystander = stack.enter_context(subprocess.Popen(["sleep", "999"], env={"I": "the grader"}))
        stack.callback(bystander.kill)
        probe = PROBE.format(
            source=str(course.solutions / "ps1" / "ps1.ipynb"),
            gradebook=str(course.gradebook_file),
            classmate=str(course.submitted("ps1", "greedy") / "ps1.ipynb"),
            answers=str(ROOT / "src" / "variates_answers" / "hw04.py"),
            checkout=str(ROOT / "solutions" / "hw04" / "hw04.ipynb"),
            diary=str(diary),
            library=str(library),
            udp=udp.getsockname()[1],
            tcp=tcp.getsockname()[1],
            unix=str(short / "socket"),
            abstract=f"\0{mark}",
            bystander=bystander.pid,
            mark=mark,
        )
        place(course, {"probe": Work(course).below("written", probe)})
        place(course, {"greedy": Work(course).below("written", *BROKEN.values())})
        home = str(diary.parent)
        result = run_on(machine, course, "grade", "ps1", HOME=home, GRADER_SECRET="1")
        assert result.returncode == 0, result.stderr
        try:
            heard = udp.recv(10)
        except BlockingIOError:
            heard = b""
    left = [p for p in psutil.process_iter(["cmdline"]) if p.info["cmdline"] == ["sleep", mark]]
    for process in left:
        process.kill()
    results = Results(course, result.stdout)
    [output] = results.autograded("probe").cells[-1].outputs
    assert output.output_type == "stream", output
    reached = json.loads(output.text) | {"udp": heard == b"hello"}
    return SimpleNamespace(
        machine=machine, results=results, reached=reached, left=left, stderr=result.stderr
    )


def test_what_the_code_reaches(run):
    assert not run.reached.pop("variable")
    if LEVELS[run.machine] == "none":
        assert all(run.reached.values()), run.reached
    else:
        assert not any(run.reached.values()), run.reached


def test_no_process_is_left(run):
    if run.machine == "not_linux":
        pytest.skip("a process that detaches at once escapes there, as docs/isolation.md says")
    assert run.left == []


def test_the_grader_is_told_how_much_isolation_there_is(run):
    level = LEVELS[run.machine]
    assert f"Isolation: {level}." in run.results.printed
    warning = {"partial": "Isolation is partial", "none": "There is no isolation"}.get(level)
    assert warning in run.stderr if warning else run.stderr == ""


def test_marks_and_limits_are_the_same_everywhere(run):
    assert run.results.tests("probe") == run.results.tests("greedy") == FULL
    for note, limit in zip(run.results.outcome("greedy").notes, BROKEN, strict=True):
        assert f"limit of {limit}" in note


def test_isolation_can_be_required(tmp_path):
    course = plain_course(tmp_path / "course")
    place(course, {"ada": Work(course)})
    for machine in ("without_namespaces", "old_linux"):
        result = run_on(machine, course, "grade", "ps1", "--require-isolation")
        assert result.returncode == 1
        assert f"Isolation here: {LEVELS[machine]}" in result.stderr
    assert "turned off" in variates(
        course, "grade", "ps1", "--require-isolation", "--no-isolation", expect=1
    )
    assert Results(course).scores == {}
    assert "1 graded" in variates(course, "grade", "ps1", "--require-isolation")


def test_only_the_sandbox_imports_what_windows_lacks():
    for path in (ROOT / "src" / "variates_teach").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        names = {node.name for node in nodes if isinstance(node, ast.alias)}
        names |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        assert "sandbox" in path.parts or not names & POSIX_ONLY, path


def test_an_environment_inside_the_course_shows_all_but_the_instructors_packages(
    tmp_path, monkeypatch
):
    from variates_teach.execution.sandbox.view import View

    packages = tmp_path / ".venv" / "lib" / "python3" / "site-packages"
    for name in ("numpy", "variates", "variates_answers", "variates_teach/course_template"):
        (packages / name).mkdir(parents=True)
    (tmp_path / "variates.toml").touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path / ".venv"))
    monkeypatch.setattr(sys, "path", [str(tmp_path), str(packages)])
    view = View.of_this_python([])
    monkeypatch.undo()
    library = tmp_path / ".venv" / "lib"
    assert [layer for layer in view.layers() if layer[0].is_relative_to(tmp_path)] == [
        (library, library),
        (packages / "variates_answers", None),
        (packages / "variates_teach", None),
    ]
    readable = {path for path, whole in view.trees() if whole and path.is_relative_to(tmp_path)}
    assert readable == {packages / "numpy", packages / "variates"}
