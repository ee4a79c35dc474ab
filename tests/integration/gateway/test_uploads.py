import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields
from io import BytesIO

import pytest

from dueshop import limits
from dueshop_gateway.parameters import UploadSchema
from dueshop_schemas.tables import ReadOptions
from tests.service import paper_case

ORDERS = "job,machine,duration,due\nA,Saw,3,4\nA,Mill,2,4\n"


def form(text=ORDERS, **fields):
    return {"file": (BytesIO(text.encode()), "orders.csv"), **fields}


def test_files_and_settings_make_one_run_that_says_how_they_were_read(client, work):
    settings = json.dumps({"options": {"time_limit": 0}})
    extra = (BytesIO(b'{"tardiness_cost": 10}'), "shop.json")
    data = {"file": [form()["file"], extra], "settings": settings, "decimal": ""}
    run = client.get(f"/v1/runs/{work(client.post('/v1/runs', data=data).json['id'])}").json
    assert run["cost"] == 10
    assert any("orders.csv" in note for note in run["notes"])


def test_form_fields_settle_how_a_file_is_read(client):
    data = form("job;machine;Dauer X;due\nA;Saw;1,234;4\n", decimal="comma", columns=["duration=Dauer X"])
    problem = client.post("/v1/validate", data=data).json["problem"]
    assert problem["jobs"][0]["operations"][0]["duration"] == 1.234


def test_every_way_to_read_a_file_is_a_form_field():
    assert set(UploadSchema().fields) == {
        "file",
        "settings",
        *(option.name for option in fields(ReadOptions)),
    }


def test_a_fault_in_a_file_names_the_file_and_the_row(client):
    answer = client.post("/v1/runs", data=form(ORDERS + "B,Saw,-1,4\n"))
    assert answer.status_code == 422
    assert "orders.csv, row 4" in answer.json["errors"][0]["detail"]


@pytest.mark.parametrize(("field", "value"), [("settings", "{"), ("settings", "[]"), ("date-order", "dmy")])
def test_a_bad_or_unknown_form_field_is_named(client, field, value):
    answer = client.post("/v1/validate", data=form(**{field: value}))
    assert (answer.status_code, answer.json["errors"][0]["parameter"]) == (422, field)


def test_a_form_needs_a_file_an_ending_and_a_bounded_number_of_parts(client):
    kind = "multipart/form-data; boundary=b"
    part = '--b\r\nContent-Disposition: form-data; name="sheets"\r\n\r\nx\r\n'
    bodies = (part + "--b--\r\n", part, part * (limits.FORM_PARTS + 1) + "--b--\r\n")
    statuses = [client.post("/v1/runs", data=body, content_type=kind).status_code for body in bodies]
    assert statuses == [422, 400, 413]


def test_the_same_key_and_problem_give_one_run_even_in_a_race(client):
    def submit(_):
        return client.post("/v1/runs", json=paper_case(), headers={"Idempotency-Key": "week-3"})

    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(submit, range(8)))
    [run] = client.get("/v1/runs").json["runs"]
    assert {(answer.status_code, answer.json["id"]) for answer in answers} == {(202, run["id"])}


def test_a_retried_form_is_the_same_run_though_its_boundary_differs_and_another_is_an_error(client):
    key = {"Idempotency-Key": "week-3"}
    first, retry = (client.post("/v1/runs", data=form(), headers=key) for _ in range(2))
    assert first.request.content_type != retry.request.content_type
    assert first.json["id"] == retry.json["id"]
    other = client.post("/v1/runs", data=form(ORDERS + "B,Saw,1,4\n"), headers=key)
    assert (other.status_code, other.json["errors"][0]["parameter"]) == (422, "Idempotency-Key")
