"""The shapes of the gateway's own answers, for the spec. Tests hold the real answers to them."""

from typing import Any

from marshmallow import INCLUDE, Schema, fields
from marshmallow.validate import OneOf

from dueshop.methods import METHODS
from dueshop_schemas.problem_schema import ProblemSchema
from dueshop_schemas.schedule_schema import CandidateSchema, FaultSchema
from dueshop_store import Status


def _always(description: str, *, or_null: bool = False) -> dict[str, Any]:
    return {"required": True, "allow_none": or_null, "metadata": {"description": description}}


class _Answer(Schema):
    class Meta:
        unknown = INCLUDE  # so that a client made from the spec survives a key added later


class AttemptSchema(_Answer):
    at = fields.AwareDateTime(**_always("When it began."))
    seconds = fields.Float(**_always("How long it took."))
    status_code = fields.Integer(**_always("The receiver's answer, if it gave one.", or_null=True))
    error = fields.String(**_always("Why it failed.", or_null=True))


class DeliverySchema(_Answer):
    url = fields.String(**_always("Where the run's end is announced."))
    id = fields.String(**_always("The `webhook-id` of every attempt."))
    status = fields.String(validate=OneOf(["pending", "delivered", "abandoned"]), **_always("How it stands."))
    attempts = fields.List(fields.Nested(AttemptSchema), **_always("The latest attempts, oldest first."))
    next_attempt_at = fields.AwareDateTime(**_always("When one is next due.", or_null=True))


class RunSchema(_Answer):
    id = fields.String(**_always("32 hexadecimal digits."))
    name = fields.String(**_always("The problem's name.", or_null=True))
    status = fields.String(
        validate=OneOf([each.value for each in Status]), **_always("The last two are ends.")
    )
    cost = fields.Float(**_always("The least so far.", or_null=True))
    method = fields.String(validate=OneOf(list(METHODS)), **_always("The method that gave it.", or_null=True))
    lower_bound = fields.Float(**_always("No schedule costs less.", or_null=True))
    optimal = fields.Boolean(**_always("Whether `cost` is proven to be the least."))
    candidates = fields.List(fields.Nested(CandidateSchema), **_always("What each method has given so far."))
    error = fields.String(**_always("Why the run failed.", or_null=True))
    notes = fields.List(fields.String(), **_always("How uploaded files were read."))
    webhook = fields.Nested(DeliverySchema, **_always("Null if the problem names none.", or_null=True))
    created_at = fields.AwareDateTime(**_always("When it was accepted."))
    finished_at = fields.AwareDateTime(**_always("When it ended.", or_null=True))


class RunPageSchema(_Answer):
    runs = fields.List(fields.Nested(RunSchema), **_always("Newest first."))
    next = fields.Integer(**_always("The `cursor` of the next page, if there is one.", or_null=True))


class AnnouncementSchema(_Answer):
    type = fields.String(validate=OneOf(["run.succeeded", "run.failed"]), **_always("How the run ended."))
    timestamp = fields.AwareDateTime(**_always("When it ended."))
    data = fields.Nested(RunSchema, **_always("The run."))


class SummarySchema(_Answer):
    jobs = fields.Integer(required=True)
    operations = fields.Integer(required=True)
    machines = fields.Integer(required=True)


class ValidationSchema(_Answer):
    valid = fields.Boolean(**_always("Always true: an invalid problem gets 422."))
    summary = fields.Nested(SummarySchema, **_always("How many of each there are."))
    notes = fields.List(fields.String(), **_always("How uploaded files were read."))
    warnings = fields.List(fields.Nested(FaultSchema), **_always("What is legal but suspicious."))
    problem = fields.Nested(ProblemSchema, **_always("The problem, as it was understood."))


class HealthSchema(_Answer):
    status = fields.String(validate=OneOf(["ok"]), required=True)


class InputErrorSchema(_Answer):
    pointer = fields.String(**_always("A JSON pointer into the document; empty for all of it, or none."))
    parameter = fields.String(metadata={"description": "The query parameter, header or form field at fault."})
    detail = fields.String(**_always("What is wrong, and what to do."))


class ErrorSchema(_Answer):
    type = fields.String(**_always("Always `about:blank`: the status says what kind of error it is."))
    title = fields.String(**_always("The status, in words."))
    status = fields.Integer(**_always("The HTTP status."))
    detail = fields.String(**_always("What is wrong, and what to do."))
    errors = fields.List(fields.Nested(InputErrorSchema), metadata={"description": "Every fault found."})
