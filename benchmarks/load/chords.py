"""From HTTP submit to result for the paper's first case, against a chord that does nothing."""

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from benchmarks.load import noop
from benchmarks.load.client import Client, await_pools, seconds_of
from dueshop.cores import usable_cores
from dueshop_store import Settings
from tests.service import Lab, Process

CLIENTS = 8
TURNS = 4  # the sides take turns, so that whatever else the machine does falls on both

Solve = Callable[[], None]


def measure(lab: Lab, scale: float) -> bool:
    settings, processes = Settings(redis_url=lab.redis().url), usable_cores()
    for name in noop.CHORDS:
        lab.add(Process, [sys.executable, "-m", noop.__name__, name, processes]).start()
    worker, gateway = lab.worker(processes), lab.gateway()
    await_pools(worker)
    sides = {name: [kind(settings).solve for _ in range(CLIENTS)] for name, kind in noop.CHORDS.items()}
    sides["dueshop"] = [Client(gateway).solve for _ in range(CLIENTS)]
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
    latency = {name: median(times["dueshop"]) / median(times[name]) for name in noop.CHORDS}
    throughput = {name: spent[name] / spent["dueshop"] for name in noop.CHORDS}
    for name in noop.CHORDS:
        print(f"  ours over the {name} chord's: median {latency[name]:.2f}, rate {throughput[name]:.2f}")
    print("  targets, against the plain chord: median at most 2, rate at least 0.5")
    return latency["plain"] <= 2 and throughput["plain"] >= 0.5


def _all_at_once(clients: Sequence[Solve], each: int) -> float:
    with ThreadPoolExecutor(len(clients)) as threads:
        return seconds_of(lambda: list(threads.map(lambda solve: [solve() for _ in range(each)], clients)))
