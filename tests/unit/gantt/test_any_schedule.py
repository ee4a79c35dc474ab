import random

import pytest

from dueshop.dispatch import forward_lptr
from tests.strategies import random_dated_problem, random_problem, with_fixed_work
from tests.unit.gantt.charts import Chart


@pytest.mark.parametrize("make", [random_problem, random_dated_problem])
@pytest.mark.parametrize("lanes", ["machine", "job"])
def test_every_operation_of_any_schedule_is_drawn_once_and_in_its_place(make, lanes):
    for seed in range(25):
        rng = random.Random(seed)
        schedule = forward_lptr(with_fixed_work(rng, make(rng)))
        chart = Chart(schedule, lanes=lanes)
        bars = chart.all("operation")
        assert len(bars) == sum(map(len, schedule.placements))
        pixel = chart.time(1) - chart.time(0)
        for bar in bars:
            placement = schedule.placements[int(bar.get("data-job"))][int(bar.get("data-step")) - 1]
            boxes = [(float(box.get("x")), float(box.get("width"))) for box in bar.findall("rect")]
            drawn = chart.time(boxes[0][0]), chart.time(sum(boxes[-1]))
            times = [float(schedule.problem.clock.units(tick)) for tick in placement[1:]]
            assert drawn == pytest.approx(times, abs=2 * pixel), seed
