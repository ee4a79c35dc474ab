"""Users' text stays text, under a policy that would stop it if it did not."""

from playwright.sync_api import expect

from tests.e2e.browser.visits import drop, drop_problem, operation, plan_without_search
from tests.service import eventually

HOSTILE = "</title></svg><img src=x onerror=alert(1)><b id=planted>'\"&lt;"


def test_markup_in_names_is_shown_as_it_was_written(page, service):
    step = {"machine": HOSTILE, "duration": 5, "name": HOSTILE, "family": HOSTILE}
    problem = {
        "name": HOSTILE,
        "machines": [{"id": HOSTILE}, {"id": f"unused {HOSTILE}"}],
        "maintenance": [{"start": 5, "duration": 1, "name": HOSTILE}],
        "jobs": [{"id": id, "due": 1, "operations": [step]} for id in (HOSTILE, "B")],
    }
    page.goto(service.url)
    drop_problem(page, problem)
    for part in ("#verdict", "#preview", "#reading-warnings"):
        expect(page.locator(part)).to_contain_text("<b id=planted>")
    plan_without_search(page)
    operation(page, 0, 1).click()
    for part in ("#run-name", "#tip", "#route", "#late", "#loads"):
        expect(page.locator(part)).to_contain_text(HOSTILE)
    link = page.url.partition("#")[2]
    page.get_by_role("link", name="Runs", exact=True).click()
    expect(page.locator(f'#all-runs a[href="#{link}"]')).to_contain_text(HOSTILE)
    expect(page.locator("#planted, img[src=x]")).to_have_count(0)


def test_markup_in_a_files_name_and_cells_is_shown_as_it_was_written(page, service):
    page.goto(service.url)
    drop(page, {"<b id=planted>.csv": "job,machine,duration\nA,Saw,<b id=planted>\n"})
    for part in ("#files", "#faults p"):
        expect(page.locator(part)).to_contain_text("<b id=planted>")
    expect(page.locator("#planted")).to_have_count(0)


def test_the_policy_stops_inline_script_and_style_and_the_watch_sees_that(watched, service):
    page, watch = watched
    page.goto(service.url)
    page.evaluate(
        """() => {
            const script = document.createElement("script");
            script.textContent = "document.title = 'ran'";
            document.body.append(script);
            document.body.setAttribute("style", "display: none");
        }"""
    )
    eventually(lambda: page.title() and len(watch.faults) == 2)
    assert sorted(watch.faults) == ["script-src-elem", "style-src-attr"]
    assert page.title() == "Dueshop"
