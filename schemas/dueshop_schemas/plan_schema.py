"""The shape of a request to evaluate a plan that was made elsewhere."""

from collections.abc import Mapping
from typing import Any

from marshmallow import INCLUDE

from dueshop import limits
from dueshop_schemas.dates import Moment, Point
from dueshop_schemas.problem_schema import ProblemSchema
from dueshop_schemas.strict import Items, Record, StrictSchema
from dueshop_schemas.values import Id, Number, Value


class _Ignored(Value):
    """A key that schedule documents have, so that they can be sent back as they are."""

    def __init__(self) -> None:
        super().__init__("Ignored.")

    def check(self, value: Any) -> None:
        return None


class PlanEntrySchema(StrictSchema):
    job = Id("The job's id.", required=True)
    step = Number("The operation's place in the route, from 1.", limits.OPERATIONS, 1, True, required=True)
    machine = Id("Where it runs. Needed only where the operation has alternatives.")
    start = Point("When it starts. Give this or `start_at`.")
    start_at = Moment("When it starts, as a date-time.")
    end = Point("When it ends. If left out, it is worked out.")
    end_at = Moment("When it ends, as a date-time.")
    name = _Ignored()
    family = _Ignored()
    fixed = _Ignored()
    milestone = _Ignored()
    metadata = _Ignored()

    def conflicts(self, given: Mapping[str, Any]) -> list[tuple[str, str]]:
        if given.get("start") is None and given.get("start_at") is None:
            return [("start", 'Missing. Add "start": when the operation starts.')]
        return []


class PlanSchema(StrictSchema):
    class Meta:
        unknown = INCLUDE  # the rest of a schedule document

    operations = Items(Record(PlanEntrySchema), "One entry for each operation.", required=True)


class EvaluationRequestSchema(StrictSchema):
    problem = Record(ProblemSchema, "The problem document.", required=True)
    schedule = Record(PlanSchema, "The plan, as an object with `operations`.", required=True)
