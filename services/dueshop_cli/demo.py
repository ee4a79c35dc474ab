"""`dueshop serve --demo`: the paper's first case, through the queue and the workers like any other run."""

import sys
from contextlib import closing

from dueshop_cli.summary import print_schedule
from dueshop_cli.terminal import complain
from dueshop_schemas import examples, read_problem, schedule_document
from dueshop_store import ANONYMOUS, Settings, Store, StoreError

_PATIENCE_SECONDS = 300


def show_demo(settings: Settings, url: str) -> None:
    example = examples()["case-1"]
    # The paper's four methods alone: at a first start the search is still being compiled.
    submission = read_problem({**example.document, "options": {"time_limit": 0}})
    owner = settings.api_keys[0].name if settings.api_keys else ANONYMOUS
    try:
        with closing(Store(settings)) as store:
            run = store.wait(store.accept(submission, owner).id, _PATIENCE_SECONDS)
            document = schedule_document(store.schedule(run))
    except StoreError as error:
        complain(f"The demo did not run. {error}")
        return
    print(f"\n{example.title}\n")
    print_schedule(document)
    print(f"\nSee its chart at {url}/#/runs/{run.id}\n")
    sys.stdout.flush()
