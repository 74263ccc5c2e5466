import shutil

import pytest

from tests.release.scratch import LEAST, Repository


@pytest.fixture(scope="session")
def _first_repository(tmp_path_factory):
    return Repository.of(tmp_path_factory.mktemp("first"), LEAST)


@pytest.fixture
def repository(_first_repository, tmp_path):
    return Repository(shutil.copytree(_first_repository.root, tmp_path / "repository"))
