"""A file as people save it gives what a clean one does, or a message that says how to settle it."""

from datetime import UTC, datetime

import pytest

from tests.unit.tables.files import DATED, document, fault, faults, notes, read, routes

HEADER = "job,step,machine,duration,due\n"
ROWS = "007,10,Säge,1.5,20\n007,20,Fräse,2,20\n7b,10,Fräse,1200.25,30\n"
CLEAN = HEADER + ROWS
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def one_cell(header, cell):
    return f"job;machine;{header}\nA;X;{cell}\n"


@pytest.mark.parametrize(
    "saved",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850")),
        CLEAN.replace("ä", "a\u0308"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        SEMICOLONS,
        SEMICOLONS.replace("1200", "1.200"),
        SEMICOLONS.replace("1200", "1\xa0200"),
        CLEAN.replace("1200.25", '"1,200.25"'),
        "sep=^\n" + CLEAN.replace(",", "^"),
        "Open orders, week 2\n\nPlant:,Leeds\n" + CLEAN + ",,,,\n\n",
        CLEAN + "Total,,,1203.75,\n",
        CLEAN + ",,,1203.75,\n",
        CLEAN + "Page 1 of 1\n",
        CLEAN.replace("7b,", "007,,Total,3.5,\n7b,"),
        CLEAN.replace("due", "due,checked") + ",,,,,no\n",
        CLEAN.replace("7b,", f"007 Total,,,3.5,\n{HEADER}7b,"),
        HEADER + "".join(reversed(ROWS.splitlines(keepends=True))),
        CLEAN.replace("007,20,Fräse,2,20", ",20.0,Fräse,2,"),
        HEADER + "007,,,,20\n,10,Säge,1.5\n,20,Fräse,2\n7b,,,,30\n,10,Fräse,1200.25\n",
        CLEAN.replace("007", '="007"'),
        " JOB_ID , Op. No. ,WorkCenter,Planned run time,DUE DATE\n" + ROWS,
        "Job / Order,Op. Sequence,Machine / Work Center,Time required,DueDateTime\n" + ROWS,
        "Order Ref.,Step or Op,Assigned machine,Expected duration,Requested delivery date\n" + ROWS,
        "Auftrags-Nr.,Vorgang,Arbeitsplatz,Bearbeitungszeit,Fälligkeit\n" + ROWS,
        "N° OF,Opération,Poste de charge,Durée,Échéance\n" + ROWS,
        "Orden,Secuencia,Máquina,Duración,Fecha de entrega\n" + ROWS,
    ],
)
def test_a_file_as_it_is_really_saved_reads_as_the_clean_one(saved):
    assert document(saved) == document(CLEAN)


def test_the_clean_file_keeps_its_leading_zeros_and_its_numbers():
    assert routes(CLEAN) == {"007": [("Säge", 1.5), ("Fräse", 2)], "7b": [("Fräse", 1200.25)]}


@pytest.mark.parametrize("header", ["Machine hrs", "Op Hours", "Step (h)", "Hours required"])
def test_hours_of_a_machine_or_a_step_are_its_duration(header):
    assert f'"{header}" as duration in hours' in notes(one_cell(header, 2))


@pytest.mark.parametrize("header", ["Setup required", "Expected duration", "Machine / Operator"])
def test_a_header_that_only_resembles_a_known_one_takes_nothing_from_the_plan(header):
    assert routes(one_cell(f"duration;{header}", "2;1")) == {"A": [("X", 2)]}


def test_a_header_with_two_units_is_not_taken_for_either():
    assert "no column is the duration" in fault(one_cell("Time (hours/minutes)", 2))


def test_an_id_written_with_a_point_joins_the_same_id_without():
    assert document("job,due\n1.0,9\n", "job,machine,duration\n1,X,2\n")["jobs"][0]["due"] == 9


def test_the_notes_say_how_columns_were_read_and_which_were_ignored():
    assert notes("Order No,Customer,Resource,Hours\nA,Acme,X,2\n").splitlines()[0] == (
        'a.csv: operations, 1 row. Read "Order No" as job, "Resource" as machine, '
        '"Hours" as duration in hours. Ignored "Customer".'
    )


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["Łożysko", "Piła"], "cp1250"),
        (["Токарный станок", "Фрезерный", "Сварка"], "cp1251"),
        (["フライス盤", "マシニングセンタ", "プレス"], "cp932"),
        (["数控车床", "装配"], "gbk"),
    ],
)
def test_other_code_pages_are_recognised_and_named(names, encoding):
    content = ("job,machine,duration\n" + "".join(f"A,{name},1\n" for name in names)).encode(encoding)
    assert routes(content) == {"A": [(name, 1) for name in names]}
    assert encoding in notes(content)


def test_an_uncertain_code_page_names_its_row_and_the_option():
    content = "job,machine,duration\nA,X,1\nA,车床,1\n".encode("gbk")
    assert fault(content).startswith("a.csv, row 3:")
    assert "--encoding" in fault(content)
    assert routes(content, encoding="gbk")["A"][1] == ("车床", 1)


def test_a_stray_byte_in_utf_8_is_not_a_reason_to_garble_the_rest():
    assert "--encoding" in fault(CLEAN.encode() + "8,10,Säge,1,5\n".encode("cp1252"))


@pytest.mark.parametrize(
    ("header", "cell", "minutes"),
    [
        ("Duration", "1:30", 90),
        ("Duration", "36:00:30", 2160.5),
        ("Duration", "1 h 30 min", 90),
        ("Duration", "1h30", 90),
        ("Duration", "1,5 Std.", 90),
        ("duration_hours", "1,5", 90),
        ("Duration in days", "1", 1440),
        ("Std hours", "2", 120),
        ("Dauer（Std）", "２", 120),
    ],
)
def test_a_duration_is_converted_to_the_time_unit(header, cell, minutes):
    assert routes(one_cell(header, cell), overrides=DATED) == {"A": [("X", minutes)]}


def test_a_row_of_units_under_the_header_gives_the_units():
    assert routes("job,machine,duration\n,,h\nA,X,2\n", overrides=DATED) == {"A": [("X", 120)]}


def test_a_unit_that_is_not_understood_is_not_dropped():
    assert "no column is the duration" in fault(one_cell("Duration (shifts)", "2"))


@pytest.mark.parametrize(
    ("cell", "due"),
    [
        ("13/01/2027 14:30", "2027-01-13T14:30:00"),
        ("1/13/27 2:30 PM", "2027-01-13T14:30:00"),
        ("03.04.2027", "2027-04-03"),
        ("2027/01/13", "2027-01-13"),
        ("13-Jan-27", "2027-01-13"),
        ("Wed, January 13, 2027", "2027-01-13"),
        ("3. März 2027", "2027-03-03"),
        ("2027-01-13T14:30:00+01:00", "2027-01-13T14:30:00+01:00"),
        ("46400,5", "2027-01-13T12:00:00"),
        ("20270113", "2027-01-13"),
    ],
)
def test_dates_are_read_in_their_usual_spellings(cell, due):
    assert document(one_cell("duration;due", f"1;{cell}"), overrides=DATED)["jobs"][0]["due"] == due


def test_a_due_date_at_midnight_is_kept_and_noted():
    assert "as that day begins" in notes(one_cell("duration;due", "1;2027-01-13 00:00:00"), overrides=DATED)


def test_a_date_and_its_time_may_be_in_two_columns():
    table = one_cell("duration;Due date;Due time", "1;2027-01-13;14:30")
    assert document(table, overrides=DATED)["jobs"][0]["due"] == "2027-01-13T14:30:00"


def test_a_date_with_nothing_to_settle_it_names_its_cell_and_the_option():
    table = one_cell("duration;Due", "1;03/04/2027")
    assert fault(table, overrides=DATED).startswith('a.csv, row 2, column "Due": "03/04/2027" could')
    assert "--date-order dmy" in fault(table, overrides=DATED)
    assert document(table, overrides=DATED, date_order="mdy")["jobs"][0]["due"] == "2027-03-04"
    assert document(table + "B;X;1;25/04/2027", overrides=DATED)["jobs"][0]["due"] == "2027-04-03"
    assert (
        document(table.replace("Due", "Due (dd/mm/yyyy)"), overrides=DATED)["jobs"][0]["due"] == "2027-04-03"
    )


def test_a_date_in_an_unused_column_settles_the_order():
    table = one_cell("duration;Due;Entered", "1;03/04/2027;25/12/2026")
    assert document(table, overrides=DATED)["jobs"][0]["due"] == "2027-04-03"


def test_a_number_with_nothing_to_settle_it_names_its_cell_and_the_option():
    table = one_cell("Time", "1,234")
    assert fault(table).startswith('a.csv, row 2, column "Time": "1,234" is 1234 with --decimal point')
    assert routes(table, decimal="comma")["A"] == routes(table + "B;X;2,5")["A"] == [("X", 1.234)]
    assert routes(table, decimal="point")["A"] == routes(table + "B;X;2.5")["A"] == [("X", 1234)]


def test_two_columns_that_could_be_the_duration_name_the_option_for_each():
    table = one_cell("Run Time;Duration", "1;2")
    assert '--columns "duration=Run Time" or --columns "duration=Duration"' in fault(table)
    assert routes(table, columns=["duration=run time"]) == {"A": [("X", 1)]}
    assert routes(table, columns=["ignore=Run Time"]) == {"A": [("X", 2)]}


def test_headers_in_any_language_can_be_explained():
    columns = ["job=Заказ", "machine=Станок", "duration (hours)=Время"]
    table = "Заказ;Станок;Время\nA;X;2\n"
    assert "--columns" in fault(table)
    assert routes(table, columns=columns, overrides=DATED) == {"A": [("X", 120)]}


@pytest.mark.parametrize(
    "option",
    [{"columns": ["duration=Nothing"]}, {"columns": ["x"]}, {"encoding": "hex"}, {"decimal": "dot"}],
)
def test_an_option_that_cannot_apply_is_refused(option):
    assert fault(CLEAN, **option).startswith(f"--{next(iter(option))}")


def test_two_due_dates_in_one_order_are_refused_unless_they_are_milestones():
    table = HEADER + "A,1,X,1,5\nA,2,X,1,9\n"
    assert fault(table).startswith('a.csv, row 3, column "due": job A has another due in a.csv, row 2')
    assert '--columns "step_due=due"' in fault(table)
    assert [step["due"] for step in document(table, columns=["step_due=due"])["jobs"][0]["operations"]] == [
        5,
        9,
    ]


def test_dates_with_no_start_begin_today_and_the_notes_say_so():
    before = datetime.now(UTC).date()
    reading = read(one_cell("Minutes;Due", "30;2027-01-13"))
    clock = reading.submission.problem.clock
    assert before <= clock.start.date() <= datetime.now(UTC).date()
    assert clock.unit == "minute"
    assert all(option in "".join(reading.notes) for option in ("--start", "--time-unit", "--timezone"))


def test_dates_beside_durations_with_no_unit_ask_for_the_unit():
    detail = fault(one_cell("Run Time;Due", "30;2027-01-13"))
    assert detail.startswith('a.csv, row 2, column "Run Time": 30 has no unit')
    assert "--time-unit" in detail


def test_every_bad_cell_is_reported_at_once():
    rows = "A,1,X,NaN,5\nA,2,,1,5\nA,3,X,-1,5\nB,1,X,1,31/02/2027\n,2,X,1,\nB,3,X,1,5,6\nC,1,#REF!,1,5\n"
    assert sorted(each.detail.partition(":")[0] for each in faults(HEADER + rows)) == [
        'a.csv, row 2, column "duration"',
        'a.csv, row 3, column "machine"',
        'a.csv, row 4, column "duration"',
        'a.csv, row 5, column "due"',
        'a.csv, row 6, column "job"',
        "a.csv, row 7",
        'a.csv, row 8, column "machine"',
    ]


def test_a_file_of_nothing_but_faults_gives_a_bounded_list():
    assert len(faults(HEADER + "A,1,X,oops,5\n" * 500)) == 101


def test_an_unclosed_quote_does_not_swallow_the_rows_after_it():
    assert fault('job,duration,machine\nA,1,"X\nB,1,Y\n').startswith("a.csv, row 2: a quotation mark")


def test_a_fault_found_in_the_document_is_told_at_its_row_and_keeps_its_pointer():
    (found,) = faults(HEADER + "WO-7,20,M2,11.17,9\nWO-7,10,M2,1,9\n", "start,duration,every\n8,2,10\n")
    assert found.pointer.startswith("/jobs/0/operations/1")
    assert found.detail.startswith("a.csv, row 2 (job WO-7, step 20): ")


def test_a_warning_is_told_at_its_row():
    (warning,) = read("job,machine,duration\nA,X,1\n", "Machine\nX\nIdle\n").submission.warnings
    assert (warning.pointer, warning.detail.partition(":")[0]) == ("/machines/1", "b.csv, row 3")


def test_machines_that_differ_only_in_case_are_a_warning():
    (warning,) = read("job,machine,duration\nA,Saw,1\nB,SAW,1\n").submission.warnings
    assert '"SAW" and "Saw"' in warning.detail
