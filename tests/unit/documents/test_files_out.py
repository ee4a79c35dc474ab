import csv
import io
import json
from datetime import datetime

import openpyxl
from python_calamine import CalamineWorkbook

from dueshop_schemas import render, schedule_document
from tests.unit.documents.samples import BERLIN, best, job, shop, step

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "#N/A", "a;=1"]


def rows_of(document):
    return list(csv.reader(io.StringIO(render(best(document), "csv").decode("utf-8-sig"), newline="")))


def workbook_of(document):
    return openpyxl.load_workbook(io.BytesIO(render(best(document), "xlsx")))


def test_json_is_the_schedule_document():
    schedule = best(shop(name="Fräse"))
    assert json.loads(render(schedule, "json")) == schedule_document(schedule)


def test_csv_has_a_row_for_each_operation():
    assert rows_of(shop(job(step(1.5, name='Cut, "fine"')), **BERLIN)) == [
        ["job", "step", "machine", "start", "end", "start_at", "end_at", "name"],
        ["A", "1", "M", "0", "1.5", "2027-01-04T06:00:00+01:00", "2027-01-04T07:30:00+01:00", 'Cut, "fine"'],
    ]


def test_csv_is_marked_as_utf_8_only_where_that_matters():
    assert render(best(shop()), "csv").startswith(b"job,")
    assert render(best(shop(job(id="Fräse"))), "csv").startswith(b"\xef\xbb\xbfjob,")


def test_csv_guards_text_that_could_be_a_formula_but_not_a_negative_number():
    rows = rows_of(shop(*(job(step(fixed_start=-5), id=text) for text in FORMULAS)))[1:]
    assert [row[0] for row in rows] == ["'=1+1", "'+1", "'-1", "'@SUM(A1)", "' =1", "'\t'=1", "#N/A", "a;'=1"]
    assert {row[3] for row in rows} == {"-5"}


def test_a_dispatch_list_has_work_setups_and_stops_in_order_in_date_cells():
    document = shop(
        job(step(2, family="blue", name="Paint"), due="2027-01-04T09:00"),
        machines=[{"id": "M", "family": "red", "changeover": 1}],
        maintenance=[{"start": 1, "duration": 1, "name": "Oil"}],
        **BERLIN,
    )
    book = workbook_of(document)
    at = {hour: datetime(2027, 1, 4, hour) for hour in range(24)}
    assert book.sheetnames == ["Summary", "Jobs", "Operations", "Machines", "M"]
    assert list(book["M"].values)[1:] == [
        ("M", at[6], at[7], "A", 1, "Setup from red", "blue", at[9]),
        ("M", at[7], at[8], None, None, "Oil", None, None),
        ("M", at[8], at[10], "A", 1, "Paint", "blue", at[9]),
    ]
    assert list(book["Jobs"].values)[1][:6] == ("A", at[9], at[10], 0, 1, 2)
    assert list(book["Summary"].values)[1][:2] == ("Cost", 2)


def test_text_in_a_workbook_is_never_a_formula_or_an_error():
    jobs = [job(step(1, text, name=text, family=text), id=text, due=0) for text in FORMULAS]
    book = workbook_of(shop(*jobs, name="=1+1"))
    assert [row[0] for row in book["Jobs"].values][1:] == FORMULAS
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_any_machine_gets_a_legal_sheet_of_its_own():
    ids = ["a/b", "a:b", "A?B", "Jobs", "history", "'", "x" * 40, "x" * 41, "😀" * 20, "\0\x1b", "_x000D_"]
    book = workbook_of(shop(job(*(step(1, each) for each in ids))))
    names = book.sheetnames[4:]
    assert names[:6] == ["a-b", "a-b (2)", "A-B (3)", "Jobs (2)", "history (2)", "Machine"]
    assert names[6:] == ["x" * 31, "x" * 27 + " (2)", "😀" * 15, "--", "-x000D_"]


def test_any_text_reads_back_from_a_workbook_as_it_was():
    ids = ["bell\a", "_x0041_", "<r><t>a</t></r>", "<r>&</r>", "007", " padded ", "two\nlines"]
    content = render(best(shop(*(job(step(1, each), id=each) for each in ids))), "xlsx")
    rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name("Jobs").to_python()
    assert [row[0] for row in rows[1:]] == ids
