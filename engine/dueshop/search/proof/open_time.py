"""A calendar in the model: the open time that has passed is what pauses and setups are measured in."""

from bisect import bisect_right
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, LinearExprT, LiteralT

from dueshop.search.encoding import Encoding


class Opening(NamedTuple):
    opens: int
    closes: int
    closed_before: int  # all the downtime up to it


class OpenTime:
    def __init__(self, encoding: Encoding, calendar: int, grid: int) -> None:
        shop = encoding.shop
        first, last = shop.buckets[calendar, 0], shop.buckets[calendar, -1]
        self._openings: list[Opening] = []
        worked = 0
        for opens, closes in shop.openings[first : last + 1].tolist():
            # Only the horizon can be off the grid, and rounding down there only opens more time.
            self._openings.append(Opening(opens // grid, closes // grid, opens // grid - worked))
            worked += closes // grid - opens // grid
        self._closes = [opening.closes for opening in self._openings]

    def within(self, low: int, high: int) -> list[Opening]:
        found = self._openings[bisect_right(self._closes, low) : bisect_right(self._closes, high) + 1]
        return [each._replace(closes=min(each.closes, high)) for each in found if each.opens < high]

    def until(self, time: int) -> int:
        opening = self._openings[bisect_right(self._closes, time)]
        return max(time, opening.opens) - opening.closed_before

    def before(
        self, model: CpModel, time: LinearExprT, openings: list[Opening], wanted: LiteralT
    ) -> LinearExprT:
        """If `wanted`, the step that begins at `time` is open, and this is the open time before it."""
        passed = model.new_int_var(0, openings[-1].closes if openings else 0, "")
        choices = [model.new_bool_var("") for _ in openings]
        model.add_exactly_one([*choices, ~wanted])
        for choice, opening in zip(choices, openings, strict=True):
            model.add_linear_constraint(time, opening.opens, opening.closes - 1).only_enforce_if(choice)
            model.add(passed == time - opening.closed_before).only_enforce_if(choice)
        return passed
