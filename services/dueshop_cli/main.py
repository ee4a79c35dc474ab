"""The `dueshop` command. Commands import what is heavy when they run, so that help and errors are quick."""

import io
import os
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from dueshop.errors import InvalidProblem
from dueshop_cli.evaluate import evaluate
from dueshop_cli.service_commands import backup, gateway, restore, secret, serve, worker
from dueshop_cli.solve import solve
from dueshop_cli.submit import submit
from dueshop_cli.template import template
from dueshop_cli.terminal import complain

BAD_INPUT = 2
FAILED = 1
_INTERRUPTED = 130  # what Typer makes of Ctrl-C

app = typer.Typer(
    name="dueshop",
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(solve)
app.command()(submit)
app.command()(evaluate)
app.command()(template)
for command in (serve, gateway, worker, secret, backup, restore):
    app.command(rich_help_panel="Service")(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"dueshop {version('dueshop')}")
        raise typer.Exit


@app.callback()
def dueshop(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Schedule a job shop so that orders finish neither early nor late."""


def main() -> None:
    """Exit with 0 when done, 2 for bad input and 1 for anything else. DUESHOP_TRACEBACK=1 shows the stack."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # an id that the locale cannot spell still prints
    try:
        status = app(sys.argv[1:] or ["--help"], prog_name="dueshop", standalone_mode=False)
    except typer.TyperException as error:
        complain(f"{error.format_message()} (see --help)")
        sys.exit(error.exit_code)
    except InvalidProblem as error:
        for fault in error.faults:
            complain(str(fault))
        sys.exit(BAD_INPUT)
    except Exception as error:
        if os.environ.get("DUESHOP_TRACEBACK"):
            raise
        complain(str(error) or type(error).__name__)
        sys.exit(FAILED)
    sys.exit(FAILED if status == _INTERRUPTED else status or 0)
