"""The limits, on a real gateway whose memory is capped, and whose processor time for a refusal is too."""

import json
import select
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from http.client import HTTPResponse

import psutil
import pytest

from dueshop import limits
from tests.service import Lab, eventually, paper_case

pytestmark = pytest.mark.skipif(not psutil.LINUX, reason="caps another process's memory, which needs Linux")

MEMORY_CAP = 2 * 2**30
REFUSAL_CPU_SECONDS = 2
WAITS = 20
JSON = {"Content-Type": "application/json"}
STEP = {"machine": "M", "duration": 1}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with Lab(tmp_path_factory.mktemp("limits"), max_waits=WAITS) as lab:
        lab.redis()
        yield lab


@pytest.fixture(scope="module")
def gateway(lab):
    gateway = lab.gateway()
    gateway.family()[-1].rlimit(psutil.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    return gateway


@contextmanager
def cheaply(gateway):
    """Processor time, which a busy machine does not stretch. It fails too if the process dies."""
    process = gateway.family()[-1]
    before = sum(process.cpu_times()[:2])
    yield
    assert sum(process.cpu_times()[:2]) - before < REFUSAL_CPU_SECONDS


def shop(jobs=1, steps=1, **more):
    return json.dumps({"jobs": [{"id": job, "operations": [STEP] * steps} for job in range(jobs)]} | more)


def begin_post(gateway, framing, data=b""):
    connection = socket.create_connection(("127.0.0.1", gateway.http.base_url.port), timeout=60)
    head = f"POST /v1/runs HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n{framing}\r\n\r\n"
    connection.sendall(head.encode() + data)
    return connection


def status_of(connection):
    with connection, HTTPResponse(connection) as answer:
        answer.begin()
        assert answer.headers["Content-Type"] == "application/problem+json"
        return answer.status


ENDLESS_PAUSES = {
    "maintenance": [{"start": 0, "duration": 1, "every": 2}],
    "jobs": [{"id": 1, "operations": [{"machine": "M", "duration": 10**11, "resumable": True}]}],
}
PAST_A_LIMIT = {
    "brackets": (lambda: "[" * 100_000, 400, limits.NESTING),
    "metadata": (lambda: shop(metadata=json.loads("[" * 99 + "]" * 99)), 422, limits.NESTING),
    "values": (lambda: "[" + "{}," * limits.JSON_VALUES + "{}]", 400, limits.JSON_VALUES),
    "jobs": (lambda: shop(jobs=limits.JOBS + 1), 422, limits.JOBS),
    "operations": (lambda: shop(steps=limits.OPERATIONS + 1), 422, limits.OPERATIONS),
    "machines": (
        lambda: shop(machines=[{"id": n} for n in range(limits.MACHINES + 1)]),
        422,
        limits.MACHINES,
    ),
    "magnitude": (lambda: shop(now=1e300), 422, limits.MAGNITUDE),
    "text": (lambda: shop(name="x" * 10**7), 422, limits.TEXT_LENGTH),
    "stops": (lambda: json.dumps(ENDLESS_PAUSES), 422, limits.CALENDAR_STOPS),
    "time_limit": (lambda: shop(options={"time_limit": limits.TIME_LIMIT + 1}), 422, limits.TIME_LIMIT),
    "threads": (lambda: shop(options={"threads": limits.THREADS + 1}), 422, limits.THREADS),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_past_a_limit_comes_a_cheap_refusal_that_states_it(gateway, name):
    body, status, limit = PAST_A_LIMIT[name]
    with cheaply(gateway):
        answer = gateway.http.post("/v1/runs", content=body(), headers=JSON)
    assert answer.status_code == status, answer.text
    assert f"{limit:,}" in answer.text


def test_a_hundred_thousand_operations_are_accepted(gateway):
    assert gateway.http.post("/v1/runs", content=shop(5000, 20), headers=JSON).status_code == 202


def test_a_body_declared_too_large_is_refused_before_it_is_sent(gateway):
    assert status_of(begin_post(gateway, f"Content-Length: {limits.BODY_BYTES + 1}")) == 413


@pytest.mark.parametrize("chunked", [False, True])
def test_a_client_that_sends_all_of_a_body_too_large_still_gets_its_413(gateway, chunked):
    pieces = [shop().encode(), *[b" " * 2**20] * (limits.BODY_BYTES // 2**20 + 30)]
    with cheaply(gateway):
        answer = gateway.http.post(
            "/v1/runs", content=iter(pieces) if chunked else b"".join(pieces), headers=JSON
        )
    assert answer.status_code == 413


def test_a_chunked_body_within_the_limit_is_read(gateway):
    assert gateway.http.post("/v1/validate", content=iter([shop().encode(), b" "]), headers=JSON).is_success


@pytest.mark.parametrize("framing", ["Content-Length: 9999", "Transfer-Encoding: chunked"])
def test_a_body_that_is_cut_off_or_badly_framed_is_not_run(gateway, framing):
    connection = begin_post(gateway, framing, shop().encode() + b"\r\n")
    connection.shutdown(socket.SHUT_WR)
    assert status_of(connection) == 400


@pytest.mark.parametrize(
    ("header", "status"),
    [("Authorization Bearer my-key", 400), ("X: " + "my-key" * 2000, 431)],
    ids=["malformed", "long"],
)
def test_a_broken_header_gets_a_problem_document_and_is_not_logged(gateway, header, status):
    assert status_of(begin_post(gateway, header)) == status
    assert "my-key" not in gateway.log


def test_only_so_many_large_bodies_are_in_hand_and_small_ones_pass_them(gateway):
    large = b" " * (limits.LARGE_BODY_BYTES + 2**17)
    with ExitStack() as unfinished:
        uploads = [
            unfinished.enter_context(begin_post(gateway, f"Content-Length: {2 * len(large)}", large))
            for _ in range(limits.LARGE_BODIES + 1)
        ]
        [refused] = eventually(lambda: select.select(uploads, [], [], 0)[0])
        assert status_of(refused) == 429
        assert gateway.http.post("/v1/validate", content=shop(), headers=JSON).is_success


def test_held_waits_starve_nothing_and_those_past_the_limit_are_refused(gateway):
    path = f"/v1/runs/{gateway.submit(paper_case())}"
    with ThreadPoolExecutor(3 * WAITS) as pool:
        waits = [pool.submit(gateway.http.get, f"{path}?wait=30") for _ in range(3 * WAITS)]
        eventually(lambda: sum(each.done() for each in waits) >= 2 * WAITS)
        assert gateway.http.get(path).json()["status"] == "queued"
        assert gateway.http.delete(path).status_code == 204
    answers = [each.result() for each in waits]
    assert sorted(answer.status_code for answer in answers) == [404] * WAITS + [429] * 2 * WAITS
    assert all("Retry-After" in answer.headers for answer in answers if answer.status_code == 429)


def test_a_store_that_hangs_gives_503_and_is_used_again_once_it_wakes(lab, gateway):
    store, run_id = lab.processes[0].popen, gateway.submit(paper_case())
    store.send_signal(signal.SIGSTOP)
    try:
        with ThreadPoolExecutor(5) as pool:
            posted = pool.submit(gateway.http.post, "/v1/runs", json=paper_case())
            paths = ("/metrics", "/readyz", "/v1/runs", f"/v1/runs/{run_id}?wait=30")
            metrics, *answers = *pool.map(gateway.http.get, paths), posted.result()
    finally:
        store.send_signal(signal.SIGCONT)
    assert [(answer.status_code, "Retry-After" in answer.headers) for answer in answers] == [(503, True)] * 4
    assert "dueshop_store_up 0" in metrics.text
    assert eventually(lambda: gateway.http.get("/readyz").is_success)
