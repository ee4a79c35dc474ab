"""The commands that start and look after the service."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dueshop_cli.terminal import complain, tell

if TYPE_CHECKING:
    from dueshop_store import Settings

DATA = Path(".dueshop")

Host = Annotated[str, typer.Option(help="The address to listen on. Beyond loopback it needs API keys.")]
Port = Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on; 0 picks a free one.")]
Data = Annotated[Path, typer.Option(file_okay=False, metavar="DIR", help="The embedded store's folder.")]


def serve(
    port: Port = 8000,
    host: Host = "127.0.0.1",
    data: Data = DATA,
    workers: Annotated[int, typer.Option(min=1, max=64, help="How many workers share the cores.")] = 1,
    demo: Annotated[
        bool, typer.Option("--demo", help="Solve a bundled example, and print its link.")
    ] = False,
) -> None:
    """Run the store, the gateway and workers on this machine, until Ctrl-C."""
    from dueshop_cli.serving import serve_all

    with _settings("serve") as settings:
        serve_all(settings, host=host, port=port, data=data, workers=workers, demo=demo)


def gateway(host: Host = "127.0.0.1", port: Port = 8000) -> None:
    """Run the HTTP gateway alone, against DUESHOP_REDIS_URL."""
    from dueshop_cli.gateway_server import run_gateway
    from dueshop_cli.starting import inspect_store, listen

    with _settings("gateway") as settings:
        listener = listen(settings, host, port)
        inspect_store(settings)
        run_gateway(settings, listener)


def worker(
    concurrency: Annotated[
        int | None, typer.Option(min=1, max=256, help="Methods at once.", show_default="one a core, up to 8")
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Only ask whether a worker is alive on this machine, for a probe.")
    ] = False,
) -> None:
    """Run a worker alone, against DUESHOP_REDIS_URL."""
    from dueshop_cli.starting import inspect_store
    from dueshop_worker.machine import shows_life
    from dueshop_worker.worker import default_concurrency, run_worker

    with _settings("worker") as settings:
        if check:
            raise typer.Exit(0 if shows_life(settings) else 1)
        inspect_store(settings)
        run_worker(settings, concurrency or default_concurrency(settings))


def secret(data: Data = DATA) -> None:
    """Print the secret that webhooks are signed with."""
    from dueshop_cli.embedded import store_in
    from dueshop_store import Store

    with _settings("secret") as settings:
        if settings.webhook_secret:
            secrets = settings.webhook_secret
        elif settings.redis_url:
            secrets = Store(settings).webhook_secrets()
        else:
            with store_in(data, settings) as store:
                secrets = store.webhook_secrets()
    print(*secrets, sep="\n")


def backup(file: Annotated[Path, typer.Argument(dir_okay=False)], data: Data = DATA) -> None:
    """Copy the embedded store to FILE, whether or not it is being served."""
    from dueshop_cli.backups import back_up

    with _settings("backup") as settings:
        back_up(settings, data, file)
    tell(f"Backed up {data} to {file}.")


def restore(file: Annotated[Path, typer.Argument(exists=True, dir_okay=False)], data: Data = DATA) -> None:
    """Make a new data folder from a backup."""
    from dueshop_cli.backups import restore_from

    with _settings("restore") as settings:
        restore_from(settings, data, file)
    tell(f"Restored {file} to {data}.")


@contextmanager
def _settings(part: str) -> Iterator["Settings"]:
    from dueshop_store import BadSetting, Settings, configure_logging

    try:
        settings = Settings.from_environment()
        configure_logging(settings, part)
        yield settings
    except BadSetting as error:
        complain(str(error))
        raise typer.Exit(2) from None
