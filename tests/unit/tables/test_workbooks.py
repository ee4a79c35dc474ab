import io
import struct
import tracemalloc
import zipfile
from datetime import date, datetime, time, timedelta

import pytest
from openpyxl import load_workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import dueshop
from dueshop import limits
from dueshop.errors import InvalidProblem
from dueshop_schemas import evaluate_document, read_problem, render
from dueshop_schemas.tables import read_files, read_plan, template_workbook
from tests.unit.tables.files import DATED, document, fault, notes, read, routes, workbook

HEADER = ["Job", "Machine", "Duration", "Due"]
SHEET = "xl/worksheets/sheet1.xml"


def rewritten(content, old, new, part=SHEET):
    result = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        assert old in source.read(part)
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new, 1) if name == part else source.read(name))
    return result.getvalue()


@pytest.mark.parametrize("edit", [None, lambda book: setattr(book, "epoch", CALENDAR_MAC_1904)])
def test_excels_dates_times_and_durations_are_read_in_both_date_systems(edit):
    rows = [
        ["A", "X", time(1, 30), date(2027, 3, 4)],
        ["B", "X", timedelta(hours=30), datetime(2027, 3, 4, 9, 15)],
    ]
    jobs = document(workbook(edit, Work=[HEADER, *rows]), overrides=DATED)["jobs"]
    assert [(job["operations"][0]["duration"], job["due"]) for job in jobs] == [
        (90, "2027-03-04"),
        (1800, "2027-03-04T09:15:00"),
    ]


def test_a_number_cell_is_never_ambiguous_and_a_padded_one_keeps_its_zeros():
    def pad(book):
        book["Work"]["A2"].number_format = "00000"

    assert routes(workbook(pad, Work=[HEADER, [42, 7.0, 1.234]])) == {"00042": [("7", 1.234)]}


def test_a_formula_gives_its_saved_result_and_is_a_fault_without_one():
    unsaved = workbook(Work=[HEADER, ["A", "X", "=2*3"]])
    assert fault(unsaved).startswith(
        'a.xlsx, sheet Work, row 2, column "Duration": the cell is a formula whose'
    )
    assert routes(rewritten(unsaved, b"</f><v />", b"</f><v>6</v>")) == {"A": [("X", 6)]}


def test_an_error_cell_is_a_fault_only_in_a_column_that_is_used():
    assert "holds the error #N/A" in fault(workbook(Work=[HEADER, ["A", "X", 1, "#N/A"]]))
    assert routes(workbook(Work=[[*HEADER, "Margin"], ["A", "X", 1, 5, "#N/A"]])) == {"A": [("X", 1)]}


def test_merged_job_cells_belong_to_each_of_their_rows():
    rows = [["Week 2"], HEADER, ["A", "X", 1], ["B", "X", 2], [None, "Y", 3], ["A", "Y", 4]]

    def merge(book):
        book["Work"].merge_cells("A1:D1")
        book["Work"].merge_cells("A4:A5")

    assert routes(workbook(merge, Work=rows)) == {"A": [("X", 1), ("Y", 4)], "B": [("X", 2), ("Y", 3)]}


def test_sheets_that_are_not_read_are_reported_and_do_no_harm():
    content = workbook(
        lambda book: setattr(book["Old"], "sheet_state", "hidden"),
        Notes=[["Ask about the press"]],
        Blank=[],
        Old=[HEADER, ["Z", "X", 9]],
        Work=[HEADER, ["A", "X", 1]],
    )
    assert routes(content) == {"A": [("X", 1)]}
    assert all(said in notes(content) for said in ("Notes: not read", "Blank: empty", "Old: hidden"))
    assert routes(content, sheets=["old"]) == {"Z": [("X", 9)]}


def bomb(size):
    padded = b"<sheetData>" + b" " * size
    return rewritten(workbook(Work=[HEADER, ["A", "X", 1]]), b"<sheetData>", padded)


def test_a_workbook_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    assert "bytes when unpacked" in fault(bomb(2**21))
    assert "bytes when unpacked" in fault(bomb(600_000), bomb(600_000))


def test_a_workbook_that_lies_about_its_size_is_not_unpacked():
    content = bytearray(bomb(2**25))
    struct.pack_into("<I", content, content.rindex(SHEET.encode()) - 22, 1000)
    tracemalloc.start()
    try:
        assert "is damaged" in fault(bytes(content))
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()


def test_a_cell_in_the_far_corner_is_refused_and_one_far_below_is_only_a_row():
    def stray(address):
        return workbook(lambda book: book["Work"].__setitem__(address, "# end"), Work=[HEADER, ["A", "X", 1]])

    assert "row 1048576: past the limit of 1,000 columns" in fault(stray("XFD1048576"))
    assert routes(stray("A1048576")) == {"A": [("X", 1)]}


def test_a_sheet_of_megabytes_is_read_but_a_tag_of_megabytes_is_refused():
    content = workbook(Work=[HEADER, ["A", "X", 1]])
    assert routes(bomb(2**23)) == {"A": [("X", 1)]}
    assert "is damaged" in fault(rewritten(content, b"<sheetData>", b"<sheetData a='" + b"x" * 2**23 + b"'>"))


def test_xml_entities_are_refused():
    doctype = b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet'
    assert "entities" in fault(rewritten(workbook(Work=[HEADER]), b"<worksheet", doctype))


@pytest.mark.parametrize(("limit", "what"), [("TABLE_ROWS", "rows"), ("TABLE_CELLS", "cells")])
def test_a_table_past_a_limit_is_refused(monkeypatch, limit, what):
    monkeypatch.setattr(limits, limit, 100)
    assert f"limit of 100 {what}" in fault(workbook(Work=[HEADER, *[["A", "X", 1]] * 101]))
    assert f"limit of 100 {what}" in fault("job,machine,duration\n" + "A,X,1\n" * 101)


def test_orders_and_routings_that_multiply_past_the_limit_are_refused():
    orders = "order,product\n" + "".join(f"{n},P\n" for n in range(600))
    assert "operations" in fault(orders, "product,machine,duration\n" + "P,X,1\n" * 600)


def test_too_many_files_are_refused():
    with pytest.raises(InvalidProblem, match="files"):
        read_files([("a.csv", b"x")] * (limits.FILES + 1))


def test_an_old_or_locked_workbook_says_how_to_save_it():
    assert "Save it as XLSX" in fault(("a.xls", b"\xd0\xcf\x11\xe0" + bytes(500)))


def test_the_template_solves_as_it_stands_with_every_column_read():
    reading = read(template_workbook(), overrides={"options": {"time_limit": 0}})
    assert reading.submission.warnings == []
    assert [note for note in reading.notes if "Ignored" in note and "Settings" not in note] == []
    assert len(dueshop.solve(reading.submission.problem).placements) == 4


def test_the_template_still_reads_with_only_its_operations_and_settings_filled_in():
    book = load_workbook(io.BytesIO(template_workbook()))
    for sheet in book:
        if sheet.title not in ("Help", "Operations", "Settings"):
            sheet.delete_rows(2, 100)
    book.save(content := io.BytesIO())
    assert document(content.getvalue()).keys().isdisjoint({"calendars", "maintenance", "machines"})


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@pytest.mark.parametrize("dated", [True, False])
def test_a_schedule_that_we_wrote_is_read_back_as_a_plan_of_the_same_cost(format, dated):
    ids = ["=1+1", "007", "Total", "-x", "1.0", "a;@b", "two\nlines"]
    jobs = [{"id": id, "due": 3, "operations": [{"machine": "+M", "duration": 1.234}]} for id in ids]
    problem = (document(template_workbook()) if dated else {"jobs": jobs}) | {"options": {"time_limit": 0}}
    schedule = dueshop.solve(read_problem(problem).problem)
    plan = read_plan(f"plan.{format}", render(schedule, format))
    verdict = evaluate_document({"problem": problem, "schedule": {"operations": plan}})
    assert (verdict["violations"], verdict["cost"]) == ([], pytest.approx(float(schedule.cost)))


def test_a_planners_own_plan_is_read_like_any_table():
    plan = "Auftrag;Schritt;Maschine;Beginn\nA;1;X;13.01.2027 06:00\n"
    assert read_plan("plan.csv", plan.encode()) == [
        {"job": "A", "step": 1, "machine": "X", "start": "2027-01-13T06:00:00"}
    ]
