"""python -m benchmarks.soak [--runs 500] [--seed 0]: runs under random kills. None may be lost.

Redis, one gateway, one worker and that worker's pool processes are killed with SIGKILL, and started again.
A second gateway and a second worker are spared, since only a process that lives on can show a leak.
"""

import argparse
import random
import sys
import tempfile
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import psutil
from standardwebhooks import Webhook

from benchmarks.load.client import await_pools
from tests.flights import SECRET
from tests.receiver import Receiver
from tests.service import Lab, Process, Service, eventually, paper_case

_SECONDS_BETWEEN_RUNS = 0.2
_SETTLING_SECONDS = 120
_FLAT = 1.1


class Saboteur(threading.Thread):
    def __init__(self, redis: Process, gateway: Process, worker: Process, seed: int) -> None:
        super().__init__(daemon=True)
        self.kills: Counter[str] = Counter()
        self.enough = threading.Event()
        self._parts = {"redis": redis, "gateway": gateway, "worker": worker}
        self._draw = random.Random(seed)

    def run(self) -> None:
        while not self.enough.wait(self._draw.uniform(1, 5)):
            victim = self._draw.choice([*self._parts, "pool process"])
            if part := self._parts.get(victim):
                part.kill()
                time.sleep(self._draw.uniform(0, 2))
                part.start()
                self.kills[victim] += 1
            elif processes := self._parts["worker"].family("dueshop_worker.pool"):
                with suppress(psutil.NoSuchProcess):
                    self._draw.choice(processes).kill()
                    self.kills[victim] += 1


def submit(gateways: Sequence[Service], number: int, webhook: str, draw: random.Random) -> str:
    """As a careful client would: again, under the same key, until a gateway says 202."""
    problem = paper_case(number % 6 + 1, time_limit=0.5 if number % 4 == 0 else 0, webhook={"url": webhook})

    def accepted() -> str | None:
        headers = {"Idempotency-Key": f"soak-{number}"}
        answer = draw.choice(gateways).http.post("/v1/runs", json=problem, headers=headers)
        return answer.json()["id"] if answer.status_code == 202 else None

    return eventually(accepted)


def has_valid_schedule(gateway: Service, run_id: str) -> bool:
    path = f"/v1/runs/{run_id}"
    if (run := gateway.http.get(path).json())["status"] != "succeeded":
        return False
    problem, schedule = (gateway.http.get(f"{path}/{part}").json() for part in ("problem", "schedule"))
    plan = {"problem": problem, "schedule": {"operations": schedule["operations"]}}
    verdict = gateway.http.post("/v1/evaluate", json=plan).json()
    return verdict["feasible"] and verdict["cost"] == run["cost"]


def announced_once(receiver: Receiver) -> set[str]:
    ids = defaultdict(set)
    for message in list(receiver.messages):
        Webhook(SECRET).verify(message.body, message.headers)
        ids[message.run_id].add(message.headers["webhook-id"])
    return {run_id for run_id, used in ids.items() if len(used) == 1}


def megabytes(part: Process) -> float:
    return sum(process.memory_info().rss for process in part.family()) / 2**20


def settle(done: Callable[[], bool]) -> None:
    with suppress(TimeoutError):
        eventually(done, _SETTLING_SECONDS)


def soak(lab: Lab, receiver: Receiver, runs: int, seed: int) -> bool:
    redis, workers, gateways = lab.redis(), [lab.worker(), lab.worker()], [lab.gateway(), lab.gateway()]
    await_pools(*workers)
    spared = {"gateway": gateways[1], "worker": workers[1]}
    saboteur, draw, accepted = Saboteur(redis, gateways[0], workers[0], seed), random.Random(seed), []
    saboteur.start()
    for number in range(runs):
        accepted.append(submit(gateways, number, receiver.url, draw))
        if number == runs // 3:
            warm = {name: megabytes(part) for name, part in spared.items()}
        time.sleep(_SECONDS_BETWEEN_RUNS)
    saboteur.enough.set()
    saboteur.join()
    settle(lambda: {message.run_id for message in receiver.messages} >= set(accepted))
    growth = {name: megabytes(part) / warm[name] for name, part in spared.items()}

    ended = {run_id for run_id in accepted if has_valid_schedule(gateways[1], run_id)}
    announced = announced_once(receiver)
    lost, extra = set(accepted) - (ended & announced), announced - set(accepted)
    print("kills:", ", ".join(f"{count} {victim}" for victim, count in saboteur.kills.most_common()))
    print(f"accepted {len(accepted)}, ended {len(ended)}, announced {len(announced)}, lost {len(lost)}")
    print(f"runs made twice: {len(extra)}; webhooks repeated: {len(receiver.messages) - len(announced)}")
    for name, ratio in growth.items():
        print(f"{name} memory: {warm[name]:.0f} MB a third of the way in, {ratio:.3f} of that at the end")
    return not lost and not extra and max(growth.values()) <= _FLAT


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=500)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    settings = {"webhook_secret": SECRET, "webhook_allow": "127.0.0.1"}
    with (
        tempfile.TemporaryDirectory() as folder,
        Receiver() as receiver,
        Lab(Path(folder), **settings) as lab,
    ):
        return not soak(lab, receiver, arguments.runs, arguments.seed)


if __name__ == "__main__":
    sys.exit(main())
