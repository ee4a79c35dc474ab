"""Runs that are kept in flight while a test does its damage, and the check that none of them was lost."""

import uuid
from pathlib import Path
from typing import Any

import psutil
from standardwebhooks import Webhook

from tests.receiver import Receiver
from tests.service import ROOT, Service, eventually, paper_case

SECRET = "whsec_" + "c2VjcmV0" * 4

# Settings for a `Lab` whose workers use tests/stand_ins and are quickly taken for dead.
SCRIPTED = {
    "PYTHONPATH": ROOT / "tests/stand_ins",
    "webhook_secret": SECRET,
    "webhook_allow": "127.0.0.1",
    "lease_seconds": 1.5,
    "cores": 2,
}


class Flights:
    def __init__(self, service: Service, receiver: Receiver, folder: Path) -> None:
        self.service = service
        self.receiver = receiver
        self.gate = folder / f"gate-{uuid.uuid4().hex}"
        self.accepted: list[str] = []

    def submit(self, *held: str, time_limit: float = 600, **script: Any) -> str:
        metadata = {"gate": str(self.gate), "held": held, **script}
        problem = paper_case(time_limit=time_limit, metadata=metadata, webhook={"url": self.receiver.url})
        self.accepted.append(self.service.submit(problem))
        return self.accepted[-1]

    def take_off(self) -> None:
        """Leave runs at every stage: searching, in a dispatching method, and queued."""
        self.submit("search")
        self.holder_of("search")
        for _ in range(4):
            self.submit("forward_lptr1")
        self.holder_of("forward_lptr1")

    def holder_of(self, method: str) -> psutil.Process:
        """The pool process that waits at the gate in this method, once there is one."""
        return eventually(lambda: self.holders_of(method))[0]

    def holders_of(self, method: str) -> list[psutil.Process]:
        signs = self.gate.parent.glob(f"{self.gate.name}-{method}-*")
        pids = (int(sign.name.rpartition("-")[2]) for sign in signs)
        return [psutil.Process(pid) for pid in pids if psutil.pid_exists(pid)]

    def land(self) -> list[dict[str, Any]]:
        """Open the gate, and find every run ended with a valid schedule and announced under one id."""
        self.gate.touch()
        runs = [self.service.finished(run_id) for run_id in self.accepted]
        for run in runs:
            assert (run["status"], run["cost"]) == ("succeeded", 17), run
            self._check_schedule(run["id"])
            assert len(self.announcements(run["id"])) == 1
        return runs

    def announcements(self, run_id: str) -> set[str]:
        messages = eventually(lambda: [each for each in self.receiver.messages if each.run_id == run_id])
        for message in messages:
            Webhook(SECRET).verify(message.body, message.headers)
        return {message.headers["webhook-id"] for message in messages}

    def _check_schedule(self, run_id: str) -> None:
        schedule = self.service.http.get(f"/v1/runs/{run_id}/schedule").raise_for_status().json()
        plan = {"problem": paper_case(), "schedule": {"operations": schedule["operations"]}}
        verdict = self.service.http.post("/v1/evaluate", json=plan).raise_for_status().json()
        assert (verdict["feasible"], verdict["cost"]) == (True, 17)
