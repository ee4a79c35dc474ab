"""How the time to read a table grows with its rows: `python -m benchmarks.reading`."""

import csv
import io
import random
import time
from collections.abc import Iterator
from datetime import datetime, timedelta

from openpyxl import Workbook

from dueshop_schemas.tables import read_files

SMALL, LARGE = 10_000, 100_000
MOST_GROWTH = 15
STEPS = 10
REPEATS = 3
START = datetime(2027, 1, 4, 6)


def export(count: int) -> Iterator[list[object]]:
    """An ERP's open operations, in no order."""
    chance = random.Random(count)
    yield ["Order No", "Op No", "Work Center", "Run Time (h)", "Due Date", "Customer"]
    for row in chance.sample(range(count), count):
        job, step = divmod(row, STEPS)
        due = START + timedelta(minutes=37 * job)
        hours = chance.randint(10, 999) / 100
        yield [f"WO-{job:06}", 10 * (step + 1), f"M{chance.randrange(20)}", hours, due, "Stock"]


def as_csv(count: int) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(export(count))
    return text.getvalue().encode()


def as_xlsx(count: int) -> bytes:
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in export(count):
        sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def seconds_to_read(content: bytes) -> float:
    """From bytes to a validated problem, in processor time."""
    began = time.process_time()
    read_files([("export", content)], overrides={"start": START.isoformat()})
    return time.process_time() - began


def main() -> int:
    print(f"{'file':<6}{SMALL:>12,} rows{LARGE:>12,} rows   ratio (at most {MOST_GROWTH})")
    ratios = []
    for name, write in (("CSV", as_csv), ("XLSX", as_xlsx)):
        files = write(SMALL), write(LARGE)
        small, large = (min(seconds_to_read(content) for _ in range(REPEATS)) for content in files)
        ratios.append(large / small)
        print(f"{name:<6}{small:>15.2f} s{large:>15.2f} s{ratios[-1]:>8.1f}")
    return int(max(ratios) > MOST_GROWTH)


if __name__ == "__main__":
    raise SystemExit(main())
