"""The four methods on the paper's model: its six cases, and a slow, literal reading of the rules."""

import json
import random
from fractions import Fraction
from pathlib import Path

import pytest

from dueshop import Clock, InvalidProblem, Stop, solve
from dueshop.dispatch import gaps
from tests.unit.engine.shops import four_schedules, job, on, shop, starts

CASES = Path(__file__).parents[3] / "examples" / "paper"
CALENDARS = {"inferred": (Stop(1500, 200, 1800),), "none": (), "stated": (Stop(800, 200, 1000),)}
COSTS = {
    "inferred": [
        "18 18 17 17",
        "64 64 64 64",
        "29 29 25 24",
        "42 52 42 41",
        "60 58 60 60",
        "72.92 56.58 34.3 34.3",
    ],
    "none": [
        "13 13 0 0",
        "22 22 22 22",
        "32 29 6 7",
        "38 30 11 11",
        "16 16 16 16",
        "15.07 27.19 18.24 18.24",
    ],
    "stated": ["36 36 36 36", "118 118 118 118", "20 23 21 18", "58 95 58 58", "114 114 114 114"],
}


def case(number, calendar):
    def route(order):
        return [on(step["machine"], round(step["duration"] * 100)) for step in order["operations"]]

    orders = json.loads((CASES / f"case-{number}.json").read_text())["jobs"]
    jobs = [job(order["id"], *route(order), due=order["due"] * 100) for order in orders]
    return shop(*jobs, stops=CALENDARS[calendar], clock=Clock(100))


@pytest.mark.parametrize(
    ("calendar", "number", "costs"),
    [(calendar, number, costs) for calendar, rows in COSTS.items() for number, costs in enumerate(rows, 1)],
)
def test_each_method_gives_its_expected_cost(calendar, number, costs):
    schedules = four_schedules(case(number, calendar))
    assert [schedule.cost for schedule in schedules] == list(map(Fraction, costs.split()))


def test_case_six_does_not_fit_the_calendar_that_the_paper_states():
    with pytest.raises(InvalidProblem, match=r"takes 11\.17, but M2 never runs longer than 8 between stops"):
        solve(case(6, "stated"))


def test_a_tie_goes_to_the_method_listed_first():
    schedule = solve(case(1, "inferred"))
    assert (schedule.method, schedule.cost) == ("backward_forward_lptr", 17)


def by_priority(routes, moments, counts_itself):
    """Empties `routes`, yielding each operation in turn. `moments` is read anew for every choice."""

    def priority(index):
        durations = [duration for _, _, duration in routes[index]]
        return -sum(durations[not counts_itself :]), durations[0], moments[index], index

    while any(routes):
        index = min((index for index, route in enumerate(routes) if route), key=priority)
        yield index, *routes[index].pop(0)


def clear_of(taken, start, duration, direction):
    while not taken.isdisjoint(range(start, start + duration)):
        start += direction
    return start


def literal_forward(routes, releases, down, counts_itself):
    ready, free, placed = list(releases), {}, [{} for _ in routes]
    for index, step, machine, duration in by_priority([list(each) for each in routes], ready, counts_itself):
        placed[index][step] = clear_of(down, max(ready[index], free.get(machine, 0)), duration, +1)
        ready[index] = free[machine] = placed[index][step] + duration
    return [list(route.values()) for route in placed]


def literal_backward_forward(routes, releases, dues, down, counts_itself):
    minus_bounds, fronts, order = [-due for due in dues], {}, []
    for index, step, machine, duration in by_priority([r[::-1] for r in routes], minus_bounds, counts_itself):
        end = min(-minus_bounds[index], fronts.get(machine, 10**9))
        fronts[machine] = clear_of(down, end - duration, duration, -1)
        minus_bounds[index] = -fronts[machine]
        order.append((index, step, machine, duration, fronts[machine]))
    ready, taken, placed = list(releases), {machine: set(down) for machine in fronts}, [{} for _ in routes]
    for index, step, machine, duration, aim in reversed(order):
        start = placed[index][step] = clear_of(taken[machine], max(aim, ready[index]), duration, +1)
        ready[index] = start + duration
        taken[machine].update(range(start, start + duration))
    return [list(route.values()) for route in placed]


@pytest.mark.parametrize("seed", range(30))
def test_the_methods_place_every_operation_where_a_literal_reading_does(seed, monkeypatch):
    monkeypatch.setattr(gaps, "FANOUT", 4)  # so that these shops grow a deep tree
    rng = random.Random(seed)
    count = rng.choice([3, 10, 45])
    routes = [
        [(step, rng.choice("ABC"), rng.randint(1, 8)) for step in range(rng.randint(1, 5))]
        for _ in range(count)
    ]
    releases = [rng.choice([0, rng.randint(0, 6 * count)]) for _ in routes]
    dues = [rng.randint(0, rng.choice([3, 9]) * count) for _ in routes]
    stops = (Stop(rng.randint(0, 15), 2, rng.randint(10, 18)), Stop(rng.randint(0, 60), 5))
    down = {tick + late for tick in range(stops[0].start, 5000, stops[0].every) for late in (0, 1)}
    down.update(range(stops[1].start, stops[1].start + 5))
    jobs = [
        job(f"J{index}", *(on(*each[1:]) for each in route), due=dues[index], release=releases[index])
        for index, route in enumerate(routes)
    ]

    assert list(map(starts, four_schedules(shop(*jobs, stops=stops)))) == [
        *(literal_forward(routes, releases, down, counts) for counts in (True, False)),
        *(literal_backward_forward(routes, releases, dues, down, counts) for counts in (True, False)),
    ]
