"""The other tests of the worker use a stand-in for the search. These use the real one."""

import random

from tests.service import eventually, paper_case

COLD_COMPILE = 280


def test_a_long_search_is_followed_and_stopped_and_a_small_one_ends_on_its_proof(service):
    draw = random.Random(0)
    routes = ([{"machine": f"M{m}", "duration": draw.randint(1, 99)} for m in range(8)] for _ in range(40))
    jobs = [{"id": f"J{n}", "due": draw.randint(500, 2000), "operations": r} for n, r in enumerate(routes)]
    run_id = service.submit({"jobs": jobs, "options": {"time_limit": 600}})

    def leading():
        run = service.run(run_id)
        return run if len(run["candidates"]) == 5 and run["method"] == "search" else None

    so_far = eventually(leading, COLD_COMPILE)
    assert so_far["status"] == "running"
    assert service.http.get(f"/v1/runs/{run_id}/schedule").json()["cost"] <= so_far["cost"]

    stopped = service.http.post(f"/v1/runs/{run_id}/stop").json()
    assert (stopped["status"], stopped["method"]) == ("succeeded", "search")
    assert stopped["cost"] <= so_far["cost"]

    small = service.finished(service.submit(paper_case(time_limit=600)))
    assert (small["cost"], small["optimal"]) == (17, True)
