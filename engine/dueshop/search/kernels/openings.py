"""Calendar look-ups, in constant time unless openings crowd into one bucket."""

from dueshop.search.compiled import inlined, kernel
from dueshop.search.kernels.arrays import Array, Record, Shop, wide


@inlined
def opening_at(shop: Shop, calendar: int, time: int) -> int:
    """The first opening that closes after `time`."""
    bucket = min(time >> shop.bucket_bits, shop.buckets.shape[1] - 2)
    low = wide(shop.buckets[calendar, max(bucket, 0)])
    high = wide(shop.buckets[calendar, max(bucket, 0) + 1])
    while low < high:
        middle = (low + high) >> 1
        if shop.openings[middle].closes > time:
            high = middle
        else:
            low = middle + 1
    return int(low)


@inlined
def earliest_run(shop: Shop, mode: Record, ready: int) -> tuple[int, int]:
    """The start and end of work that begins as soon after `ready` as its calendar lets it."""
    if mode.calendar == 0:
        return ready, ready + mode.duration
    row = opening_at(shop, mode.calendar, ready)
    start = max(ready, shop.openings[row].opens)
    while start + mode.duration > shop.openings[row].closes:
        if mode.resumable:
            return start, _paused_end(shop.openings, row, start, mode.duration)
        row += 1
        start = shop.openings[row].opens
    return start, start + mode.duration


@inlined
def after_work(shop: Shop, calendar: int, begin: int, work: int) -> int:
    """When `work` ticks of open time have passed since `begin`."""
    if calendar == 0 or work == 0:
        return begin + work
    row = opening_at(shop, calendar, begin)
    return _paused_end(shop.openings, row, max(begin, shop.openings[row].opens), work)


@kernel
def _paused_end(openings: Array, row: int, start: int, work: int) -> int:
    while start + work > openings[row].closes:
        work -= openings[row].closes - start
        row += 1
        start = openings[row].opens
    return start + work


@inlined
def before_work(shop: Shop, calendar: int, end: int, work: int) -> int:
    """The latest time that leaves `work` ticks of open time before `end`. Negative if there is none."""
    if calendar == 0 or work == 0:
        return end - work
    row = opening_at(shop, calendar, end - 1)
    while end - work < shop.openings[row].opens:
        if row == shop.buckets[calendar, 0]:
            return -1
        work -= max(0, end - shop.openings[row].opens)
        row -= 1
        end = shop.openings[row].closes
    return end - work


@inlined
def latest_start(shop: Shop, mode: Record, deadline: int) -> int:
    """The latest start of work that ends by `deadline`. Negative if there is none."""
    if mode.calendar == 0 or mode.resumable:
        return before_work(shop, mode.calendar, deadline, mode.duration)
    row = opening_at(shop, mode.calendar, deadline - 1)
    while deadline - mode.duration < shop.openings[row].opens:
        if row == shop.buckets[mode.calendar, 0]:
            return -1
        row -= 1
        deadline = shop.openings[row].closes
    return int(deadline - mode.duration)
