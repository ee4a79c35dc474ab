"""A client that costs little, since it shares the cores with what it measures."""

import http.client
import json
import time
from collections.abc import Callable
from typing import Any

from tests.service import Process, Service, eventually, paper_case

CASE = json.dumps(paper_case()).encode()


class Client:
    def __init__(self, gateway: Service) -> None:
        self._connection = http.client.HTTPConnection(gateway.url.removeprefix("http://"), timeout=60)

    def ask(self, path: str, body: bytes | None = None) -> bytes:
        self._connection.request("POST" if body else "GET", path, body, {"Content-Type": "application/json"})
        answer = self._connection.getresponse()
        content = answer.read()
        if answer.status >= 300:
            raise RuntimeError(f"{path} answered {answer.status}: {content!r}")
        return content

    def submit(self, problem: bytes = CASE) -> str:
        return json.loads(self.ask("/v1/runs", problem))["id"]

    def result(self, run_id: str) -> dict[str, Any]:
        return eventually(lambda: _if_ended(json.loads(self.ask(f"/v1/runs/{run_id}?wait=30"))))

    def solve(self) -> None:
        if (run := self.result(self.submit()))["cost"] != 17:
            raise RuntimeError(f"the paper's first case ended as {run}")


def _if_ended(run: dict[str, Any]) -> dict[str, Any] | None:
    return run if run["finished_at"] else None


def seconds_of(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def await_pools(*workers: Process) -> None:
    """So that nothing is measured while the search is compiled."""
    eventually(lambda: all(len(worker.events("pool ready")) >= 2 for worker in workers), seconds=300)
