"""The application in this process, on a real store. No worker runs: a test does a run's work itself."""

from dataclasses import replace

import pytest

from dueshop.methods import run_method
from dueshop_gateway.app import create_app
from dueshop_store import Settings, Store
from dueshop_store.claims import claim
from dueshop_store.finishing import finish
from tests.receiver import Receiver
from tests.service import Lab, paper_case


@pytest.fixture(scope="session")
def redis_url(tmp_path_factory):
    with Lab(tmp_path_factory.mktemp("gateway")) as lab:
        yield lab.redis("--appendonly", "no").url


@pytest.fixture
def store(redis_url):
    store = Store(Settings(redis_url=redis_url))
    store.redis.flushall()
    yield store
    store.close()


@pytest.fixture
def gateway(store):
    """Makes a client of a gateway with the given settings."""
    apps = []

    def make(**settings):
        apps.append(create_app(replace(store.settings, **settings)))
        return apps[-1].test_client()

    yield make
    for app in apps:
        app.extensions["dueshop"].store.close()


@pytest.fixture
def client(gateway):
    return gateway()


@pytest.fixture
def work(store):
    def end(run_id):
        for method in store.get(run_id).methods:
            held = claim(store, run_id, method, "test")
            held.settle(run_method(method, held.problem()))
        finish(store.redis, run_id)
        return run_id

    return end


@pytest.fixture
def ended(client, work):
    """Submits the paper's first case with more keys, works it through, and gives its id."""
    return lambda **more: work(client.post("/v1/runs", json=paper_case(**more)).json["id"])


@pytest.fixture
def receiver():
    with Receiver() as server:
        yield server
