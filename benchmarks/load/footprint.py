"""What one run costs: bytes and commands in the store, and core-seconds in the worker."""

import json
import random
from typing import Any

import redis

from benchmarks.load.client import Client, await_pools
from dueshop.cores import usable_cores
from dueshop_store import keys
from tests.service import Lab, Process, paper_case


def measure(lab: Lab, scale: float) -> bool:
    server = lab.redis("--auto-aof-rewrite-percentage", 0)
    store, worker, client = redis.Redis(port=server.port), lab.worker(usable_cores()), Client(lab.gateway())
    await_pools(worker)
    kinds = {
        "9 operations, no search": (paper_case(), max(1, round(100 * scale))),
        "2,000 operations, no search": (_shop(200, time_limit=0), max(1, round(10 * scale))),
        "2,000 operations, 5 s search": (_shop(200, time_limit=5), 1),
        "100,000 operations, no search": (_shop(10_000, time_limit=0), 1),
    }
    headings = ("bytes kept", "bytes written", "commands", "store core-s", "worker core-s")
    print(f"  {'a run of':30}", *(f"{heading:>13}" for heading in headings))
    for name, (problem, count) in kinds.items():
        before, body = _totals(store, worker), json.dumps(problem).encode()
        runs = [client.result(client.submit(body)) for _ in range(count)]
        if any(run["status"] != "succeeded" for run in runs):
            return False
        each = [(new - old) / count for old, new in zip(before, _totals(store, worker), strict=True)]
        kept = sum(store.memory_usage(key(runs[-1]["id"]), samples=0) for key in (keys.run, keys.documents))
        print(f"  {name:30} {kept:13,} {each[0]:13,.0f} {each[1]:13,.0f} {each[2]:13.3f} {each[3]:13.3f}")
    return True


def _totals(store: redis.Redis, worker: Process) -> tuple[float, ...]:
    """Commands inside scripts count, and so does the worker's idle polling."""
    info = store.info()
    return (
        info["aof_current_size"],
        info["total_commands_processed"],
        info["used_cpu_sys"] + info["used_cpu_user"],
        sum(sum(process.cpu_times()[:2]) for process in worker.family()),
    )


def _shop(jobs: int, time_limit: float) -> dict[str, Any]:
    draw = random.Random(1)

    def job(number: int) -> dict[str, Any]:
        route = [{"machine": f"M{m}", "duration": draw.randint(1, 99)} for m in draw.sample(range(10), 10)]
        return {"id": f"J{number}", "due": draw.randint(500, 60 * jobs), "operations": route}

    return {"jobs": [job(number) for number in range(jobs)], "options": {"time_limit": time_limit}}
