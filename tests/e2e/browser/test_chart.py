"""The chart of the paper's case I, in which J1 visits M3, M1, M4 and M2."""

import pytest
from playwright.sync_api import expect

from tests.e2e.browser.visits import button, drawn, open_run, operation


@pytest.fixture
def whole(page, case_one):
    page.goto(case_one)
    return drawn(page)


def test_hovering_gives_details_and_a_click_follows_the_job(page, whole):
    operation(page, 0, 1).hover()
    expect(page.get_by_role("tooltip")).to_have_text("J1 · step 1 of 48 on M30 – 8")
    operation(page, 0, 1).click()
    expect(page.locator("#chart .operation.followed")).to_have_count(4)
    expect(page.locator("#route b")).to_have_text(["M3", "M1", "M4", "M2"])
    expect(operation(page, 1, 1)).to_have_css("fill-opacity", "0.16")
    button(page, "Jobs").click()
    expect(page.locator("#chart .names text")).to_have_text(["J1", "J2", "J3"])
    expect(page.locator("#chart .operation.followed")).to_have_count(4)
    operation(page, 0, 1).click()
    expect(page.locator("#chart .followed")).to_have_count(0)


def test_it_zooms_and_pans_and_fits_again(page, whole):
    button(page, "Zoom in").click()
    start, end = drawn(page)
    assert end - start == pytest.approx((whole[1] - whole[0]) / 2, abs=1)
    page.locator("#chart").hover()
    page.mouse.down()
    page.mouse.move(300, page.locator("#chart").bounding_box()["y"] + 60, steps=3)
    page.mouse.up()
    assert drawn(page)[0] > start
    expect(page.locator("#chart .followed")).to_have_count(0)
    button(page, "Fit").click()
    assert drawn(page) == whole


def test_a_job_that_is_found_by_name_is_brought_into_view_and_stays_there(page, service):
    jobs = [{"id": f"WO-{n}", "operations": [{"machine": "Saw", "duration": 1}]} for n in range(200)]
    open_run(page, service, {"jobs": jobs, "options": {"time_limit": 0}})
    drawn(page)
    button(page, "Jobs").click()
    drawn(page)
    page.get_by_label("Find a job").fill("wo-150")
    expect(page.locator("#route strong")).to_have_text("WO-150")
    expect(operation(page, 150, 1)).to_be_in_viewport()
    page.get_by_role("button", name="Zoom to it").click()
    drawn(page)
    expect(operation(page, 150, 1)).to_be_in_viewport()


def test_the_keyboard_alone_gets_from_an_example_into_the_chart(page, service):
    def tab_to(selector: str) -> None:
        expect(page.locator(selector).first).to_be_visible()
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.locator(f"{selector}:focus").count():
                return
        pytest.fail(f"Tab never reaches {selector}")

    page.goto(service.url)
    tab_to('#example-list button:has-text("case I")')
    page.keyboard.press("Enter")
    tab_to("[name=time_limit]")
    page.keyboard.press("Home")
    tab_to("#launch-run")
    page.keyboard.press("Enter")
    expect(page.locator("#downloads")).to_be_visible()
    whole = drawn(page)
    tab_to("#chart")
    for key, details in (("ArrowRight", "6 on M1"), ("ArrowRight", "7 on M1"), ("ArrowDown", "5 on M2")):
        page.keyboard.press(key)
        expect(page.get_by_role("tooltip")).to_contain_text(details)
    page.keyboard.press("Enter")
    expect(page.locator("#route strong")).to_have_text("J2")
    page.keyboard.press("+")
    start, end = drawn(page)
    assert end < whole[1]
    page.keyboard.press("Shift+ArrowRight")
    assert drawn(page)[0] > start
    page.keyboard.press("Escape")
    expect(page.locator("#route")).to_be_hidden()
