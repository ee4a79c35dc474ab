import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from xml.etree import ElementTree

import openpyxl
import pytest

from dueshop import limits
from dueshop_gateway.spec import EXAMPLE
from dueshop_schemas import FORMATS
from dueshop_store import keys
from tests.service import ROOT, paper_case


def test_a_run_is_accepted_with_its_location_and_has_no_schedule_yet(client):
    answer = client.post("/v1/runs", json=paper_case(name="Week 3"))
    assert (answer.status_code, answer.json["status"], answer.json["name"]) == (202, "queued", "Week 3")
    assert client.get(answer.location).json == answer.json
    assert client.get(f"{answer.location}/schedule").status_code == 409


def test_an_ended_run_shows_the_cheapest_and_each_candidate(client, ended):
    path = f"/v1/runs/{ended()}"
    run = client.get(path).json
    assert (run["status"], run["cost"], run["method"]) == ("succeeded", 17, "backward_forward_lptr")
    assert [each["cost"] for each in run["candidates"]] == [18, 18, 17, 17]
    assert client.get(f"{path}/schedule").json["cost"] == 17
    assert client.get(f"{path}/schedule?method=forward_lptr").json["cost"] == 18
    assert client.get(f"{path}/schedule?method=search").status_code == 409


def test_the_problem_as_understood_can_be_submitted_again_and_its_schedule_evaluated(client, ended, work):
    path = f"/v1/runs/{ended()}"
    problem, schedule = client.get(f"{path}/problem").json, client.get(f"{path}/schedule").json
    again = work(client.post("/v1/runs", json=problem).json["id"])
    assert client.get(f"/v1/runs/{again}").json["cost"] == 17
    verdict = client.post("/v1/evaluate", json={"problem": problem, "schedule": schedule}).json
    assert (verdict["feasible"], verdict["cost"], verdict["violations"]) == (True, 17, [])


def test_validating_counts_the_problem_and_stores_nothing(client, store):
    answer = client.post("/v1/validate", json=EXAMPLE).json
    assert (answer["valid"], answer["summary"]) == (True, {"jobs": 1, "operations": 2, "machines": 2})
    assert store.redis.dbsize() == 0


def test_runs_are_listed_newest_first_a_page_at_a_time_and_by_status(client, work):
    ids = [client.post("/v1/runs", json=paper_case()).json["id"] for _ in range(3)]
    work(ids[1])
    first = client.get("/v1/runs?limit=2").json
    last = client.get(f"/v1/runs?limit=2&cursor={first['next']}").json
    assert [run["id"] for run in first["runs"] + last["runs"]] == ids[::-1]
    assert last["next"] is None
    assert [run["id"] for run in client.get("/v1/runs?status=succeeded").json["runs"]] == [ids[1]]


def test_a_deleted_run_is_gone(client, ended):
    path = f"/v1/runs/{ended()}"
    assert [client.delete(path).status_code for _ in range(2)] == [204, 404]
    assert client.get("/v1/runs").json == {"runs": [], "next": None}


def test_stopping_closes_the_search_and_leaves_an_ended_run_as_it_is(client, ended):
    searching = client.post("/v1/runs", json=paper_case(time_limit=60)).location
    assert [each["method"] for each in client.post(f"{searching}/stop").json["candidates"]] == ["search"]
    path = f"/v1/runs/{ended()}"
    assert client.get(path).json == client.post(f"{path}/stop").json


def test_a_wait_ends_with_the_run_or_at_the_limit(client, work, monkeypatch):
    run_id = client.post("/v1/runs", json=paper_case()).json["id"]
    with monkeypatch.context() as patch:
        patch.setattr(limits, "WAIT_SECONDS", 0.05)
        assert client.get(f"/v1/runs/{run_id}?wait=9999").json["status"] == "queued"
    with ThreadPoolExecutor() as pool:
        held = pool.submit(client.get, f"/v1/runs/{run_id}?wait=30")
        work(run_id)
    assert held.result().json["status"] == "succeeded"


def test_each_download_has_its_type_and_a_plain_file_name(client, ended):
    run_id = ended(name='../Wöche "3"\r\nSet-Cookie: x')
    csv, xlsx = (client.get(f"/v1/runs/{run_id}/schedule?format={kind}") for kind in ("csv", "xlsx"))
    assert csv.content_type == "text/csv; charset=utf-8"
    name = f"Woche-3-Set-Cookie-x-{run_id[:8]}"
    assert csv.headers["Content-Disposition"] == f'attachment; filename="{name}.csv"'
    assert len(openpyxl.load_workbook(BytesIO(xlsx.data)).sheetnames) > 2


def test_a_chart_takes_its_options_and_can_run_no_script(client, ended):
    path = f"/v1/runs/{ended()}/schedule?format=svg"
    chart = client.get(f"{path}&width=700")
    assert ElementTree.fromstring(chart.data).get("width") == "700"
    assert "sandbox" in chart.headers["Content-Security-Policy"]
    assert chart.headers["X-Content-Type-Options"] == "nosniff"
    views = [client.get(path + more) for more in ("", "&lanes=job", "&from=5", "&to=20", "&from=-2.5&to=9")]
    assert {view.status_code for view in views} == {200}
    assert len({view.data for view in views}) == 5


@pytest.mark.parametrize("window", ["from=9&to=3", "from=1e9", "from=0&to=1e12"])
def test_a_chart_window_that_is_empty_or_has_no_dates_is_refused(client, ended, window):
    run_id = ended(start="2027-01-04T06:00", time_unit="hour")
    assert client.get(f"/v1/runs/{run_id}/schedule?format=svg&{window}").status_code == 422


def test_a_run_in_a_newer_format_is_refused_and_left_alone(client, ended, store):
    run_id = ended()
    store.redis.hset(keys.run(run_id), "format", 2)
    answer = client.delete(f"/v1/runs/{run_id}")
    assert (answer.status_code, "newer format" in answer.json["detail"]) == (409, True)
    assert store.redis.exists(keys.run(run_id))


def test_requests_are_counted_by_the_pattern_of_their_route(client, ended):
    run_id = ended()
    client.get(f"/v1/runs/{run_id}/problem")
    client.open("/made-up", method="BREW")
    metrics = client.get("/metrics").text
    assert 'dueshop_http_requests_total{method="GET",route="/v1/runs/{id}/problem",status="200"}' in metrics
    assert 'dueshop_http_requests_total{method="other",route="unmatched",status="404"}' in metrics
    assert run_id not in metrics


def test_the_gateway_loads_no_optimiser_whatever_it_is_asked(ended, redis_url):
    script = f"""
import sys
import dueshop_cli.main, dueshop_cli.gateway_server
from dueshop_gateway.app import create_app
from dueshop_store import Settings
client = create_app(Settings(redis_url={redis_url!r})).test_client()
searching = client.post("/v1/runs", json={paper_case(time_limit=5)!r}).location
answers = [client.post(searching + "/stop"), client.get("/metrics"), client.get("/openapi.json")]
answers += [client.get("/v1/runs/{ended()}/schedule?format=" + kind) for kind in {list(FORMATS)}]
answers += [client.post("/v1/validate", data={{"file": open("examples/files/operations.csv", "rb")}})]
assert all(answer.status_code == 200 for answer in answers)
print(sorted({{"numba", "llvmlite", "ortools"}} & set(sys.modules)))
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout.splitlines()[-1]) == []
