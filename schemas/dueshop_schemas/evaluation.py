"""Prices a plan that was made elsewhere, and lists the rules that it breaks."""

import unicodedata
from collections.abc import Collection, Iterator
from typing import Any

from dueshop import limits
from dueshop.errors import Fault, InvalidProblem
from dueshop.evaluation import Evaluation, PlanEntry, evaluate
from dueshop_schemas.building import build_problem
from dueshop_schemas.findings import Findings
from dueshop_schemas.plan_schema import EvaluationRequestSchema
from dueshop_schemas.problem import Submission, load, read_problem
from dueshop_schemas.schedule import fault_entries, job_entries, optional_number
from dueshop_schemas.sizes import check_plan_size
from dueshop_schemas.times import check_times
from dueshop_schemas.timescale import Json, Path, Timescale, coarsest_scale
from dueshop_schemas.wording import shown

_SCHEMA = EvaluationRequestSchema(exclude=["problem"])


def evaluate_document(body: Any) -> Json:
    """Answer `{problem, schedule: {operations}}`. A bad plan is an answer; a bad document raises."""
    findings = Findings()
    submission, entries = _read(body, findings)
    problem = submission.problem
    if problem.clock.unit is None and (finer := coarsest_scale(entries)) > problem.clock.ticks_per_unit:
        problem = build_problem(submission.document, finer)
    scale = Timescale(problem.clock)
    _respell(entries, "job", {job.id for job in problem.jobs})
    _respell(entries, "machine", problem.machines_by_id)
    plan = [_plan_entry(entry, path, scale, findings) for path, entry in _placed(entries)]
    if findings.faults:
        findings.refuse()
    warnings = [*(_under_problem(each) for each in submission.warnings), *findings.warnings]
    return {
        **_verdict(evaluate(problem, plan), scale),
        "objective": problem.objective.value,
        "time_unit": problem.clock.unit,
        "warnings": fault_entries(warnings),
    }


def _read(body: Any, findings: Findings) -> tuple[Submission, list[Json]]:
    if not isinstance(body, dict):
        raise InvalidProblem(
            [Fault("", f'Must be an object with "problem" and "schedule", not {shown(body)}.')]
        )
    check_plan_size(body.get("schedule"))
    submission = None
    try:
        submission = read_problem(body.get("problem"))
    except InvalidProblem as error:
        findings.add(map(_under_problem, error.faults))
    rest = {key: value for key, value in body.items() if key != "problem"}
    entries = load(_SCHEMA, rest, findings).get("schedule", {}).get("operations", [])
    if submission:
        check_times(_placed(entries), submission.document, submission.document, findings)
    if submission is None or findings.faults:
        findings.refuse()
    return submission, entries


def _respell(entries: list[Json], key: str, ids: Collection[str]) -> None:
    """A table drops the padding of an id such as "WO-1  ". It is that id if no other looks the same."""
    strays = [entry for entry in entries if key in entry and entry[key] not in ids]
    alike: dict[str, list[str]] = {}
    for each in ids if strays else ():
        alike.setdefault(_as_seen(each), []).append(each)
    for entry in strays:
        if len(matches := alike.get(_as_seen(entry[key]), [])) == 1:
            entry[key] = matches[0]


def _as_seen(text: str) -> str:
    return unicodedata.normalize("NFC", text).strip()


def _under_problem(fault: Fault) -> Fault:
    return Fault(f"/problem{fault.pointer}", fault.detail)


def _placed(entries: list[Json]) -> Iterator[tuple[Path, Json]]:
    return ((("schedule", "operations", index), entry) for index, entry in enumerate(entries))


def _plan_entry(entry: Json, path: Path, scale: Timescale, findings: Findings) -> PlanEntry:
    ticks = {}
    for key, twin in (("start", "start_at"), ("end", "end_at")):
        given = {scale.ticks(entry[each]) for each in (key, twin) if each in entry}
        if len(given) > 1:
            detail = f'This is not the same moment as "{key}", {shown(entry[key])}. Keep only the right one.'
            findings.fault((*path, twin), detail)
        if given:
            ticks[key] = given.pop()
    return PlanEntry(entry["job"], entry["step"], entry.get("machine"), ticks["start"], ticks.get("end"))


def _verdict(evaluation: Evaluation, scale: Timescale) -> Json:
    schedule = evaluation.schedule
    return {
        "feasible": evaluation.feasible,
        "cost": optional_number(evaluation.cost),
        "violations": [
            {
                "rule": each.rule,
                "detail": each.detail,
                "job": each.job,
                "step": each.step,
                "machine": each.machine,
            }
            for each in evaluation.violations[: limits.VIOLATIONS]
        ],
        "violation_count": len(evaluation.violations),
        "makespan": scale.units(schedule.makespan) if schedule else None,
        "total_flow_time": scale.units(schedule.total_flow_time) if schedule else None,
        "jobs": job_entries(schedule, scale) if schedule else [],
    }
