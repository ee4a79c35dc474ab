"""The routes that answer at once, and store nothing."""

from dueshop_gateway.answers import ValidationSchema
from dueshop_gateway.parameters import Routes
from dueshop_gateway.spec import BODY, EXAMPLE, PROBLEM_BODY, Json, answer, operation
from dueshop_gateway.uploads import posted_json, posted_problem
from dueshop_schemas import evaluate_document
from dueshop_schemas.schedule_schema import EvaluationRequestSchema, EvaluationSchema

checks = Routes("checks", __name__, url_prefix="/v1", description="Answers that need no run")

_PLAN = {"operations": [{"job": "J1", "step": 1, "start": 0}, {"job": "J1", "step": 2, "start": 17}]}
_PLAN_BODY = {
    "required": True,
    "content": {
        "application/json": {
            "schema": EvaluationRequestSchema,
            "example": {"problem": EXAMPLE, "schedule": _PLAN},
        }
    },
}


@checks.post("/validate")
@operation("validate", answer(200, "It would be accepted.", ValidationSchema), BODY, requestBody=PROBLEM_BODY)
def validate() -> Json:
    """Check a problem without running it"""
    reading = posted_problem()
    problem = reading.submission.problem
    return {
        "valid": True,
        "summary": {
            "jobs": len(problem.jobs),
            "operations": sum(len(job.operations) for job in problem.jobs),
            "machines": len(problem.machines),
        },
        "notes": reading.notes,
        "warnings": [
            {"pointer": each.pointer, "detail": each.detail} for each in reading.submission.warnings
        ],
        "problem": reading.submission.document,
    }


@checks.post("/evaluate")
@operation("evaluate", answer(200, "Its cost and faults.", EvaluationSchema), BODY, requestBody=_PLAN_BODY)
def evaluate() -> Json:
    """Price a plan made elsewhere, and list the rules that it breaks"""
    return posted_json(evaluate_document)
