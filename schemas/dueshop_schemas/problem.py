"""The way in for a problem document: count it, check it, build the model and let the engine judge that."""

from dataclasses import dataclass, field
from typing import Any

from marshmallow import ValidationError

from dueshop.collector import collector_paused
from dueshop.errors import Fault, InvalidProblem
from dueshop.model import Problem
from dueshop.validation import validate
from dueshop_schemas.building import build_problem
from dueshop_schemas.findings import Findings, capped
from dueshop_schemas.problem_schema import ProblemSchema
from dueshop_schemas.references import check_references
from dueshop_schemas.salvage import further_faults
from dueshop_schemas.sizes import check_size
from dueshop_schemas.strict import StrictSchema, faults_in
from dueshop_schemas.times import check_times
from dueshop_schemas.timescale import Json, timed_records

_SCHEMA = ProblemSchema()


@dataclass(frozen=True, slots=True)
class Submission:
    """`document` is the problem as understood: plain JSON that reads back to the same problem."""

    problem: Problem
    document: Json = field(repr=False)
    webhook_url: str | None = field(default=None, repr=False)
    warnings: list[Fault] = field(default_factory=list)


@collector_paused()
def read_problem(document: Any, *, trusted: bool = False) -> Submission:
    """Read a parsed problem document, or raise `InvalidProblem` with every fault in it.

    `trusted` is for the `document` of an earlier submission. It checks nothing, and so gives no warnings.
    """
    if trusted:
        return Submission(build_problem(document), document, _webhook_url(document))
    findings = Findings()
    understood = _understand(document, findings)
    try:
        problem = build_problem(understood)
        warnings = findings.warnings + validate(problem)
    except InvalidProblem as error:
        findings.add(error.faults)
        findings.refuse()
    return Submission(problem, understood, _webhook_url(understood), capped(warnings, "warnings"))


def load(schema: StrictSchema, document: Any, findings: Findings) -> Json:
    """As much of the document as has the right shape. The rest goes to `findings`."""
    try:
        return schema.load(document)
    except ValidationError as error:
        findings.add(faults_in(error.messages))
        return error.valid_data if isinstance(error.valid_data, dict) else {}


def _understand(given: Any, findings: Findings) -> Json:
    check_size(given)
    document = load(_SCHEMA, given, findings)
    if isinstance(given, dict):
        check_references(document, given, findings)
        check_times(timed_records(document), document, given, findings)
    if findings.faults:
        findings.add(further_faults(document, findings.faults))
        findings.refuse()
    return document


def _webhook_url(document: Json) -> str | None:
    url: str | None = document.get("webhook", {}).get("url")
    return url
