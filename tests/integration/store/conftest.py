"""A real store with no workers: the tests play their part, one step at a time."""

from collections.abc import Callable, Iterator

import pytest

from dueshop_store import Settings, Store
from tests.service import Lab, Redis


@pytest.fixture(scope="package")
def server(tmp_path_factory) -> Iterator[Redis]:
    with Lab(tmp_path_factory.mktemp("store")) as lab:
        yield lab.redis("--appendonly", "no")


@pytest.fixture
def open_store(server) -> Iterator[Callable[..., Store]]:
    """Opens the same empty Redis with the settings given."""
    stores = []

    def open_with(**settings) -> Store:
        stores.append(Store(Settings(redis_url=server.url, **settings)))
        return stores[-1]

    client = open_with().redis
    client.flushall()
    yield open_with
    client.config_set("maxmemory", 0)
    for store in stores:
        store.close()


@pytest.fixture
def store(open_store) -> Store:
    return open_store()
