"""`dueshop submit`."""

from typing import TYPE_CHECKING, Annotated

import typer

from dueshop.errors import Fault, NoSchedule
from dueshop_cli import flags
from dueshop_cli.outputs import check_outputs, format_of, print_json, write
from dueshop_cli.request import Request
from dueshop_cli.summary import Json, print_schedule
from dueshop_cli.terminal import tell

if TYPE_CHECKING:
    from dueshop_cli.client import Client

Url = Annotated[str, typer.Option("--url", envvar="DUESHOP_URL", metavar="URL", help="The service.")]
Key = Annotated[
    str | None,
    typer.Option("--key", envvar="DUESHOP_API_KEY", metavar="SECRET", help="An API key's secret."),
]


def submit(
    context: typer.Context,
    files: flags.Files,
    url: Url = "http://127.0.0.1:8000",
    key: Key = None,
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
    """Schedule a problem through a running service."""
    from dueshop_cli.client import Client
    from dueshop_schemas import FORMATS

    check_outputs(outputs or (), FORMATS, files)
    with Client(url, key) as client:
        run = client.submit(Request.of(files, context.params))
        for note in run.get("notes") or ():
            tell(f"note: {note}")
        run = _follow(client, run)
        if run["status"] == "failed":
            raise NoSchedule(f"The run failed: {run['error']}")
        document = client.schedule(run["id"])
        for warning in document["warnings"]:
            tell(f"warning: {Fault(warning['pointer'], warning['detail'])}")
        for path in outputs or ():
            write(path, client.download(run["id"], format_of(path), lanes.value))
    (print_json if as_json else print_schedule)(document)


def _follow(client: "Client", run: Json) -> Json:
    from dueshop_cli.progress import Progress, ctrl_c

    progress = Progress("Queued")
    stopping = False
    with ctrl_c() as pressed, progress.shown(f"Run {run['id']} was accepted. Ctrl-C keeps the best so far."):
        while run["status"] in ("queued", "running"):
            if pressed() and not stopping:
                client.stop(run["id"])
                stopping = True
            progress.label = "Stopping (Ctrl-C again leaves)" if stopping else run["status"].capitalize()
            progress.cost = run["cost"]
            run = client.wait(run["id"], seconds=1)
    if stopping:
        tell("Stopped. This is the best so far.")
    return run
