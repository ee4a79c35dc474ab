"""`dueshop evaluate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from dueshop.errors import Fault, InvalidProblem
from dueshop_cli import flags
from dueshop_cli.outputs import print_json
from dueshop_cli.request import Request, bad_input, read_file
from dueshop_cli.summary import Json, figure, print_jobs, print_table
from dueshop_cli.terminal import tell

Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE",
        help="The problem's files, then the plan as JSON, CSV or XLSX. Or one JSON file that holds both.",
    ),
]


def evaluate(
    context: typer.Context,
    files: Files,
    as_json: flags.AsJson = False,
    start: flags.Start = None,
    timezone: flags.Timezone = None,
    time_unit: flags.TimeUnit = None,
    date_order: flags.DateOrder = None,
    decimal: flags.Decimal = None,
    encoding: flags.Encoding = None,
    separator: flags.Separator = None,
    columns: flags.Columns = None,
    sheets: flags.Sheets = None,
    machine_matrix: flags.MachineMatrix = None,
) -> None:
    """Price a plan made elsewhere, and list every rule that it breaks."""
    from dueshop_schemas import evaluate_document

    *problem_files, plan_file = files
    name, content = read_file(plan_file)
    if problem_files:
        request = Request.of(problem_files, context.params)
        body = {"problem": request.read().document, "schedule": _plan(name, content, request)}
    else:
        body = _problem_and_plan(name, content, Request.of([], context.params))
    answer = evaluate_document(body)
    for warning in answer["warnings"]:
        told_already = problem_files and warning["pointer"].startswith("/problem")
        if not told_already:
            tell(f"warning: {Fault(**warning)}")
    (print_json if as_json else _print_evaluation)(answer)


def _is_json(name: str, content: bytes) -> bool:
    return name.lower().endswith(".json") or content.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] == b"{"


def _parse(name: str, content: bytes) -> Any:
    from dueshop_schemas import parse_json

    try:
        return parse_json(content)
    except InvalidProblem as error:
        raise InvalidProblem(Fault("", f"{name}: {fault}") for fault in error.faults) from None


def _plan(name: str, content: bytes, request: Request) -> Any:
    from dueshop_schemas.tables import ReadOptions, read_plan

    if _is_json(name, content):
        return _parse(name, content)
    # --columns and --sheets speak of the problem's files.
    spelling = {key: value for key, value in request.reading.items() if key not in ("columns", "sheets")}
    return {"operations": read_plan(name, content, ReadOptions(**spelling))}


def _problem_and_plan(name: str, content: bytes, request: Request) -> Json:
    body = _parse(name, content) if _is_json(name, content) else None
    if not (isinstance(body, dict) and isinstance(body.get("problem"), dict)):
        raise bad_input("Name the problem and then the plan: dueshop evaluate problem.json plan.csv")
    return {**body, "problem": body["problem"] | request.overrides}


def _print_evaluation(document: Json) -> None:
    broken = document["violations"]
    if document["jobs"]:
        print_jobs(document)
    if broken:
        print_table(("Rule", "What breaks it"), [(each["rule"], each["detail"]) for each in broken])
    cost = "It cannot be priced" if document["cost"] is None else f"Cost {figure(document['cost'])}"
    verdict = f"Not feasible. Violations: {document['violation_count']:,}" if broken else "Feasible"
    typer.secho(f"{verdict}. {cost}.", bold=True)
