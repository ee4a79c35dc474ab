"""What a visitor does on the page, and a watch on what the page does meanwhile."""

import json
from typing import Any
from urllib.parse import urlsplit

from playwright.sync_api import Locator, Page, Request, expect

from tests.service import Service

PATIENCE = 120_000  # milliseconds


class Watch:
    def __init__(self, page: Page) -> None:
        self.faults: list[str] = []
        self._origin: str | None = None
        page.expose_function("reportBreach", self.faults.append)
        page.add_init_script(
            "addEventListener('securitypolicyviolation', (event) => reportBreach(event.violatedDirective))"
        )
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", self._note)

    def _note(self, request: Request) -> None:
        origin = urlsplit(request.url.removeprefix("blob:")).netloc
        self._origin = self._origin or origin
        if origin != self._origin:
            self.faults.append(f"request to {request.url}")


def button(page: Page, name: str) -> Locator:
    return page.get_by_role("button", name=name, exact=True)


def drop(page: Page, files: dict[str, str]) -> None:
    expect(page.locator("#example-list li").first).to_be_attached()
    transfer = page.evaluate_handle(
        """(files) => {
            const transfer = new DataTransfer();
            for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
            return transfer;
        }""",
        files,
    )
    page.dispatch_event("#drop", "drop", {"dataTransfer": transfer})


def drop_problem(page: Page, problem: dict[str, Any]) -> None:
    drop(page, {"problem.json": json.dumps(problem)})


def plan_without_search(page: Page) -> None:
    expect(page.locator("#verdict-badge")).to_have_text("Ready to plan")
    page.get_by_label("Search for up to").select_option("No search")
    button(page, "Make the plan").click()
    expect(page.locator("#downloads")).to_be_visible()
    drawn(page)


def open_run(page: Page, service: Service, problem: dict[str, Any]) -> None:
    page.goto(f"{service.url}/#/runs/{service.finished(service.submit(problem))['id']}")


def drawn(page: Page) -> tuple[float, float]:
    """Wait for the chart, and give the stretch of time that it shows."""
    chart = page.locator("#chart[aria-busy=false] > svg[data-from]")
    return tuple(chart.evaluate("({ dataset }) => [Number(dataset.from), Number(dataset.to)]"))


def figure(page: Page, name: str) -> Locator:
    return page.locator("#headline > div").filter(has=page.locator("dt", has_text=name))


def operation(page: Page, job: int, step: int) -> Locator:
    return page.locator(f'#chart .operation[data-job="{job}"][data-step="{step}"]')
