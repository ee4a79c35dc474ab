from collections.abc import Iterator
from dataclasses import dataclass

import pytest

from tests.flights import SCRIPTED, Flights
from tests.receiver import Receiver
from tests.service import Lab, Process, Redis, Service


@dataclass
class Fleet:
    lab: Lab
    redis: Redis
    gateway: Service
    worker: Process


@pytest.fixture(scope="package")
def shared_fleet(tmp_path_factory) -> Iterator[Fleet]:
    with Lab(tmp_path_factory.mktemp("fleet"), **SCRIPTED) as lab:
        redis, worker = lab.redis(), lab.worker()
        yield Fleet(lab, redis, lab.gateway(), worker)


@pytest.fixture
def fleet(shared_fleet) -> Fleet:
    """A Redis, a gateway and a worker as separate processes, each started again if a test left it dead."""
    for part in (shared_fleet.redis, shared_fleet.worker, shared_fleet.gateway):
        if part.popen.poll() is not None:
            part.start()
    return shared_fleet


@pytest.fixture
def receiver() -> Iterator[Receiver]:
    with Receiver() as receiver:
        yield receiver


@pytest.fixture
def flights(fleet, receiver, tmp_path) -> Iterator[Flights]:
    flights = Flights(fleet.gateway, receiver, tmp_path)
    yield flights
    flights.gate.touch()
