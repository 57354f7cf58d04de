import pytest

from tests.promises.records import RELEASES, restore_course


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def course(release, tmp_path):
    return restore_course(release, tmp_path)
