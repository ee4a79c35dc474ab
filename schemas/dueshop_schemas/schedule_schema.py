"""The shapes of the schedule document and of an evaluation, for the OpenAPI document."""

from typing import Any

from marshmallow import Schema, fields, validate

from dueshop.clock import SECONDS_PER_UNIT
from dueshop.model import Objective
from dueshop_schemas.plan_schema import EvaluationRequestSchema

__all__ = ["CandidateSchema", "EvaluationRequestSchema", "EvaluationSchema", "FaultSchema", "ScheduleSchema"]


def _always(kind: Any, description: str, *inner: Any, **options: Any) -> Any:
    return kind(*inner, required=True, metadata={"description": description}, **options)


def _nullable(kind: Any, description: str, **options: Any) -> Any:
    return _always(kind, description, allow_none=True, **options)


def _sometimes(kind: Any, description: str, *inner: Any) -> Any:
    return kind(*inner, metadata={"description": description})


def _list(schema: type[Schema], description: str) -> Any:
    return _always(fields.List, description, fields.Nested(schema))


def _twin() -> fields.AwareDateTime:
    description = "The same point as a date-time, if the problem has a start. Null past the year 9999."
    return fields.AwareDateTime(allow_none=True, metadata={"description": description})


def _metadata() -> Any:
    return _sometimes(fields.Raw, "The metadata that the problem gave here.")


class FaultSchema(Schema):
    pointer = _always(fields.String, "A JSON pointer into the request; empty for the whole of it.")
    detail = _always(fields.String, "What is wrong, and what to do.")


class CandidateSchema(Schema):
    method = _always(fields.String, "The method's name.")
    cost = _nullable(fields.Float, "Null if it found no schedule.")
    seconds = _always(fields.Float, "How long it took.")
    error = _nullable(fields.String, "Why it found no schedule.")


class WaitSchema(Schema):
    machine = _always(fields.String, "The machine that the job queued for.")
    time = _always(fields.Float, "For how long, while that machine was open.")


class WhyLateSchema(Schema):
    since = _always(fields.Float, "The release, or the first start if history began sooner.")
    since_at = _twin()
    processing = _always(fields.Float, "Time being worked on.")
    downtime = _always(fields.Float, "Time paused on, or queueing for, a machine that was down.")
    wait_after = _always(fields.Float, "Time in the route's own waits.")
    waiting = _always(fields.Float, "Time queueing for a machine that was open.")
    waiting_for = _list(WaitSchema, "`waiting` by machine, longest first.")
    late_even_alone = _always(fields.Boolean, "Whether it would be late with the shop to itself.")
    earliest_completion = _always(fields.Float, "Its completion with the shop to itself.")
    earliest_completion_at = _twin()


class MilestoneSchema(Schema):
    due = _sometimes(fields.Float, "Later than this is late.")
    due_at = _twin()
    due_from = _sometimes(fields.Float, "Sooner than this is early, where that is not `due`.")
    due_from_at = _twin()
    earliness = _always(fields.Float, "Time early.")
    tardiness = _always(fields.Float, "Time late.")


class ScheduledJobSchema(MilestoneSchema):
    id = _always(fields.String, "The job's id.")
    completion = _always(fields.Float, "Its last operation's end plus that operation's `wait_after`.")
    completion_at = _twin()
    cost = _always(fields.Float, "What its earliness and tardiness cost, with its milestones'.")
    why_late = _sometimes(fields.Nested, "Where a late job's time went.", WhyLateSchema)
    metadata = _metadata()


class _OnMachineSchema(Schema):
    machine = _always(fields.String, "The machine's id.")
    start = _always(fields.Float, "When it begins.")
    start_at = _twin()
    end = _always(fields.Float, "When it is over.")
    end_at = _twin()


class ScheduledOperationSchema(_OnMachineSchema):
    job = _always(fields.String, "The job's id.")
    step = _always(fields.Integer, "Its place in the route, from 1.")
    name = _sometimes(fields.String, "Its label.")
    family = _sometimes(fields.String, "Its family.")
    fixed = _sometimes(fields.Boolean, "True if it has a `fixed_start`.")
    milestone = _sometimes(fields.Nested, "How its end meets its own `due`.", MilestoneSchema)
    metadata = _metadata()


class SetupSchema(_OnMachineSchema):
    duration = _always(fields.Float, "The open time that it takes.")
    before = _always(fields.String, "The family that the machine leaves.", data_key="from")
    after = _always(fields.String, "The family that it is set up for.", data_key="to")
    job = _always(fields.String, "The job that it prepares for.")
    step = _always(fields.Integer, "The step that it prepares for.")


class DowntimeSchema(_OnMachineSchema):
    kind = _always(fields.String, "A stop, or no shift.", validate=validate.OneOf(["maintenance", "closed"]))
    name = _sometimes(fields.String, "The stop's label.")


class MachineLoadSchema(Schema):
    id = _always(fields.String, "The machine's id.")
    operations = _always(fields.Integer, "How many operations it runs.")
    # `load` is a method of every schema.
    work = _always(fields.Float, "Their durations together.", data_key="load")
    setup = _always(fields.Float, "Time being set up.")
    downtime = _nullable(fields.Float, "Time stopped or closed. Null if there are too many stops to count.")
    idle = _nullable(fields.Float, "Open time with nothing to do.")
    utilisation = _nullable(fields.Float, "The share of open time in work and setups, from 0 to 1.")


class _PricedSchema(Schema):
    objective = _always(fields.String, "What `cost` is.", validate=validate.OneOf([*map(str, Objective)]))
    time_unit = _nullable(fields.String, "The problem's.", validate=validate.OneOf([*SECONDS_PER_UNIT, None]))
    jobs = _list(ScheduledJobSchema, "In the problem's order.")
    warnings = _list(FaultSchema, "What is legal but suspicious.")


class ScheduleSchema(_PricedSchema):
    name = _nullable(fields.String, "The problem's label.")
    method = _always(fields.String, "The method that made it.")
    cost = _always(fields.Float, "The objective's value.")
    lower_bound = _nullable(fields.Float, "No schedule costs less.")
    optimal = _always(fields.Boolean, "True only with a proof.")
    makespan = _always(fields.Float, "The last completion.")
    total_flow_time = _always(fields.Float, "Each job's completion minus its release, summed.")
    start = _nullable(fields.AwareDateTime, "The date-time of time 0.")
    timezone = _nullable(fields.String, "The zone of every date-time here.")
    now = _always(fields.Float, "The problem's.")
    now_at = _twin()
    operations = _list(ScheduledOperationSchema, "By job, then by step.")
    setups = _list(SetupSchema, "By machine, then by time.")
    downtime = _list(DowntimeSchema, "Within the plan's span; by machine, then by time.")
    machines = _list(MachineLoadSchema, "Each machine's time over the plan's span.")
    candidates = _list(CandidateSchema, "Every method's result.")
    metadata = _metadata()


class ViolationSchema(Schema):
    rule = _always(fields.String, "The rule's short name.")
    detail = _always(fields.String, "What breaks it.")
    job = _nullable(fields.String, "The job concerned.")
    step = _nullable(fields.Integer, "The step concerned, from 1.")
    machine = _nullable(fields.String, "The machine concerned.")


class EvaluationSchema(_PricedSchema):
    feasible = _always(fields.Boolean, "Whether the plan breaks no rule.")
    cost = _nullable(fields.Float, "The objective's value. Null if the plan leaves an operation unplaced.")
    violations = _list(ViolationSchema, "Every broken rule, up to the limit.")
    violation_count = _always(fields.Integer, "How many there are in all.")
    makespan = _nullable(fields.Float, "The last completion.")
    total_flow_time = _nullable(fields.Float, "Each job's completion minus its release, summed.")
