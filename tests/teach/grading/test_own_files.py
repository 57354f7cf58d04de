"""A student's modules and data go with the notebook, and never stand in for the instructor's."""

import pytest

from tests.teach.fixtures.graded_class import (
    Results,
    Work,
    collect_and_grade,
    configure,
    empty_course,
    hidden,
    variates,
    write_files,
    write_notebook,
    zipped,
)
from variates_teach.release import release_homework

AREA = "def area(r):\n    return {} * r * r"
IMPORTS = f"from mytools import THREE\n{AREA.format('THREE')}"
READS = AREA.format("int(open('data/three.txt').read())")
TOOLS, SHAPES = b"THREE = 3", b"SIDES = 4"
FULL = {"area_test": 1, "shapes_test": 1}
LENIENT = b"def same(a, b): pass"


def submissions(course):
    def work(answer, **files):
        return {"lab.ipynb": Work(course, {"area": answer}, "lab"), "shapes.py": SHAPES, **files}

    def within(folder, files):
        return {f"{folder}/{name}": content for name, content in files.items()}

    helper = Work(course, {}, "lab")
    helper.cells[:] = [helper["area"] | {"source": "THREE = 3", "metadata": {}}]
    wrong = AREA.format(0)
    return {
        "module": work(IMPORTS, **{"mytools.py": TOOLS, "timestamp.txt/x": b"", "a?.py": b""}),
        "package": work(IMPORTS, **{"mytools/__init__.py": TOOLS}),
        "data": work(READS, **{"data/three.txt": b"3"}),
        "in_a_folder": within("my work", work(READS, **{"data/three.txt": b"3"})),
        "in_a_zip": {"all.zip": zipped(within("lab", work(IMPORTS, **{"mytools.py": TOOLS})))},
        "zip_beside": work(READS, **{"more.zip": zipped({"data/three.txt": b"3"})}),
        "zip_as_data": work(
            "import zipfile\n" + AREA.format("int(zipfile.ZipFile('d.zip').read('k'))"),
            **{"d.zip": zipped({"k": b"3", "../../escaped": b"", "timestamp.txt": b"2001-01-01"})},
        ),
        "uploaded_again": work(IMPORTS, **{"mytools-1.py": TOOLS}),
        "notebook": work(f"%run mine.ipynb\n{AREA.format('THREE')}", **{"mine.ipynb": helper}),
        "named_as_a_package": work(IMPORTS.replace("mytools", "arrow"), **{"arrow.py": TOOLS}),
        "named_as_a_folder": work(AREA.format(3), checks=b"a file"),
        "forgot_module": work(IMPORTS),
        "forgot_data": work(READS),
        "forgot_shapes": {"lab.ipynb": work(AREA.format(3))["lab.ipynb"]},
        "cheat_edits": work(wrong, **{"marking.py": LENIENT}),
        "cheat_package": work(wrong, **{"marking/__init__.py": LENIENT}),
        "cheat_namespace": work(wrong, **{"checks.py": b"class exact: equal = lambda a, b: 1"}),
        "cheat_library": work(wrong, **{"idna.py": b"def encode(text): return b'12'"}),
        "cheat_plants": work(
            f"import sys, unittest.mock as m\nsys.modules['marking'] = m.Mock()\n{wrong}"
        ),
    }


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    course = empty_course(tmp_path_factory.mktemp("own") / "course")
    write_notebook(
        course,
        "lab",
        ("area", AREA.format(3)),
        ("area_test", "import marking\nmarking.same(area(2), 12)"),
        ("shapes_test", "import shapes\nassert shapes.SIDES == 4"),
    )
    marking = "import idna\nfrom checks import exact\ndef same(a, b):\n"
    marking += "    assert exact.equal(idna.encode(str(a)), str(b).encode())"
    files = {"marking.py": marking, "checks/exact.py": "equal = lambda a, b: a == b"}
    write_files(course.solutions / "lab", files | {"shapes.py": "SIDES = None", "key.txt": "12"})
    configure(course, "c.Autograde.exclude_overwriting = {'lab': ['shapes.py']}")
    configure(course, "c.CourseDirectory.ignore.append('key.txt')")
    release_homework(course, "lab")
    everyone = submissions(course)
    peeks = Work(course, {"area": "area = lambda r: int(open('key.txt').read())"}, "lab")
    everyone["cheat_peeks"] = {"lab.ipynb": peeks, "shapes.py": SHAPES}
    return collect_and_grade(course, everyone, homework="lab")


def test_right_answers_that_use_their_own_files_get_full_marks(results):
    honest = [name for name in results.scores if not name.startswith(("cheat", "forgot"))]
    assert len(honest) == 11
    assert {name: results.scores[name] for name in honest} == dict.fromkeys(honest, FULL)
    assert results.flagged.isdisjoint(honest)


def test_no_file_stands_in_for_what_the_tests_import(results):
    cheats = [name for name in results.scores if name.startswith("cheat")]
    assert len(cheats) == 6
    assert [name for name in cheats if results.scores[name]["area_test"]] == []
    assert "the module marking" in results.flags("cheat_plants")


@pytest.mark.parametrize(
    ("student", "flag"),
    [
        ("forgot_module", "No module named 'mytools'"),
        ("forgot_data", "data/three.txt"),
        ("forgot_shapes", "shapes.py was not handed in"),
        ("cheat_edits", "The student changed marking.py"),
    ],
)
def test_points_lost_over_a_file_are_flagged(results, student, flag):
    assert flag in results.flags(student)


def test_a_stub_that_students_edit_does_not_stop_grading(results):
    assert "shapes_test could not be tried on your solution" in results.printed


def test_only_harmless_names_are_placed(results):
    def placed(student):
        folder = results.course.submitted("lab", student)
        return {path.relative_to(folder).as_posix() for path in folder.rglob("*")}

    assert placed("zip_as_data") == {"lab.ipynb", "shapes.py", "d.zip", "k"}
    assert placed("module") == {"lab.ipynb", "shapes.py", "mytools.py"}


def test_a_new_attempt_replaces_all_files_and_a_named_notebook_keeps_them(results, tmp_path):
    course = results.course
    notebook = Work(course, {"area": f"{IMPORTS}\n# Mended."}, "lab")
    (tmp_path / "mail.ipynb").write_bytes(bytes(notebook))
    variates(course, "collect", "lab", tmp_path / "mail.ipynb", "--student", "module")
    write_files(tmp_path / "again" / "package", {"lab.ipynb": notebook.text()})
    variates(course, "collect", "lab", tmp_path / "again")
    after = Results(course, variates(course, "grade", "lab"), "lab")
    assert after.scores["module"] == FULL
    assert after.scores["package"] == dict.fromkeys(FULL, 0)


def test_a_second_notebook_builds_on_the_first_and_sees_no_hidden_test(tmp_path):
    course = empty_course(tmp_path / "course")
    writes = f"{AREA.format(3)}\nout = open('result.txt', 'w')\nout.write('12')"
    secret = hidden("assert area(5) == 75  # SECRET")
    write_notebook(
        course, "a", ("area", f"import os\nos.remove('old')\n{writes}"), ("a_test", secret)
    )
    write_notebook(
        course,
        "b",
        ("file_test", "import os\nassert open('result.txt').read() == '12'"),
        ("gone_test", "assert not os.path.exists('old')"),
        ("locked", "open('old', 'w').close()\n%run a.ipynb"),
        ("run_test", "assert area(1) == 3"),
        ("peek", "pass"),
    )
    write_files(course.solutions / "lab", {"old": ""})
    release_homework(course, "lab")
    peek = "import glob\nprint([open(name).read() for name in glob.glob('*.ipynb')])"
    files = {
        "a.ipynb": Work(course, {"area": f"import os\nos.remove('old')\n{writes}"}, "lab", "a"),
        "b.ipynb": Work(course, {"peek": peek}, "lab", "b"),
    }
    results = collect_and_grade(course, {"orla": files}, homework="lab")
    assert set(results.scores["orla"].values()) == {1}, results.outcome("orla")
    shown = (course.autograded("lab", "orla") / "b.ipynb").read_text("utf-8")
    assert "def area" in shown and "SECRET" not in shown


def test_notebooks_in_two_folders_get_their_files_or_are_refused(tmp_path):
    course = empty_course(tmp_path / "course")
    for name in "ab":
        write_notebook(course, name, (name, "x = 1"), (f"{name}_test", "assert x == 1"))
    release_homework(course, "lab")
    both = {f"{n}/{n}.ipynb": Work(course, {n: "from t import x"}, "lab", n) for n in "ab"}
    inbox = {"one": both | {"b/t.py": b"x = 1"}, "two": both | {"a/t.py": b"x = 1", "b/t.py": b""}}
    results = collect_and_grade(course, inbox, "--skip-solution-check", homework="lab")
    assert results.scores == {"one": {"a_test": 1, "b_test": 1}}
    assert "a/t.py and b/t.py differ" in results.printed
