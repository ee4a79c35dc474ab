"""A run's page."""

import json
import random
import re

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.e2e.browser.visits import button, drawn, figure, open_run
from tests.service import ROOT, paper_case


def plant() -> dict:
    return json.loads((ROOT / "examples/plant.json").read_text()) | {"options": {"time_limit": 0}}


def test_each_candidate_can_be_viewed_and_downloaded(page, case_one):
    page.goto(case_one)
    expect(page.locator("#candidates strong")).to_have_text(["18", "18", "17", "17"])
    page.locator("#candidates button").first.click()
    expect(page.locator("#chart svg[data-from]")).to_have_attribute("aria-label", re.compile("cost 18"))
    expect(figure(page, "Cost")).to_contain_text("18Forward LPTR; the best is 17")
    with page.expect_download() as download:
        button(page, "JSON").click()
    assert json.loads(download.value.path().read_text())["method"] == "forward_lptr"


def test_the_plan_downloads_as_a_workbook(page, case_one, tmp_path):
    page.goto(case_one)
    with page.expect_download() as download:
        button(page, "Excel").click()
    download.value.save_as(saved := tmp_path / download.value.suggested_filename)
    assert "M1" in load_workbook(saved).sheetnames


def test_each_late_job_says_why(page, service):
    lengths = {"Long": 10, "Short": 3}
    jobs = [
        {"id": id, "due": 5, "operations": [{"machine": "Saw", "duration": n}]} for id, n in lengths.items()
    ]
    jobs[0]["operations"][0]["fixed_start"] = 0
    open_run(page, service, {"jobs": jobs, "options": {"time_limit": 0}})
    short, long = page.locator("#late li").nth(0), page.locator("#late li").nth(1)
    expect(short).to_contain_text("8 late")
    expect(short).to_contain_text("Waited for Saw (10). On time if alone.")
    expect(long).to_contain_text("Late even alone in the shop: its earliest finish is 10.")
    expect(page.locator("#loads tr")).to_contain_text("Saw100%13")
    drawn(page)
    button(page, "Short").click()
    expect(page.locator("#route")).to_contain_text("Done at 13, 8 late")


def test_a_proof_and_the_saving_are_shown(page, service):
    open_run(page, service, paper_case(3, time_limit=60))
    expect(figure(page, "Proof").locator(".value")).to_have_text("Optimal")
    expect(figure(page, "Saving")).to_contain_text("8.3%2 less than their best, 24")


@pytest.fixture
def long_run(service):
    """A shop too large to prove, with ten minutes to search."""
    rng = random.Random(1)
    routes = [
        [{"machine": f"M{m}", "duration": rng.randint(1, 99)} for m in rng.sample(range(15), 15)]
        for _ in range(30)
    ]
    jobs = [{"id": id, "due": rng.randint(800, 2000), "operations": route} for id, route in enumerate(routes)]
    run_id = service.submit({"jobs": jobs, "options": {"time_limit": 600, "threads": 1}})
    yield run_id
    service.http.delete(f"/v1/runs/{run_id}")


def test_the_cost_falls_in_view_and_the_search_can_be_stopped(page, service, long_run):
    page.goto(f"{service.url}/#/runs/{long_run}")
    expect(figure(page, "Saving")).to_contain_text("less than their best")
    expect(page.locator("#curve .latest")).to_be_visible()
    expect(page.locator("#chart .operation").first).to_be_attached()
    button(page, "Stop and keep the best").click()
    expect(page.locator("#run-status")).to_have_text("Finished")
    expect(page.locator("#gantt-method")).to_have_text("Search")
    shown = figure(page, "Cost").locator(".value").inner_text()
    assert float(shown.replace(",", "")) == service.run(long_run)["cost"]


def test_a_print_has_the_plan_and_no_controls(page, case_one):
    page.goto(case_one)
    drawn(page)
    page.emulate_media(media="print")
    for shown in ("#headline", "#chart", "#late"):
        expect(page.locator(shown)).to_be_visible()
    for hidden in (".masthead", "#downloads", "#zoom-in", "#find-job"):
        expect(page.locator(hidden)).to_be_hidden()


def test_nothing_spills_out_of_a_narrow_window(page, service):
    def spill() -> int:
        return page.evaluate("document.documentElement.scrollWidth - innerWidth")

    page.set_viewport_size({"width": 340, "height": 700})
    page.goto(service.url)
    page.locator("#example-list button").first.click()
    expect(page.locator("#preview tr")).to_have_count(5)
    assert spill() == 0
    open_run(page, service, plant() | {"name": "W" * 100})
    drawn(page)
    assert spill() == 0
    assert page.locator("#chart .names text").first.bounding_box()["height"] >= 10


def test_a_failed_run_says_why(page, service):
    jobs = [{"id": id, "operations": [{"machine": "Saw", "duration": 8}]} for id in "AB"]
    one_gap = [{"start": 10, "duration": 1, "every": 3}]
    open_run(page, service, {"jobs": jobs, "maintenance": one_gap, "options": {"time_limit": 0}})
    expect(page.locator("#run-status")).to_have_text("Failed")
    expect(page.locator("#failure")).to_contain_text("job B, step 1")
    expect(page.locator("#downloads")).to_be_hidden()


def test_a_link_to_no_run_says_so(page, service):
    page.goto(f"{service.url}/#/runs/{'0' * 32}")
    expect(page.get_by_role("heading", name="Nothing at this link")).to_be_visible()
