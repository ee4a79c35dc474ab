"""The calendar against a list that says, tick by tick, whether the machine is open."""

import random
from datetime import UTC, date, datetime, time, timedelta
from itertools import groupby
from zoneinfo import ZoneInfo

import pytest

from dueshop.calendar import Calendar, Shift, Shifts, Stop, long_search, pages, timeline
from dueshop.clock import Clock

FIRST, LAST = -300, 2500


@pytest.fixture(autouse=True)
def tiny_pages(monkeypatch):
    """So that small calendars cross pages, drop them, and take the shortcuts meant for large ones."""
    monkeypatch.setattr(pages, "STOPS_PER_PAGE", 0)
    monkeypatch.setattr(pages, "PAGES_KEPT", 50)
    monkeypatch.setattr(timeline, "WORTH_A_SHORTCUT", 10)
    monkeypatch.setattr(long_search, "WORTH_A_SHORTCUT", 0)


def random_stop(rng):
    every = rng.choice([None, 4, 6, 7, 9, 12, 20])
    duration = rng.randint(0, every // 2 + 1) if every and rng.random() < 0.9 else rng.randint(1, 60)
    return Stop(rng.randint(-30, 90), duration, every, rng.choice([None, rng.randint(0, 200)]))


def open_ticks(stops):
    down = set()
    for stop in stops:
        until = LAST if stop.until is None else stop.until
        repeats = range(stop.start, until, stop.every) if stop.every else ()
        for begins in {stop.start, *repeats}:
            down.update(range(begins, begins + stop.duration))
    return [tick for tick in range(FIRST, LAST) if tick not in down]


def runs(ticks, step=1):
    groups = groupby(enumerate(ticks), key=lambda pair: pair[1] - pair[0] * step)
    return [(run[0][1], run[-1][1] + step) for run in (list(group) for _, group in groups)]


@pytest.mark.parametrize("seed", range(8))
def test_every_answer_about_stops_is_what_counting_ticks_gives(seed):
    rng = random.Random(seed)
    for _ in range(25):
        stops = [random_stop(rng) for _ in range(rng.randint(0, 4))]
        calendar, ticks = Calendar(stops), open_ticks(stops)
        gaps = runs(ticks)
        for _ in range(15):
            at, duration = rng.randint(-50, 250), rng.choice([1, 2, 3, 5, 8, 30])
            after, before = [t for t in ticks if t >= at], [t for t in ticks if t < at]
            ahead = [(max(low, at), high) for low, high in gaps if high > at]
            starts = [low for low, high in ahead if high - low >= duration]
            ends = [min(high, at) for low, high in gaps if min(high, at) - low >= duration]
            paused = (after[0], after[duration - 1] + 1) if len(after) >= duration else None

            assert calendar.earliest_start(at, duration) == min(starts, default=None)
            assert calendar.latest_start(at, duration) == max(ends) - duration
            assert calendar.earliest_slot(at, duration, resumable=True) == paused
            assert calendar.latest_slot(at, duration, resumable=True) == (before[-duration], before[-1] + 1)
            assert calendar.begin(at, duration) == before[-duration]
            assert calendar.longest_gap(at, 40) == min(40, max((b - a for a, b in ahead), default=0))

            end = at + rng.choice([0, 3, 40, 1500])
            inside = [tick for tick in after if tick < end]
            down = runs(sorted(set(range(at, end)) - set(inside)))
            assert calendar.open_time(at, end) == len(inside)
            assert list(calendar.open_intervals(at, end)) == runs(inside)
            assert [each[:2] for each in calendar.downtime(at, end)] == down


def is_open(local, shifts, daily_stop):
    def within(day, opens, closes):
        last_day = day + timedelta(days=closes <= opens)
        return datetime.combine(day, opens) <= local < datetime.combine(last_day, closes)

    days = [local.date(), local.date() - timedelta(days=1)]
    working = [(day, each) for day in days for each in shifts.weekly if each.weekday == day.weekday()]
    on_shift = any(within(day, *each[1:]) for day, each in working if day not in shifts.closed)
    return on_shift and local.hour != daily_stop


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/New_York", "Australia/Lord_Howe", "UTC"])
@pytest.mark.parametrize("month", [3, 10])
def test_shifts_and_daily_stops_follow_the_wall_clock_through_clock_changes(zone, month):
    rng, step = random.Random(f"{zone}{month}"), 1800
    start = datetime(2027, month, 1, tzinfo=UTC)
    clock = Clock(3600, "hour", start, zone)
    hours = [time(hour) for hour in (0, 6, 14, 22)]
    weekly = [Shift(day, rng.choice(hours), rng.choice(hours)) for day in [*range(7), 5, 6]]
    shifts = Shifts(clock, weekly, frozenset(date(2027, month, rng.randint(1, 28)) for _ in range(3)))
    stop = Stop(clock.tick_of(datetime(2027, 1, 1, 12)), 3600, every=86400, clock=clock)
    calendar = Calendar([stop], shifts)

    span = range(-10 * 86400, 45 * 86400, step)
    moments = {tick: (start + timedelta(seconds=tick)).astimezone(ZoneInfo(zone)) for tick in span}
    ticks = [tick for tick in span if is_open(moments[tick].replace(tzinfo=None), shifts, 12)]
    gaps = runs(ticks, step)

    assert list(calendar.open_intervals(span.start, span.stop)) == gaps
    assert calendar.open_time(span.start, span.stop) == len(ticks) * step
    for at in rng.sample(range(0, 35 * 86400, step), 30):
        starts = [max(low, at) for low, high in gaps if high - max(low, at) >= 7 * 3600]
        ends = [min(high, at) for low, high in gaps if min(high, at) - low >= 7 * 3600]
        assert calendar.earliest_start(at, 7 * 3600) == min(starts)
        assert calendar.latest_start(at, 7 * 3600) == max(ends) - 7 * 3600
