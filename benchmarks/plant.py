"""A seeded metalworking plant of 11 machines that uses the whole model."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from random import Random
from zoneinfo import ZoneInfo

from dueshop import Alternative, Calendar, Clock, Due, Job, Machine, Operation, Problem, Shift, Shifts, Stop
from dueshop.dispatch import forward_lptr

MINUTE, HOUR, DAY = 60, 3600, 86400
ZONE = "Europe/Berlin"
# A Monday, with Easter and a clock change less than a week ahead.
CLOCK = Clock(HOUR, "hour", datetime(2027, 3, 22, 6, tzinfo=ZoneInfo(ZONE)), ZONE)
HOLIDAYS = frozenset({date(2027, 3, 26), date(2027, 3, 29), date(2027, 5, 6), date(2027, 5, 17)})
NOW = 4 * HOUR
JOBS_A_DAY = 7.5  # a working day; about all that the mills can make, so some jobs must be late
MATERIALS = ["steel", "stainless", "aluminium"]
COLOURS = ["white", "grey", "red", "black"]  # from light to dark


def plant(jobs: int, seed: int) -> Problem:
    """Seen four hours into Monday: some orders have begun, and a few starts have been promised."""
    rng = Random(seed)
    days = jobs / JOBS_A_DAY
    orders = [_order(rng, f"WO-{1001 + index}", days) for index in range(jobs)]
    machines = _machines()
    begun = min(6, jobs // 3)
    orders[:begun] = _under_way(orders[:begun], machines)
    return Problem(orders, machines, now=NOW, clock=CLOCK, name=f"plant, {jobs} jobs, seed {seed}")


def _calendar(hours: list[tuple[int, int]], *stops: Stop) -> Calendar:
    weekly = [Shift(day, time(opens), time(closes)) for day in range(5) for opens, closes in hours]
    return Calendar(stops, Shifts(CLOCK, weekly, HOLIDAYS))


def _machines() -> list[Machine]:
    two = [(6, 14), (14, 22)]
    three = [*two, (22, 6)]
    service = Stop(2 * DAY, 2 * HOUR, every=7 * DAY, name="weekly service", clock=CLOCK)
    breakdown = Stop(DAY + 3 * HOUR, 9 * HOUR, name="spindle repair")
    filters = Stop(8 * HOUR, 20 * MINUTE, every=DAY, name="filter change", clock=CLOCK)
    reline = Stop(5 * DAY, 12 * HOUR, every=500 * HOUR, until=120 * DAY, name="relining")
    # Going lighter needs a flush, and black to white takes longer than going by way of grey.
    flushes = {
        (dark, light): 25 * MINUTE * (steps - place) ** 2 // 2 + 10 * MINUTE
        for steps, dark in enumerate(COLOURS)
        for place, light in enumerate(COLOURS[:steps])
    }
    return [
        Machine("saw", _calendar(two)),
        Machine("lathe-1", _calendar(two, service), changeover=20 * MINUTE),
        Machine("lathe-2", _calendar(two[:1]), changeover=30 * MINUTE),
        Machine("mill-1", _calendar(three, service), changeover=30 * MINUTE, family="steel"),
        Machine("mill-2", _calendar(two, service, breakdown), changeover=30 * MINUTE),
        Machine("drill", _calendar(two)),
        Machine("weld", _calendar(two)),
        Machine("furnace", Calendar([reline])),
        Machine("grinder", _calendar(two, service)),
        Machine("paint", _calendar(two, filters), changeover=10 * MINUTE, setups=flushes, family="white"),
        Machine("inspection", _calendar([(7, 16)])),
    ]


def _order(rng: Random, name: str, days: float) -> Job:
    day = int(2 + rng.random() * days * 7 / 5)
    while (CLOCK.date_of(0) + timedelta(days=day)).weekday() > 4:
        day -= rng.randint(1, 5)
    midnight = datetime.combine(CLOCK.date_of(0).date() + timedelta(days=day), time())
    at = CLOCK.tick_of(midnight + timedelta(hours=16))
    opens = CLOCK.tick_of(midnight) if rng.random() < 0.5 else None
    due = Due(at, opens, earliness_cost=rng.randint(1, 2), tardiness_cost=rng.choice([3, 5, 5, 12]))
    release = max(0, at - rng.randint(4, 12) * DAY) if rng.random() < 0.4 else 0
    return Job(name, _route(rng, at), due, release)


def _route(rng: Random, due: int) -> tuple[Operation, ...]:
    material = rng.choice(MATERIALS)

    def minutes(least: int, most: int) -> int:
        return rng.randrange(least, most + 1, 5) * MINUTE

    def machining(kind: str, duration: int) -> Operation:
        slower = Alternative(f"{kind}-2", duration * rng.choice([5, 6]) // 5)
        able = (Alternative(f"{kind}-1", duration), slower)[: rng.choice([1, 2, 2, 2])]
        return Operation(able, family=material, resumable=duration > 2 * HOUR)

    route = [Operation.on("saw", minutes(20, 120))]
    if rng.random() < 0.7:
        route.append(machining("lathe", minutes(60, 300)))
    route.append(machining("mill", minutes(90, 420)))
    if rng.random() < 0.6:
        route.append(Operation.on("drill", minutes(30, 180)))
    if rng.random() < 0.4:
        route.append(Operation.on("weld", minutes(90, 480), resumable=True))
    if material != "aluminium" and rng.random() < 0.6:
        route.append(Operation.on("furnace", minutes(180, 480), wait_after=4 * HOUR))
        route.append(Operation.on("grinder", minutes(60, 240)))
    if rng.random() < 0.2:
        route.append(machining("mill", minutes(30, 120)))
    if rng.random() < 0.15:  # the customer wants to see the part before it is painted
        route.append(Operation.on("inspection", minutes(20, 45), due=Due(due - DAY, earliness_cost=0)))
    if rng.random() < 0.8:
        route.append(Operation.on("paint", minutes(40, 150), family=rng.choice(COLOURS), wait_after=2 * HOUR))
    route.append(Operation.on("inspection", minutes(15, 60) if rng.random() < 0.8 else 0))
    return tuple(route)


def _under_way(orders: list[Job], machines: list[Machine]) -> list[Job]:
    """Fix what an earlier plan for these orders had begun by now, and every other order's third step."""
    if not orders:
        return []
    orders = [replace(job, release=0) for job in orders]
    plan = forward_lptr(Problem(orders, machines, clock=CLOCK))
    fixed = []
    for index, (job, route) in enumerate(zip(orders, plan.placements, strict=True)):
        operations = list(job.operations)
        for step, (machine, start, _) in enumerate(route):
            # A promise for this shift could fall inside a setup that began before now.
            if start < NOW or (index % 2 and step == 2 and start > NOW + 4 * HOUR):
                only = tuple(way for way in operations[step].alternatives if way.machine == machine)
                operations[step] = replace(operations[step], alternatives=only, fixed_start=start)
        fixed.append(replace(job, operations=tuple(operations)))
    return fixed
