"""From HTTP submit to result for the paper's first case, against a chord that does nothing."""

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from benchmarks.load import noop
from benchmarks.load.client import Client, await_pools, seconds_of
from dueshop.cores import usable_cores
from dueshop_store import Settings, Store
from tests.service import Lab, Process

CLIENTS = 8
TURNS = 4  # the two sides take turns, so that whatever else the machine does falls on both

Solve = Callable[[], None]


def measure(lab: Lab, scale: float) -> bool:
    store, processes = Store(Settings(redis_url=lab.redis().url)), usable_cores()
    lab.add(Process, [sys.executable, "-m", noop.__name__, processes]).start()
    worker, gateway = lab.worker(processes), lab.gateway()
    await_pools(worker)
    sides = {
        "no-op chord": [lambda: noop.solve(store)] * CLIENTS,
        "dueshop": [Client(gateway).solve for _ in range(CLIENTS)],
    }
    for clients in sides.values():
        _all_at_once(clients, 3)

    each = max(1, round(20 * scale))
    times = {name: [] for name in sides}
    spent = dict.fromkeys(sides, 0.0)
    for _ in range(TURNS):
        for name, clients in sides.items():
            times[name] += [seconds_of(clients[0]) for _ in range(3 * each)]
            spent[name] += _all_at_once(clients, each)
    for name in sides:
        rate = TURNS * CLIENTS * each / spent[name]
        print(f"  {name:12} median {median(times[name]) * 1000:6.1f} ms, {rate:6.1f} a second")
    latency = median(times["dueshop"]) / median(times["no-op chord"])
    throughput = spent["no-op chord"] / spent["dueshop"]
    print(f"  median: {latency:.2f} of the no-op chord's (at most 2); rate: {throughput:.2f} (at least 0.5)")
    return latency <= 2 and throughput >= 0.5


def _all_at_once(clients: Sequence[Solve], each: int) -> float:
    with ThreadPoolExecutor(len(clients)) as threads:
        return seconds_of(lambda: list(threads.map(lambda solve: [solve() for _ in range(each)], clients)))
