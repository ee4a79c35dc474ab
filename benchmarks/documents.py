"""What reading and writing documents costs, as ratios of CPU time from one run.

python -m benchmarks.documents
"""

import json
import time
from collections.abc import Callable
from random import Random

from dueshop.dispatch import forward_lptr
from dueshop_schemas import parse_json, read_problem, schedule_document

MACHINES = 20


def shop_text(operations: int) -> bytes:
    random = Random(0)

    def route() -> list[dict[str, object]]:
        order = random.sample(range(MACHINES), MACHINES)
        return [{"machine": f"M{each}", "duration": random.randint(1, 999) / 100} for each in order]

    count = operations // MACHINES
    jobs = [{"id": f"J{n}", "due": random.randint(0, 6 * count), "operations": route()} for n in range(count)]
    return json.dumps({"maintenance": [{"start": 15, "duration": 2, "every": 18}], "jobs": jobs}).encode()


def seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        began = time.process_time()
        work()
        return time.process_time() - began

    return min(once(), once())


def measure(operations: int) -> dict[str, float]:
    text = shop_text(operations)
    submission = read_problem(parse_json(text))
    schedule = forward_lptr(submission.problem)
    return {
        "parse and check": seconds(lambda: read_problem(parse_json(text))),
        "load a stored problem": seconds(lambda: read_problem(submission.document, trusted=True)),
        "write the schedule": seconds(lambda: schedule_document(schedule)),
    }


def main() -> None:
    small, large = measure(10_000), measure(100_000)
    print(f"{'100,000 operations':24}{'seconds':>9}{'over 10,000':>13}{'over checking':>15}")
    for stage, took in large.items():
        print(f"{stage:24}{took:9.2f}{took / small[stage]:13.1f}{took / large['parse and check']:15.2f}")


if __name__ == "__main__":
    main()
