import shutil

import pytest

from tests.teach.fixtures.lms_class import Classroom, build_course
from tests.teach.fixtures.small_course import small_course
from variates_teach.course.folder import Course


@pytest.fixture(scope="session")
def released_course(tmp_path_factory):
    return build_course(tmp_path_factory.mktemp("released"))


@pytest.fixture
def room(released_course, tmp_path):
    shutil.copytree(released_course.root, tmp_path / "course")
    return Classroom(Course(tmp_path.resolve() / "course"), tmp_path / "scratch")


@pytest.fixture
def course(tmp_path):
    return small_course(tmp_path / "my course")
