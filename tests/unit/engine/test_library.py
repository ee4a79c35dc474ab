import gc
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from dueshop import NoSchedule, Stop, methods, solve
from dueshop.dispatch import forward_lptr
from tests.unit.engine.shops import job, on, shop

PROBLEM = shop(job("A", on("M", 2), due=9), job("B", on("M", 2), due=5))
GUIDE = Path(__file__).parents[3] / "docs" / "library.md"


def test_a_method_that_crashes_costs_only_its_own_schedule(monkeypatch):
    monkeypatch.setitem(methods.METHODS, "backward_forward_lptr", lambda *_: 1 / 0)
    schedule = solve(PROBLEM)
    assert (schedule.method, schedule.cost) == ("backward_forward_lptr1", 0)
    assert schedule.candidates[2].error == "crashed: ZeroDivisionError"


def test_a_schedule_that_breaks_a_rule_never_wins(monkeypatch):
    def doubled_up(problem, _):
        schedule = forward_lptr(problem)
        return replace(schedule, placements=[schedule.placements[0]] * 2)

    monkeypatch.setitem(methods.METHODS, "forward_lptr", doubled_up)
    rejected = solve(PROBLEM).candidates[0]
    assert rejected.schedule is None
    assert rejected.error.startswith("rejected: job B, step 1 starts at 0")


def test_a_method_that_misses_the_only_long_gap_is_listed_with_its_reason():
    jobs = job("A", on("M", 8), on("N", 8), due=90), job("B", on("M", 12), due=12)
    schedule = solve(shop(*jobs, stops=(Stop(12, 2, every=10),)))
    assert schedule.candidates[0].error == "job B, step 1 missed the last gap that is long enough for it."
    assert schedule.placements[1] == [("M", 0, 12)]


def test_solve_fails_only_when_every_method_does():
    with pytest.raises(NoSchedule, match="No method found a schedule"):
        solve(shop(job("A", on("M", 12)), job("B", on("M", 12)), stops=(Stop(12, 2, every=10),)))
    assert gc.isenabled()


def test_a_notebook_shows_a_schedule_as_its_chart():
    assert "<svg" in solve(PROBLEM)._repr_svg_()


def test_importing_the_library_loads_no_optimiser():
    script = "import sys, dueshop; print({'numba', 'numpy', 'ortools'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_the_guide_s_examples_print_what_it_says(capsys):
    names = {}
    examples = re.findall(r"```python\n(.*?)```\s+```text\n(.*?)```", GUIDE.read_text(), re.DOTALL)
    assert len(examples) == GUIDE.read_text().count("```python") > 0
    for code, printed in examples:
        exec(code, names)
        assert capsys.readouterr().out == printed
