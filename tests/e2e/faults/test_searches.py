"""How searches share a worker with each other and with the dispatching methods, and how they are ended."""

from tests.service import eventually, paper_case


def threads_of(fleet, run_id):
    return [event["threads"] for event in fleet.worker.events("search began") if event["run_id"] == run_id]


def was_dropped(fleet, run_id):
    return run_id in {event["run_id"] for event in fleet.worker.events("method no longer wanted")}


def test_long_searches_hold_up_no_other_runs_four_methods(fleet, flights):
    for _ in range(4):
        flights.submit("search")
    flights.holder_of("search")
    assert fleet.gateway.finished(fleet.gateway.submit(paper_case()))["cost"] == 17
    eventually(lambda: all(fleet.gateway.run(run_id)["cost"] == 17 for run_id in flights.accepted))
    assert {fleet.gateway.run(run_id)["status"] for run_id in flights.accepted} == {"running"}
    flights.land()


def test_a_lone_search_is_given_every_core_and_lends_one_to_a_newcomer(fleet, flights):
    lone = flights.submit("search")
    flights.holder_of("search")
    assert threads_of(fleet, lone) == [2]
    newcomer = flights.submit()
    assert fleet.gateway.finished(newcomer)["candidates"][-1]["cost"] == 18
    assert threads_of(fleet, newcomer) == [1]
    flights.land()


def test_stop_ends_a_running_search_with_its_best_and_a_queued_one_without(fleet, flights):
    running = flights.submit("search")
    eventually(lambda: len(fleet.gateway.run(running)["candidates"]) == 5)
    queued = [flights.submit("search") for _ in range(3)][-1]

    for run_id, cost_of_search in ((queued, None), (running, 18)):
        fleet.gateway.http.post(f"/v1/runs/{run_id}/stop").raise_for_status()
        run = fleet.gateway.finished(run_id)
        assert (run["status"], run["cost"], run["candidates"][-1]["cost"]) == (
            "succeeded",
            17,
            cost_of_search,
        )
    eventually(lambda: was_dropped(fleet, running))
    flights.land()


def test_deleting_a_run_stops_its_search(fleet, flights):
    run_id = flights.submit("search")
    flights.holder_of("search")
    assert fleet.gateway.http.delete(f"/v1/runs/{run_id}").status_code == 204
    eventually(lambda: was_dropped(fleet, run_id))
    assert fleet.gateway.http.get(f"/v1/runs/{run_id}").status_code == 404
