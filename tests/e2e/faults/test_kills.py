"""Real processes are killed with runs in flight. `land` finds each run ended, valid and announced."""

import json

import psutil
import pytest

from dueshop.methods import METHODS
from tests.flights import SCRIPTED, Flights
from tests.service import Lab, eventually, is_alive, paper_case


def errors_of(run):
    return {each["method"]: each["error"] for each in run["candidates"] if each["cost"] is None}


def test_runs_survive_their_pool_processes_being_killed(flights):
    flights.take_off()
    for method in ("search", "forward_lptr1"):
        flights.holder_of(method).kill()
    assert not any(map(errors_of, flights.land()))


def test_runs_survive_their_worker_being_killed_and_its_best_so_far_stays_readable(fleet, flights):
    flights.take_off()
    searching = f"/v1/runs/{flights.accepted[0]}/schedule?method=search"
    eventually(lambda: fleet.gateway.http.get(searching).is_success)
    fleet.worker.kill()
    assert fleet.gateway.http.get(searching).json()["cost"] == 18
    fleet.worker.start()
    assert not any(map(errors_of, flights.land()))


def test_runs_survive_the_gateway_being_killed(fleet, flights):
    flights.take_off()
    fleet.gateway.kill()
    fleet.gateway.start()
    flights.land()


def test_a_worker_killed_alone_takes_its_pools_with_it(fleet, flights):
    flights.take_off()
    assert fleet.lab.command("worker", "--check").returncode == 0
    assert fleet.lab.command("worker", "--check", redis_url=f"{fleet.redis.url}/9").returncode == 1
    family = fleet.worker.family()
    fleet.worker.popen.kill()
    eventually(lambda: not any(map(is_alive, family)))
    fleet.worker.start()
    flights.land()


def test_at_default_settings_a_killed_workers_run_is_taken_up_within_30_seconds(tmp_path, receiver):
    defaults = {name: value for name, value in SCRIPTED.items() if name != "lease_seconds"}
    with Lab(tmp_path, **defaults) as lab:
        lab.redis()
        worker = lab.worker()
        flights = Flights(lab.gateway(), receiver, tmp_path)
        flights.submit("search")
        flights.holder_of("search")
        worker.kill()
        worker.start()
        eventually(lambda: len(worker.events("worker started")) == 2)
        eventually(lambda: len(worker.events("search began")) == 2, seconds=30)
        flights.land()


@pytest.mark.parametrize("whole_pool", [False, True])
def test_a_run_that_kills_its_worker_every_time_ends_with_what_did_finish(tmp_path, receiver, whole_pool):
    with Lab(tmp_path, **SCRIPTED, max_attempts=2) as lab:
        lab.redis()
        lab.worker()
        flights = Flights(lab.gateway(), receiver, tmp_path)
        flights.submit(fatal=["search"], worker=whole_pool)
        flights.submit(time_limit=0)
        fatal, bystander = flights.land()
        assert errors_of(fatal) == {"search": "Its worker died each of the 2 times that it was tried."}
        assert not errors_of(bystander)

        if not whole_pool:
            hopeless = flights.service.finished(flights.submit(time_limit=0, fatal=list(METHODS)))
            assert hopeless["status"] == "failed"
            assert "Its worker died each of the 2 times" in hopeless["error"]
            assert len(flights.announcements(hopeless["id"])) == 1


def test_a_method_that_raises_fails_alone_and_its_message_stays_out_of_the_log(fleet):
    problem = paper_case(name="Acme's secret order", metadata={"broken": ["backward_forward_lptr"]})
    run = fleet.gateway.finished(fleet.gateway.submit(problem))
    assert (run["status"], run["method"]) == ("succeeded", "backward_forward_lptr1")
    assert list(errors_of(run)) == ["backward_forward_lptr"]
    assert fleet.worker.events("backward_forward_lptr crashed")[-1]["exception"].endswith("KeyError")
    assert "Acme" not in fleet.worker.log + fleet.gateway.log


def test_on_sigterm_a_worker_finishes_a_short_method_and_hands_back_a_long_search(fleet, flights, tmp_path):
    long = flights.submit("search")
    flights.holder_of("search")
    brief = Flights(fleet.gateway, flights.receiver, tmp_path)
    brief.submit("forward_lptr1", time_limit=0)
    holder = brief.holder_of("forward_lptr1")
    family = fleet.worker.family()

    fleet.worker.popen.terminate()
    eventually(lambda: long in {event["run_id"] for event in fleet.worker.events("method handed back")})
    assert holder.status() != psutil.STATUS_ZOMBIE
    brief.gate.touch()
    assert fleet.worker.popen.wait(60) == 0
    eventually(lambda: not any(map(is_alive, family)))
    assert len(fleet.gateway.run(brief.accepted[0])["candidates"]) >= 2

    fleet.worker.start()
    flights.land()
    brief.land()
    ended = [
        each for each in fleet.worker.events("method ended") if each["run_id"] in (long, *brief.accepted)
    ]
    assert [event["attempt"] for event in ended] == [1] * 9


def test_every_log_line_is_json_and_a_runs_id_follows_it_to_its_webhook(fleet, flights):
    run_id = flights.submit()
    flights.land()

    def story():
        lines = (fleet.gateway.log + fleet.worker.log).splitlines()
        return [event["event"] for event in map(json.loads, lines) if event.get("run_id") == run_id]

    eventually(lambda: "run ended" in story() and any("webhook" in event for event in story()))
    assert "run accepted" in story()
    assert story().count("method ended") == 5
