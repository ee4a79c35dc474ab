import os
import shutil
from collections.abc import Iterator

import pytest
from playwright.sync_api import Browser, Page, expect, sync_playwright

from tests.e2e.browser.visits import PATIENCE, Watch
from tests.service import Service, paper_case

NAMES = ("chromium", "chromium-browser", "google-chrome")
QUIET = ("--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update")


@pytest.fixture(scope="package", autouse=True)
def chromium() -> str:
    if path := next(filter(None, map(shutil.which, NAMES)), None):
        return path
    reason = "The browser tests need Chromium on PATH. On Debian: apt-get install chromium"
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


@pytest.fixture(scope="package")
def browser(chromium: str) -> Iterator[Browser]:
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def watched(browser: Browser) -> Iterator[tuple[Page, Watch]]:
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(PATIENCE)
        page = context.new_page()
        yield page, Watch(page)


@pytest.fixture
def page(watched: tuple[Page, Watch]) -> Iterator[Page]:
    """Every test fails on a script error, a breach of the policy or a request to another origin."""
    page, watch = watched
    yield page
    assert watch.faults == []


@pytest.fixture(scope="package")
def case_one(service: Service) -> str:
    """The link to a finished run of the paper's case I."""
    return f"{service.url}/#/runs/{service.finished(service.submit(paper_case()))['id']}"
