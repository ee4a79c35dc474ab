"""2,000 runs are queued through two gateways; then two workers start, and drain them."""

import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median, quantiles

from benchmarks.load.client import Client, seconds_of
from dueshop_store import Settings, Store, metrics
from dueshop_store.readings import take_readings
from tests.service import Lab

_GIVE_UP_SECONDS = 240


def measure(lab: Lab, scale: float) -> bool:
    store = Store(Settings(redis_url=lab.redis().url))
    clients = [Client(lab.gateway()) for _ in range(2)]
    with ThreadPoolExecutor(2) as threads:
        halves = threads.map(lambda client: [client.submit() for _ in range(round(1000 * scale))], clients)
        accepted = [run_id for half in halves for run_id in half]

    def probe() -> list[float]:
        time.sleep(0.1)
        return [seconds_of(lambda each=each: each.ask("/v1/runs?limit=20")) for each in clients]

    idle = [seconds for _ in range(20) for seconds in probe()]
    began, busy = time.monotonic(), []
    for _ in range(2):
        lab.worker()
    while (
        take_readings(store).runs["finished"] < len(accepted) and time.monotonic() - began < _GIVE_UP_SECONDS
    ):
        busy += probe()
    took = time.monotonic() - began

    lost = sum((run := store.get(run_id)).cost != 17 or not run.ended for run_id in accepted)
    repairs = take_readings(store).counts.get(metrics.REPAIRS.field(""), 0)
    print(f"  {len(accepted)} accepted, {len(accepted) - lost} ended in {took:.0f} s, {lost} lost")
    print(f"  tasks that the reapers sent again: {repairs:.0f}")
    slowest = quantiles(busy, n=100, method="inclusive")[-1]
    print(
        f"  listing: median {median(busy) * 1000:.1f} ms ({median(busy) / median(idle):.1f} of idle), "
        f"99th percentile {slowest * 1000:.0f} ms (at most 1000)"
    )
    return lost == 0 and slowest <= 1
