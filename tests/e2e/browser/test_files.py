"""From files to a plan."""

from playwright.sync_api import expect

from tests.e2e.browser.visits import button, drop, drop_problem, figure, plan_without_search
from tests.service import ROOT, paper_case


def test_an_example_becomes_a_chart_with_a_link_among_the_recent_runs(page, service):
    page.goto(service.url)
    page.get_by_role("button", name="case I 3 jobs").click()
    expect(page.locator("#summary dd")).to_have_text(["3", "12", "4"])
    plan_without_search(page)
    expect(figure(page, "Cost").locator(".value")).to_have_text("17")
    expect(page.locator("#chart .operation")).to_have_count(12)
    link = page.url.removeprefix(f"{service.url}/")
    page.get_by_role("link", name="Runs", exact=True).click()
    expect(page.locator(f'#all-runs a[href="{link}"]')).to_contain_text("cost 17")


def test_the_template_is_an_example_that_runs(page, service):
    page.goto(service.url)
    page.get_by_role("button", name="A spreadsheet").click()
    plan_without_search(page)
    expect(page.locator("#chart .operation").first).to_be_visible()


def test_files_chosen_one_after_another_make_one_problem_and_say_how_they_were_read(page, service):
    page.goto(service.url)
    for name in ("erp-export.csv", "maintenance.csv"):
        with page.expect_file_chooser() as chooser:
            page.locator("#choose").click()
        chooser.value.set_files(ROOT / "examples/files" / name)
        expect(page.locator("#note-list")).to_contain_text(name)
    plan_without_search(page)
    expect(page.locator("#candidates strong")).to_have_text(["72.92", "56.58", "34.3", "34.3"])
    expect(page.locator("#run-name")).to_have_text("erp-export.csv")


def test_each_error_is_shown_at_its_row_and_a_mended_file_replaces_the_old(page, service):
    page.goto(service.url)
    drop(page, {"orders.csv": "job,machine,duration\nA,Saw,2\nB,Saw,soon\nC,Saw,never\n"})
    expect(page.locator("#faults strong")).to_contain_text(["orders.csv, row 3", "orders.csv, row 4"])
    expect(button(page, "Make the plan")).to_be_hidden()
    drop(page, {"orders.csv": "job,machine,duration\nA,Saw,2\nB,Saw,3\n"})
    expect(page.locator("#summary dd")).to_have_text(["2", "2", "1"])


def test_an_ambiguous_date_is_settled_from_its_message(page, service):
    page.goto(service.url)
    drop(page, {"orders.csv": "job,machine,duration (h),due\nA,Saw,2,03/04/2027\n"})
    page.locator("#faults").get_by_role("button", name="Day, month, year").click()
    expect(page.get_by_label("Date order")).to_have_value("dmy")
    page.locator("#notes").get_by_role("button", name="Plan starts").click()
    expect(page.get_by_label("Plan starts")).to_be_focused()
    page.get_by_label("Plan starts").fill("2027-03-01T06:00")
    expect(page.locator("#summary")).to_contain_text("Mon 1 Mar 2027 06:00")
    expect(page.locator("#preview")).to_contain_text("Sat 3 Apr")


def test_a_choice_between_two_columns_is_made_from_its_message(page, service):
    page.goto(service.url)
    drop(page, {"orders.csv": "job,machine,duration,time\nA,Saw,2,3\n"})
    button(page, "duration=time").click()
    expect(page.locator("#preview")).to_contain_text("Saw 3")


def test_a_problems_own_objective_is_shown_and_can_be_changed(page, service):
    page.goto(service.url)
    drop_problem(page, paper_case(objective="flow_time"))
    expect(page.get_by_label("Aim for")).to_have_value("flow_time")
    page.get_by_label("Aim for").select_option("makespan")
    plan_without_search(page)
    expect(page.locator("#headline dt").first).to_have_text("Makespan")
