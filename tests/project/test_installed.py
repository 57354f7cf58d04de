"""The wheel, a git URL, the handout and the Gradescope zip, each installed outside the checkout."""

import json
import os
import shutil
import sys
import sysconfig
import tarfile
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.project.checkout import tracked_files
from tests.project.environments import Environment, run
from tests.support import ROOT, run_variates
from tests.teach.fixtures.gradescope_layout import hand_in, run_autograder, unpack
from tests.teach.fixtures.lab_server import running_lab
from tools.install import install
from variates_teach.course.folder import Course
from variates_teach.course.notebooks import load_notebook, notebook_bytes
from variates_teach.course.scaffold import create_course
from variates_teach.course.specimens import fill_in, load_specimens

pytestmark = pytest.mark.install

CHECKOUT = Course(ROOT)
PRIVATE = ["class/gradebook.db", "marks.csv", "notebooks/.ipynb_checkpoints/a-checkpoint.ipynb"]


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The checkout as it is now, committed, and with an instructor's own files lying about."""
    folder = tmp_path_factory.mktemp("repository")
    for path in tracked_files():
        (folder / path.relative_to(ROOT)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, folder / path.relative_to(ROOT))
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Copy"]):
        run("git", *arguments, cwd=folder)
    for name in PRIVATE:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("private")
    return folder


@pytest.fixture(scope="module")
def dist(repository):
    """The sdist, and a wheel built from it."""
    run(sys.executable, "-m", "build", repository)
    return repository / "dist"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return create_course(tmp_path_factory.mktemp("course"))


@pytest.fixture(scope="module")
def container(course, tmp_path_factory):
    """A future: setup.sh takes a minute or two, and runs beside the first tests."""
    run_variates(course.root, "gradescope", "hw04")
    root = unpack(course.root / "build" / "hw04-gradescope.zip", tmp_path_factory.mktemp("root"))
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])

    def set_up():
        run(root / "source" / "setup.sh", env={**os.environ, "PATH": path})
        return root

    with ThreadPoolExecutor(1) as pool:
        yield pool.submit(set_up)


@pytest.fixture(scope="module")
def instructor(container, tmp_path_factory):
    return Environment.create(tmp_path_factory.mktemp("instructor"))


@pytest.fixture(scope="module")
def handout(course, tmp_path_factory):
    run_variates(course.root, "release")
    folder = tmp_path_factory.mktemp("handout")
    shutil.unpack_archive(course.root / "build" / "variates-handout.zip", folder)
    return folder / "variates-course"


@pytest.fixture(scope="module")
def student(handout, tmp_path_factory):
    environment = Environment.create(tmp_path_factory.mktemp("student"))
    environment.install(*handout.glob("*.whl"))
    return environment


def answered(blank, homework):
    right = {
        each.function: each.source for each in load_specimens(CHECKOUT, homework) if each.right
    }
    return fill_in(load_notebook(blank), right)


def test_the_archives_carry_the_course_and_nothing_private(dist):
    with (
        tarfile.open(*dist.glob("*.tar.gz")) as sdist,
        zipfile.ZipFile(*dist.glob("*.whl")) as wheel,
    ):
        for names in (sdist.getnames(), wheel.namelist()):
            assert any(name.endswith("/solutions/hw04/hw04.ipynb") for name in names)
            assert not [name for name in names if name.endswith(tuple(PRIVATE))]


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_the_commands_work_outside_the_checkout(origin, repository, dist, instructor, tmp_path):
    instructor.run("pip", "uninstall", "--yes", "variates")
    instructor.install(
        *(dist.glob("*.whl") if origin == "wheel" else [f"git+{repository.as_uri()}"])
    )
    folder = tmp_path / "my course"
    instructor.run("variates", "init", folder)
    for path in tracked_files():
        if path.suffix == ".ipynb" and not path.is_relative_to(ROOT / "tests"):
            assert (folder / path.relative_to(ROOT)).is_file()

    with ThreadPoolExecutor(2) as pool:
        commands = [["site", "--output", "web"], ["demo", "--output", "../demo"], ["slides"]]
        list(pool.map(lambda words: instructor.run("variates", *words, cwd=folder), commands))
    assert "Weibull" in (folder / "web" / "05-continuous-inversion.html").read_text("utf-8")
    assert (folder / "build" / "slides" / "assets" / "vendor" / "reveal" / "reveal.js").is_file()
    assert ",graded," in (tmp_path / "demo" / "marks.csv").read_text("utf-8")
    assert list((tmp_path / "demo" / "class" / "feedback").glob("*/hw04/hw04.html"))

    with running_lab(folder, tmp_path, command=[instructor.program("variates")]) as lab:
        assert "jupyterlab-deck" in lab.get("lab")
        assert "/lab/tree/notebooks/00-start.ipynb" in lab.log.read_text("utf-8")
        assignments = json.loads(lab.get("formgrader/api/assignments"))
        assert [each["name"] for each in assignments] == CHECKOUT.homeworks()


def test_pip_replaces_the_handouts_wheel_by_the_full_one_and_back(handout, dist, tmp_path):
    environment = Environment.create(tmp_path)
    for wheel, is_full in [(handout, False), (dist, True), (handout, False)]:
        environment.install("--no-deps", *wheel.glob("*.whl"))
        assert environment.program("variates").exists() == is_full


def test_the_installer_uses_uv_and_falls_back_to_pip(tmp_path, monkeypatch):
    assert install(tmp_path, ["six"]) == "uv"
    # A setting that pip does not read, and that keeps uv from every index.
    monkeypatch.setenv("UV_OFFLINE", "1")
    monkeypatch.setenv("UV_CACHE_DIR", str(tmp_path / "cache"))
    assert install(tmp_path, ["idna"]) == "pip"
    Environment(tmp_path).run("python", "-c", "import idna, six")


@pytest.mark.parametrize("homework", CHECKOUT.homeworks())
def test_visible_checks_need_nothing_but_the_handouts_wheel(handout, student, homework):
    def script(notebook):
        return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")

    blank = handout / "notebooks" / "homework" / homework / f"{homework}.ipynb"
    student.run("python", "-c", script(answered(blank, homework)), cwd=blank.parent)
    with pytest.raises(AssertionError, match="CheckFailed"):
        student.run("python", "-c", script(load_notebook(blank)), cwd=blank.parent)


def test_lectures_run_from_the_handout_with_no_instructor_package(handout, student):
    # What environment.yml lists, with a way to run notebooks in place of JupyterLab.
    student.install("ipywidgets", "numba", "ipykernel", "nbclient")
    find = "import sys, importlib.util as u; print(*filter(u.find_spec, sys.argv[1:]))"
    found = student.run(
        "python", "-c", find, "variates", "variates_answers", "variates_teach", "nbgrader"
    )
    assert found.split() == ["variates"]
    lectures = sorted(handout.glob("notebooks/*.ipynb"))
    assert len(lectures) == len(list(CHECKOUT.lectures.glob("*.ipynb")))
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda path: student.run("jupyter-execute", path), lectures))


def test_gradescopes_own_environment_marks_a_homework(course, container):
    root = container.result()
    assert (root / "venv" / "bin" / "python").exists()
    blank = course.released / "hw04" / "hw04.ipynb"
    hand_in(root, {"hw04.ipynb": notebook_bytes(answered(blank, "hw04"))})
    tests = [test for test in run_autograder(root)["tests"] if test["visibility"] != "hidden"]
    assert {test["status"] for test in tests} == {"passed"}
    assert sum(test["score"] for test in tests) == sum(test["max_score"] for test in tests) > 0
