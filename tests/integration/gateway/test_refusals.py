import pytest

from dueshop_store import Store
from tests.service import paper_case

RUN = "/v1/runs/" + "0" * 32
JSON = {"Content-Type": "application/json"}


def detail(answer, status):
    assert (answer.status_code, answer.content_type) == (status, "application/problem+json")
    assert (answer.json["status"], answer.json["type"]) == (status, "about:blank")
    return answer.json["detail"]


@pytest.mark.parametrize(
    ("method", "path", "options", "status", "words"),
    [
        ("GET", "/v2/runs", {}, 404, "/docs"),
        ("GET", "/v1/runs/not-an-id", {}, 404, "no such"),
        ("GET", RUN, {}, 404, "no such run"),
        ("PUT", "/v1/runs", {}, 405, "POST"),
        ("POST", "/v1/runs", {"data": "{", "headers": JSON}, 400, "line 1"),
        ("POST", "/v1/runs", {"headers": JSON}, 400, "empty"),
        ("POST", "/v1/runs", {"data": "{}"}, 415, "application/json"),
        ("POST", "/v1/evaluate", {"data": {"a": "b"}}, 415, "application/json"),
        ("POST", "/v1/runs", {"json": {}, "headers": {"Content-Encoding": "gzip"}}, 415, "compressed"),
        ("POST", "/v1/runs", {"json": {}, "headers": {"Idempotency-Key": "k" * 256}}, 422, "Idempotency-Key"),
        ("POST", "/v1/runs", {"json": []}, 422, "object"),
        ("GET", "/v1/runs?limit=0&status=done", {}, 422, "1 more"),
        ("GET", f"{RUN}?wait=nan", {}, 422, "wait"),
        ("GET", f"{RUN}/schedule?methd=search", {}, 422, "Use one of: method"),
        ("GET", "/docs/missing.js", {}, 404, "not found"),
    ],
)
def test_every_refusal_is_a_problem_document_that_says_why(client, method, path, options, status, words):
    assert words in detail(client.open(path, method=method, **options), status)


def test_a_wrong_method_is_told_the_right_ones(client):
    assert set(client.put(RUN).allow) == {"GET", "HEAD", "DELETE", "OPTIONS"}


def test_every_fault_comes_at_once_and_nothing_is_stored(client, store):
    job = {"id": "J", "operations": [{"machine": "M", "duration": -1}], "dew": 3}
    errors = client.post("/v1/runs", json={"jobs": [job]}).json["errors"]
    assert {error["pointer"] for error in errors} == {"/jobs/0/operations/0/duration", "/jobs/0/dew"}
    assert store.redis.dbsize() == 0


def test_too_many_unfinished_runs_are_refused_until_one_ends(gateway, work):
    client = gateway(max_queued_runs=1)
    first, refused = (client.post("/v1/runs", json=paper_case()) for _ in range(2))
    assert "unfinished" in detail(refused, 429)
    assert int(refused.headers["Retry-After"]) > 0
    work(first.json["id"])
    assert client.post("/v1/runs", json=paper_case()).status_code == 202


def test_with_the_store_away_runs_get_503_while_checks_and_metrics_still_answer(gateway, tmp_path):
    client = gateway(redis_url=f"unix://{tmp_path}/absent")
    for answer in (
        client.post("/v1/runs", json=paper_case()),
        client.get(RUN),
        client.get("/readyz?writes=0"),
    ):
        assert "store" in detail(answer, 503)
        assert int(answer.headers["Retry-After"]) > 0
    assert (
        client.get("/healthz").status_code
        == client.post("/v1/validate", json=paper_case()).status_code
        == 200
    )
    assert "dueshop_store_up 0" in client.get("/metrics").text


def test_a_full_store_refuses_runs_but_is_still_ready_to_be_read(client, ended, store):
    run_id = ended()
    store.redis.config_set("maxmemory", 1)
    try:
        assert "full" in detail(client.post("/v1/runs", json=paper_case()), 503)
        paths = ("/readyz", "/readyz?writes=false", f"/v1/runs/{run_id}/schedule")
        assert [client.get(path).status_code for path in paths] == [503, 200, 200]
    finally:
        store.redis.config_set("maxmemory", 0)


def test_a_failure_of_our_own_is_a_500_that_tells_the_client_nothing(client, monkeypatch):
    monkeypatch.setattr(Store, "page", lambda *_, **__: {}["private"])
    assert detail(client.get("/v1/runs"), 500) == "The gateway failed. Its log has the cause."
