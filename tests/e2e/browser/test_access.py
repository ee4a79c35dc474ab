"""A service of its own: with keys, and with a store that goes away."""

import json

import pytest
from playwright.sync_api import expect

from tests.e2e.browser.visits import button, drawn
from tests.service import Lab, paper_case

SECRET, OTHER = "planner-secret-0123456789", "another-secret-0123456789"


@pytest.fixture
def lab(tmp_path):
    with Lab(tmp_path, api_keys=f"planner:{SECRET},other:{OTHER}") as lab:
        yield lab


def enter(page, key: str) -> None:
    page.get_by_label("API key").fill(key)
    page.keyboard.press("Enter")


def test_a_shared_link_asks_for_the_key_and_then_follows_the_run_to_its_downloads(page, lab):
    lab.redis()
    gateway = lab.gateway()
    addresses = []
    page.on("request", lambda request: addresses.append(request.url))
    page.goto(f"{gateway.url}/#/runs/{gateway.submit(paper_case())}")
    enter(page, "wrong")
    expect(page.get_by_text("That key was not accepted.")).to_be_visible()
    enter(page, OTHER)
    expect(page.get_by_role("heading", name="Nothing at this link")).to_be_visible()
    button(page, "Forget key").click()
    enter(page, SECRET)
    expect(page.get_by_role("heading", name="Waiting for a worker")).to_be_visible()
    lab.worker(1)
    expect(page.locator("#downloads")).to_be_visible()
    drawn(page)
    with page.expect_download() as download:
        button(page, "JSON").click()
    assert json.loads(download.value.path().read_text())["cost"] == 17
    assert not [address for address in addresses if SECRET in address]


def test_the_page_says_that_the_store_is_down_and_carries_on_when_it_is_back(page, lab):
    store = lab.redis()
    gateway = lab.gateway()
    gateway.submit(paper_case())
    store.kill()
    page.goto(gateway.url)
    enter(page, SECRET)
    expect(page.locator("#notice")).to_contain_text("The service is not ready.")
    store.start()
    expect(page.locator("#recent")).to_contain_text("Queued")
    expect(page.locator("#notice")).to_be_hidden()
