from itertools import pairwise

import pytest

from dueshop.clock import Clock
from tests.unit.gantt.charts import DAY, HOUR, Chart, berlin, one_operation


def axis(clock: Clock, start: int, end: int) -> list[str]:
    return Chart(one_operation(1, clock=clock), window=(start, end), width=500).words("axis")


def test_an_undated_axis_counts_in_the_problems_units():
    assert axis(Clock(100), 0, 115) == ["0", "0.2", "0.4", "0.6", "0.8", "1"]


def test_the_hour_that_spring_skips_has_no_mark():
    labels = axis(berlin(2027, 3, 28), 0, 5 * HOUR)
    assert labels == ["Sun 28 Mar 2027", "00:00", "01:00", "03:00", "04:00", "05:00"]


def test_the_hour_that_autumn_repeats_has_two_marks():
    labels = axis(berlin(2027, 10, 31), 0, 5 * HOUR)
    assert labels == ["Sun 31 Oct 2027", "00:00", "01:00", "02:00", "02:00", "03:00"]


def test_a_repeated_time_is_told_apart_in_the_details():
    chart = Chart(one_operation(3 * HOUR, clock=berlin(2027, 10, 31)))
    assert "Sun 31 Oct 00:00 – Sun 31 Oct 02:00 CET" in chart.details("operation")[0]


def test_the_day_of_a_clock_change_is_drawn_an_hour_shorter():
    chart = Chart(one_operation(1, clock=berlin(2027, 3, 27)), window=(0, 4 * DAY))
    days = [float(text.get("x")) for text in chart.all("axis")[0].iter("text") if "Mar" in text.text]
    assert [round(chart.time(right - left)) for left, right in pairwise(days)] == [24, 23, 24]


def test_marks_keep_to_the_local_hour_in_a_zone_with_an_odd_offset():
    clock = Clock(HOUR, "hour", berlin(2027, 1, 4).start, "Asia/Kathmandu")
    assert axis(clock, 0, 5 * HOUR)[1:3] == ["05:00", "06:00"]


@pytest.mark.parametrize("width", [320, 1200])
@pytest.mark.parametrize("length", [30 * 4**power for power in range(19)])
def test_at_every_scale_there_are_labels_and_they_stand_apart(length, width):
    chart = Chart(one_operation(length, clock=berlin(2027, 3, 1)), width=width)
    texts = [text for text in chart.all("axis")[0].iter("text") if text.text]
    lowest = max(float(text.get("y")) for text in texts)
    marks = [text for text in texts if float(text.get("y")) == lowest]
    for mark, following in pairwise(marks):
        assert float(following.get("x")) - float(mark.get("x")) > 6.5 * len(mark.text)
