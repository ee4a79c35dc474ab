"""`dueshop solve`."""

import typer

from dueshop_cli import flags
from dueshop_cli.outputs import check_outputs, format_of, print_json, write
from dueshop_cli.request import Request
from dueshop_cli.summary import print_schedule


def solve(
    context: typer.Context,
    files: flags.Files,
    as_json: flags.AsJson = False,
    outputs: flags.Outputs = None,
    lanes: flags.ChartLanes = flags.Lanes.MACHINE,
    time_limit: flags.TimeLimit = None,
    threads: flags.Threads = None,
    seed: flags.Seed = None,
    work_limit: flags.WorkLimit = None,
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
    """Schedule a problem on this machine, with no server."""
    from dueshop_cli.solving import best_schedule
    from dueshop_schemas import FORMATS, render, schedule_document

    check_outputs(outputs or (), FORMATS, files)
    submission = Request.of(files, context.params).read()
    schedule = best_schedule(submission.problem)
    # Files first, so that a reader who closes the pipe early does not lose them.
    for path in outputs or ():
        write(path, render(schedule, format_of(path), submission.warnings, lanes=lanes.value))
    (print_json if as_json else print_schedule)(schedule_document(schedule, submission.warnings))
