"""Redis dies, hangs, fills up, or loses and repeats messages, with runs in flight."""

import signal
import time
from contextlib import closing

import redis

from dueshop_schemas import read_problem
from dueshop_store import Settings, Store
from dueshop_store.queue import QUEUES, lines_of
from tests.service import eventually, paper_case

LINES = [line for queue in QUEUES for line in lines_of(queue)]


def assert_refusing(gateway):
    answer = gateway.http.post("/v1/runs", json=paper_case())
    assert (answer.status_code, "Retry-After" in answer.headers) == (503, True)
    assert gateway.http.get("/readyz").status_code == 503
    assert gateway.http.get("/healthz").status_code == 200


def test_runs_survive_redis_being_killed_and_restarted(fleet, flights):
    flights.take_off()
    fleet.redis.kill()
    assert_refusing(fleet.gateway)
    assert "dueshop_store_up 0.0" in fleet.gateway.http.get("/metrics").text
    flights.gate.touch()
    fleet.redis.start()
    flights.land()


def test_runs_survive_redis_hanging_for_ten_seconds(fleet, flights):
    flights.take_off()
    back_at = time.monotonic() + 10
    fleet.redis.popen.send_signal(signal.SIGSTOP)
    try:
        assert_refusing(fleet.gateway)
        flights.gate.touch()
        time.sleep(max(0, back_at - time.monotonic()))
    finally:
        fleet.redis.popen.send_signal(signal.SIGCONT)
    flights.land()


def test_runs_survive_all_their_messages_being_lost(fleet, flights):
    flights.take_off()
    with redis.Redis(port=fleet.redis.port) as client:
        assert client.delete(*LINES) > 0
    flights.land()


def test_messages_that_come_twice_end_a_run_once(fleet, flights):
    flights.take_off()
    with redis.Redis(port=fleet.redis.port) as client:
        copies = [(line, message) for line in LINES for message in client.lrange(line, 0, -1)]
        for line, message in copies:
            client.lpush(line, message)
    assert copies
    flights.land()

    def endings():
        return [
            each["run_id"] for each in fleet.worker.events("run ended") if each["run_id"] in flights.accepted
        ]

    eventually(lambda: set(endings()) == set(flights.accepted))
    assert len(endings()) == len(flights.accepted)


def test_a_run_that_was_recorded_but_never_queued_ends_with_two_reapers_at_work(fleet, flights, monkeypatch):
    second = fleet.lab.worker()
    eventually(lambda: second.events("worker started"))
    with closing(Store(Settings(redis_url=fleet.redis.url))) as store:
        monkeypatch.setattr(store.queue, "start", lambda run: None)
        submission = read_problem(paper_case(time_limit=5, webhook={"url": flights.receiver.url}))
        flights.accepted += [store.accept(submission).id for _ in range(5)]
    flights.land()
    second.kill()


def test_runs_and_pools_outlast_a_store_that_refuses_writes(fleet, flights):
    flights.take_off()

    def searched() -> set[str]:
        return {each["run_id"] for each in fleet.worker.events("method ended") if each["method"] == "search"}

    # Only a pool with a process free asks for a message, and so is refused one.
    eventually(lambda: searched() >= set(flights.accepted[1:]))
    pools = fleet.worker.family("dueshop_worker.pool")
    outages = len(fleet.worker.events("the store is unavailable"))
    with redis.Redis(port=fleet.redis.port) as client:
        client.config_set("min-replicas-to-write", 1)
        try:
            assert_refusing(fleet.gateway)
            assert fleet.gateway.run(flights.accepted[0])["status"] == "running"
            eventually(lambda: len(fleet.worker.events("the store is unavailable")) > outages)
            eventually(lambda: client.info("commandstats")["cmdstat_brpop"]["rejected_calls"])
        finally:
            client.config_set("min-replicas-to-write", 0)
    flights.land()
    assert fleet.worker.family("dueshop_worker.pool") == pools


def test_a_full_store_refuses_new_runs_keeps_old_ones_readable_and_ends_those_in_flight(fleet, flights):
    stored = fleet.gateway.finished(fleet.gateway.submit(paper_case()))
    flights.submit("search")
    flights.holder_of("search")
    eventually(lambda: len(fleet.gateway.run(flights.accepted[0])["candidates"]) == 5)
    with redis.Redis(port=fleet.redis.port) as client:
        client.config_set("maxmemory", 1)
        try:
            assert_refusing(fleet.gateway)
            assert fleet.gateway.http.get(f"/v1/runs/{stored['id']}/schedule").json()["cost"] == 17
            assert stored["id"] in fleet.gateway.http.get("/v1/runs").text
            flights.land()
        finally:
            client.config_set("maxmemory", 0)
    assert fleet.gateway.finished(fleet.gateway.submit(paper_case()))["cost"] == 17
