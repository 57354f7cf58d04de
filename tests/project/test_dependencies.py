import re
import sys
import tomllib
from importlib import metadata

import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from tests.project.checkout import imports_under
from tests.support import ROOT
from tools import install
from variates_teach.gradescope.packing import GRADER_NEEDS
from variates_teach.release.handout import ALSO_INSTALLED, LIBRARY_NEEDS

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
PROJECT = PYPROJECT["project"]
RUNTIME = PROJECT["dependencies"]
EVERYTHING = RUNTIME + PROJECT["optional-dependencies"]["dev"]
PIN_LINES = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
OURS = {"variates", "variates_answers", "variates_teach", "benchmarks", "tests", "tools"}
# annotationlib came with Python 3.14, and _typeshed exists for type checkers alone.
STANDARD = {*sys.stdlib_module_names, "annotationlib", "_typeshed"}


def names(requirements):
    return {canonicalize_name(Requirement(each).name) for each in requirements}


def outside_imports(*folders):
    return set().union(*map(imports_under, folders)) - OURS - STANDARD


def test_imports_point_one_way():
    assert imports_under("src/variates") & OURS == {"variates"}
    assert imports_under("src/variates_answers") & OURS <= {"variates", "variates_answers"}
    assert not imports_under("src") & {"benchmarks", "tests", "tools"}


def test_the_library_imports_nothing_that_students_lack():
    with_matplotlib, with_jupyter, with_numba = {"cycler"}, {"IPython"}, {"llvmlite"}
    available = names(LIBRARY_NEEDS + ALSO_INSTALLED) | with_matplotlib | with_jupyter | with_numba
    assert outside_imports("src/variates") <= available


def test_every_import_is_declared():
    providers = metadata.packages_distributions()
    building = PYPROJECT["build-system"]["requires"]
    for folders, declared in [
        (["src"], RUNTIME),
        (["tests", "tools", "benchmarks"], EVERYTHING + building),
    ]:
        undeclared = [
            module
            for module in outside_imports(*folders)
            if not names(providers.get(module, [module])) & names(declared)
        ]
        assert undeclared == []


def test_constraints_are_names_and_versions_alone():
    assert [line for line in PIN_LINES if not re.fullmatch(r"[a-z0-9-]+==[\w.]+", line)] == []


def test_constraints_pin_all_that_is_needed_within_its_bounds():
    pins = dict(line.split("==") for line in PIN_LINES)
    pending, seen = [Requirement(each) for each in EVERYTHING], set()
    while pending:
        needed = pending.pop()
        name = canonicalize_name(needed.name)
        # The pins were resolved on Linux.
        assert name in pins or sys.platform != "linux", f"{name} is not pinned"
        assert name not in pins or pins[name] in needed.specifier, needed
        for extra in {"", *needed.extras} - {extra for other, extra in seen if other == name}:
            seen.add((name, extra))
            wanted = map(Requirement, metadata.requires(name) or [])
            pending += [r for r in wanted if not r.marker or r.marker.evaluate({"extra": extra})]


def test_conda_users_get_the_environment_of_make_venv():
    python, pip, section = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    assert Requirement(python).specifier == SpecifierSet(PROJECT["requires-python"])
    assert pip == "pip"
    assert " ".join(section["pip"]) == "--constraint constraints.txt --editable ."


def test_the_installer_accepts_the_projects_versions_of_python():
    allowed = [
        (3, minor)
        for minor in range(30)
        if f"3.{minor}" in SpecifierSet(PROJECT["requires-python"])
    ]
    assert (allowed[0], allowed[-1]) == (install.OLDEST, install.NEWEST)


def test_the_handout_and_the_autograder_ask_for_what_the_project_does():
    assert set(LIBRARY_NEEDS) <= set(RUNTIME)
    assert names(ALSO_INSTALLED + GRADER_NEEDS) <= names(RUNTIME)
