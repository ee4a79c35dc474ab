import pickle
from datetime import UTC, date, datetime, time
from itertools import islice

import pytest

from dueshop import Calendar, Clock, Shift, Shifts, Stop, limits
from dueshop.errors import BeyondCalendar
from tests.unit.engine.shops import DAY, FRIDAY, HOUR, OFFICE_HOURS

EVERY_18 = Calendar([Stop(15, 2, every=18)])


def at(*moment):
    return FRIDAY.tick_of(datetime(*moment))


def test_an_operation_that_would_cross_a_stop_starts_after_it():
    assert Calendar([Stop(start=5, duration=2)]).earliest_start(ready=0, duration=6) == 7


def test_work_of_no_duration_does_not_wait():
    assert EVERY_18.earliest_start(16, 0) == EVERY_18.latest_start(16, 0) == EVERY_18.finish(16, 0) == 16


def test_repeating_stops_have_no_horizon():
    far = 18 * 10**15
    assert EVERY_18.earliest_start(far + 10, 6) == far + 17
    assert EVERY_18.latest_start(far + 20, 6) == far + 9
    assert EVERY_18.open_time(0, far) == 16 * 10**15
    assert list(islice(EVERY_18.downtime(far, 2 * far), 1)) == [(far + 15, far + 17, "maintenance", None)]


def test_long_work_waits_for_the_last_of_very_many_stops():
    calendar = Calendar([Stop(0, 2, every=10, until=10**12)])
    assert calendar.earliest_start(0, 9) == 10**12 - 8
    assert calendar.latest_start(10**12, 9) == -9


def test_a_long_shutdown_is_passed_in_one_step():
    calendar = Calendar([Stop(0, 1, every=4), Stop(2, 10**12)])
    assert calendar.earliest_slot(0, 2, resumable=True) == (1, 10**12 + 3)


def test_coprime_stops_leave_their_longest_gap_only_where_they_meet():
    calendar = Calendar([Stop(0, 1, every=1009), Stop(500, 1, every=1013)])
    start = calendar.earliest_start(0, 1008)
    assert calendar.open_time(start, start + 1008) == 1008
    assert start > 100_000
    assert calendar.earliest_start(0, 1009) is None


def test_stops_that_together_never_end_leave_no_start():
    calendar = Calendar([Stop(4, 5, every=10), Stop(9, 5, every=10)])
    assert calendar.earliest_start(0, 4) == 0
    assert calendar.earliest_start(0, 5, resumable=True) is None
    assert list(calendar.open_intervals(0, 10**18)) == [(0, 4)]


def test_work_cut_off_by_a_stop_that_never_ends_never_finishes():
    assert Calendar([Stop(4, 5, every=5)]).finish(0, 5) is None


def test_a_search_among_stops_that_hardly_ever_repeat_ends_at_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "CALENDAR_STOPS", 5000)
    calendar = Calendar([Stop(0, 1, every=10), Stop(5, 1, every=10), Stop(0, 1, every=10**11 + 3)])
    assert calendar.earliest_start(0, 5) is None
    assert calendar.longest_gap(0, 9) == 4


def test_pausing_over_too_many_stops_is_refused():
    with pytest.raises(BeyondCalendar, match="more than 1,000,000 stops"):
        EVERY_18.finish(0, 10**12)


def test_shifts_round_the_clock_are_one_unbroken_interval():
    weekly = [Shift(day, time(hour), time((hour + 8) % 24)) for day in range(7) for hour in (6, 14, 22)]
    calendar = Calendar(shifts=Shifts(FRIDAY, weekly))
    assert list(calendar.open_intervals(0, 800 * DAY)) == [(0, 800 * DAY)]
    assert calendar.earliest_start(5, 900 * DAY) == 5


def test_a_closed_day_drops_the_night_shift_that_begins_on_it_and_no_other():
    nights = Shifts(FRIDAY, [Shift(day, time(22), time(6)) for day in range(7)], {date(2027, 1, 9)})
    assert list(Calendar(shifts=nights).open_intervals(0, at(2027, 1, 11, 12))) == [
        (at(2027, 1, 8, 22), at(2027, 1, 9, 6)),
        (at(2027, 1, 10, 22), at(2027, 1, 11, 6)),
    ]


def test_the_night_that_clocks_go_back_holds_an_hour_more():
    nights = Calendar(shifts=Shifts(FRIDAY, [Shift(5, time(22), time(6))]))
    assert nights.earliest_start(0, 9 * HOUR) == at(2027, 10, 30, 22)
    assert nights.earliest_start(0, 9 * HOUR + 1) is None


def test_shifts_still_hold_centuries_on():
    calendar = Calendar(shifts=OFFICE_HOURS)
    assert calendar.earliest_start(at(2500, 1, 2, 9), HOUR) == at(2500, 1, 4, 8)


def test_the_search_for_a_gap_leaps_over_centuries_that_repeat():
    lunch = Stop(-2 * HOUR, HOUR, every=DAY, until=at(7000, 1, 1), clock=FRIDAY)
    calendar = Calendar([lunch], OFFICE_HOURS)
    assert calendar.earliest_start(0, 5 * HOUR) == at(7000, 1, 1, 8)
    assert calendar.earliest_start(0, 9 * HOUR) is None


def test_a_week_with_no_shifts_is_never_open():
    calendar = Calendar(shifts=Shifts(FRIDAY, []))
    assert calendar.earliest_start(0, 1) is calendar.latest_start(0, 1) is calendar.finish(0, 1) is None


def test_work_past_the_last_date_is_a_clear_error():
    clock = Clock(HOUR, "hour", datetime(9999, 11, 1, tzinfo=UTC))
    calendar = Calendar(shifts=Shifts(clock, OFFICE_HOURS.weekly))
    with pytest.raises(BeyondCalendar, match="9999"):
        calendar.finish(0, 30 * DAY)
    with pytest.raises(BeyondCalendar, match="9999"):
        clock.date_of(100 * DAY)


def test_downtime_tells_maintenance_from_closed_hours():
    calendar = Calendar(
        [Stop(HOUR, 2 * HOUR, name="oil"), Stop(2 * HOUR, 2 * HOUR, name="belt")], OFFICE_HOURS
    )
    assert list(calendar.downtime(0, 10 * HOUR)) == [
        (HOUR, 4 * HOUR, "maintenance", "oil, belt"),
        (4 * HOUR, 10 * HOUR, "closed", None),
    ]


def test_a_calendar_that_has_been_used_is_still_a_plain_value():
    calendar = Calendar([Stop(HOUR, HOUR)], OFFICE_HOURS)
    assert calendar.earliest_start(0, 2 * HOUR) == at(2027, 1, 11, 8)
    assert {pickle.loads(pickle.dumps(calendar))} == {calendar}
