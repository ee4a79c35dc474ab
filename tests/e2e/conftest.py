from collections.abc import Iterator

import pytest

from tests.service import Lab, Service


@pytest.fixture(scope="session")
def service(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Service]:
    """One `dueshop serve` with no keys, for every test that does it no harm."""
    with Lab(tmp_path_factory.mktemp("service")) as lab:
        yield lab.serve()
