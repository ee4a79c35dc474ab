"""The spec against the application. No courier runs here, so no URL that is made up is ever contacted."""

import json

import pytest
import schemathesis
from hypothesis import given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from dueshop_gateway.app import create_app
from dueshop_store import Settings
from dueshop_store.outbox import Attempt, Outbox
from dueshop_store.setting_values import api_keys
from tests.service import ROOT, paper_case

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
KEY = {"Authorization": "Bearer secret"}
APP = create_app(Settings(redis_url="unix:///never-used"))
SPEC = APP.test_client().get("/openapi.json").json
ROUTES = [
    (method.upper(), path)
    for path, item in SPEC["paths"].items()
    for method in item
    if method != "parameters"
]


@pytest.fixture
def client(gateway):
    client = gateway(api_keys=api_keys("mes:secret"))
    client.environ_base["HTTP_AUTHORIZATION"] = KEY["Authorization"]
    return client


@pytest.fixture
def schema(client):
    return schemathesis.openapi.from_wsgi("/openapi.json", client.application)


@pytest.fixture
def run_ids(client, ended, work, store, receiver):
    """A queued run, one with a failed webhook, and one that uses the whole model."""
    plant = json.loads((ROOT / "examples/plant.json").read_text()) | {"options": {"time_limit": 0}}
    announced = ended(webhook={"url": receiver.url})
    Outbox(store).settle(*Outbox(store).claim(1), Attempt(1e9, 0.1, 500, "No."), "failed", 60)
    queued, whole = (client.post("/v1/runs", json=each).json["id"] for each in (paper_case(), plant))
    return [queued, announced, work(whole)]


def test_the_spec_is_valid_and_has_every_route(schema):
    schema.validate()
    served = {
        (method, rule.rule.replace("<run:id>", "{id}"))
        for rule in APP.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.endpoint.partition(".")[0] not in ("page", "viewer", "api-docs")
    }
    assert served == set(ROUTES)


@pytest.mark.parametrize(("method", "path"), ROUTES)
def test_no_request_gets_a_5xx_or_an_answer_outside_the_spec(schema, run_ids, monkeypatch, method, path):
    monkeypatch.setattr("dueshop.limits.WAIT_SECONDS", 0.01)
    valid, invalid = (schema[path][method].as_strategy(mode) for mode in schemathesis.GenerationMode)

    @settings(max_examples=25)
    @given(valid | invalid, st.sampled_from([*run_ids, None]))
    def answers_within_the_spec(case, run_id):
        if run_id and "{id}" in path:
            case.path_parameters = {"id": run_id}
        case.call_and_validate(headers=KEY, checks=CHECKS)

    answers_within_the_spec()


def test_the_answers_to_real_problems_are_within_the_spec(schema, client, run_ids):
    def conforming(method, path, **request):
        case = schema[path][method].Case(**request)
        answer = case.call_and_validate(headers=KEY, checks=CHECKS)
        assert answer.status_code < 300, answer.text
        return answer

    for run in ({"id": run_id} for run_id in run_ids[1:]):
        for kind in ("csv", "xlsx", "svg"):
            conforming("GET", "/v1/runs/{id}/schedule", path_parameters=run, query={"format": kind})
        plan = conforming("GET", "/v1/runs/{id}/schedule", path_parameters=run).json()
        problem = conforming("GET", "/v1/runs/{id}/problem", path_parameters=run).json()
        conforming("POST", "/v1/validate", body=problem, media_type="application/json")
        conforming("POST", "/v1/runs", body=problem, media_type="application/json")
        for operations in (plan["operations"], plan["operations"][1:]):
            body = {"problem": problem, "schedule": {"operations": operations}}
            conforming("POST", "/v1/evaluate", body=body, media_type="application/json")
    conforming("GET", "/v1/runs")


def test_a_run_has_no_key_that_the_spec_leaves_out(client, run_ids):
    run = client.get(f"/v1/runs/{run_ids[1]}").json
    parts = {"Run": run, "Delivery": run["webhook"], "Attempt": run["webhook"]["attempts"][0]}
    for name, part in parts.items():
        assert set(part) == set(SPEC["components"]["schemas"][name]["properties"])


@pytest.mark.parametrize("path", ["/v1/runs", "/v1/validate", "/v1/evaluate"])
def test_the_examples_in_the_spec_work(client, path):
    example = SPEC["paths"][path]["post"]["requestBody"]["content"]["application/json"]["example"]
    assert client.post(path, json=example).status_code in (200, 202)
