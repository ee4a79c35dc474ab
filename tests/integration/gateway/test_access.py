from contextlib import ExitStack

import pytest
from werkzeug.exceptions import TooManyRequests

from dueshop_gateway.seats import Seats
from dueshop_store.setting_values import api_keys
from tests.service import paper_case

KEYS = api_keys("north:n-secret,north:n-next,south:s-secret")
ELSEWHERE = {"REMOTE_ADDR": "192.0.2.7"}


def bearer(secret):
    return {"Authorization": f"Bearer {secret}"}


@pytest.mark.parametrize(
    "offered", ["", "Bearer", "Bearer n-secre", "Bearer north", "Basic n-secret", "Bearer é"]
)
def test_a_missing_or_wrong_key_gets_401(gateway, offered):
    answer = gateway(api_keys=KEYS).get("/v1/runs", headers={"Authorization": offered})
    assert (answer.status_code, answer.www_authenticate.type) == (401, "bearer")


def test_every_api_route_needs_a_key_and_no_other_does(gateway):
    client = gateway(api_keys=KEYS, allow_anonymous=True)
    for rule in client.application.url_map.iter_rules():
        path = rule.rule.replace("<run:id>", "0" * 32)
        for method in rule.methods:
            assert (client.open(path, method=method).status_code == 401) == path.startswith("/v1/"), rule


def test_anothers_run_looks_like_no_run_on_every_route(gateway, work):
    client = gateway(api_keys=KEYS)
    run_id = work(client.post("/v1/runs", json=paper_case(), headers=bearer("n-secret")).json["id"])
    rules = [rule for rule in client.application.url_map.iter_rules() if "id" in rule.arguments]
    assert len(rules) >= 6
    for rule in rules:
        [method] = rule.methods - {"HEAD", "OPTIONS"}
        theirs, nobodys = (
            client.open(rule.rule.replace("<run:id>", each), method=method, headers=bearer("s-secret"))
            for each in (run_id, "0" * 32)
        )
        assert (theirs.status_code, theirs.json) == (404, nobodys.json)
    assert client.get("/v1/runs", headers=bearer("s-secret")).json["runs"] == []
    assert client.get(f"/v1/runs/{run_id}", headers=bearer("n-next")).json["cost"] == 17


def test_owners_do_not_share_idempotency_keys(gateway):
    client = gateway(api_keys=KEYS)
    headers = [bearer(secret) | {"Idempotency-Key": "1"} for secret in ("n-secret", "s-secret")]
    assert len({client.post("/v1/runs", json=paper_case(), headers=each).json["id"] for each in headers}) == 2


def test_a_key_is_good_from_anywhere_under_any_name(gateway):
    headers = bearer("s-secret") | {"Host": "plans.test", "Origin": "https://proxy.test"}
    assert gateway(api_keys=KEYS).get("/v1/runs", headers=headers, environ_base=ELSEWHERE).status_code == 200


def test_with_no_keys_another_machine_is_refused_unless_that_is_allowed(gateway):
    claims = {"X-Forwarded-For": "127.0.0.1"}
    assert gateway().get("/v1/runs", headers=claims, environ_base=ELSEWHERE).status_code == 403
    assert gateway(allow_anonymous=True).get("/v1/runs", environ_base=ELSEWHERE).status_code == 200


@pytest.mark.parametrize(
    ("settings", "served", "refused"),
    [
        (
            {},
            "localhost:8000 LOCALHOST 127.0.0.1:1 [::1]:8000",
            "foreign.test localhost.foreign.test 0.0.0.0 a@b",
        ),
        ({"allow_anonymous": True}, "192.0.2.7:8000", "foreign.test 127.0.0.1.foreign.test"),
        ({"allowed_hosts": ("plans.test",)}, "plans.test:443 localhost", "x.plans.test"),
    ],
)
def test_with_no_keys_a_foreign_name_that_points_here_is_refused(gateway, settings, served, refused):
    client = gateway(**settings)
    for hosts, status in ((served, 200), (refused, 403)):
        for host in hosts.split():
            assert client.get("/v1/runs", environ_overrides={"HTTP_HOST": host}).status_code == status, host


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://localhost", "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 200),
        ({"Origin": "https://foreign.test", "Sec-Fetch-Dest": "document"}, 403),
        ({"Origin": "http://localhost:3000"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}, 403),
    ],
)
def test_with_no_keys_a_foreign_page_may_link_here_and_do_no_more(client, headers, status):
    assert client.post("/v1/validate", json=paper_case(), headers=headers).status_code == status
    assert client.get("/v1/runs", headers=headers).status_code == status


def test_one_owner_cannot_take_every_seat():
    seats = Seats(4, several_owners=True, refusal="Full.")
    with ExitStack() as held:
        for owner in ("north", "north", "north"):
            held.enter_context(seats.take(owner))
        with pytest.raises(TooManyRequests):
            held.enter_context(seats.take("north"))
        held.enter_context(seats.take("south"))
        with pytest.raises(TooManyRequests):
            held.enter_context(seats.take("west"))
