import json
from itertools import permutations

import pytest

from tests.unit.tables.files import DATED, EXAMPLES, document, example, fault, faults, notes, read, routes

CASE_6 = [
    ("operations.csv", "maintenance.csv"),
    ("erp-export.csv", "maintenance.csv"),
    ("times.csv", "machines.csv", "maintenance.csv"),
]
ORDERS = ("shop.json", "orders.csv", "routings.csv")
WORK = "job,machine,duration,family\nA,Saw,30,red\nB,Paint,20,blue\n"


@pytest.mark.parametrize("names", CASE_6)
def test_each_layout_of_the_papers_sixth_case_is_that_case(names):
    paper = read(("6.json", (EXAMPLES.parent / "paper" / "case-6.json").read_bytes())).submission.document
    text = json.dumps(document(*example(*names)) | {"name": paper["name"]}, ensure_ascii=False)
    assert json.loads(text.replace("Säge", "M1").replace("Fräse", "M2").replace("Prüfstand", "M3")) == paper


def test_the_example_orders_are_joined_to_their_routings():
    assert routes(*example(*ORDERS)) == {"WO-1": [("laser", 40), ("press", 80)], "WO-2": [("press", 60)]}
    jobs = read(*example(*ORDERS)).submission.problem.jobs
    assert [job.due.at for job in jobs] == [3 * 3600] * 2


@pytest.mark.parametrize("names", [*CASE_6, ORDERS])
def test_neither_the_names_nor_the_order_of_files_matter(names):
    expected = document(*example(*names))
    for order in permutations(content for _, content in example(*names)):
        assert document(*order) == expected


def test_a_step_takes_its_setup_plus_the_quantity_times_its_run_time_in_the_time_unit():
    routing = "Item,Seq,Resource,Setup [h],Run time (sec/pc)\nP,10,Saw,0.5,90\n"
    assert routes("Order,Item,Qty\nA,P,10\n", routing, overrides=DATED) == {"A": [("Saw", 45)]}


def test_a_routing_whose_time_could_be_for_a_piece_or_the_order_asks_which():
    files = "Order,Item,Qty\nA,P,10\n", "Item,Machine,Time\nP,Saw,2\n"
    assert '--columns "run_per_piece=Time" or --columns "duration=Time"' in fault(*files)
    assert routes(*files, columns=["run_per_piece=Time"]) == {"A": [("Saw", 20)]}
    assert routes(*files, columns=["duration=Time"]) == {"A": [("Saw", 2)]}


def test_a_quantity_beside_a_whole_duration_is_not_multiplied_and_the_notes_say_so():
    export = "Order,Qty,Machine,Run Time\nA,10,Saw,2\n"
    assert routes(export) == {"A": [("Saw", 2)]}
    assert '"Run Time" is for the whole order' in notes(export)
    assert routes(export.replace("Run Time", "Cycle time")) == {"A": [("Saw", 20)]}


def test_an_order_for_an_unknown_product_names_the_nearest_routing():
    detail = fault("Order,Item,Qty\nA,hinje,1\n", "Item,Machine,Run\nhinge,Saw,2\n")
    assert detail == 'a.csv, row 2, column "Item": "hinje" has no routing. Did you mean "hinge"?'


def test_a_table_of_jobs_gives_terms_to_a_table_of_operations():
    job = document("Job,Due,Release,Late cost\nA,50,5,7\nB,60\n", WORK)["jobs"][0]
    assert (job["due"], job["release"], job["tardiness_cost"]) == (50, 5, 7)


def test_a_job_missing_from_the_table_of_jobs_is_a_warning():
    (warning,) = read("Job,Due\nA,50\n", WORK).submission.warnings
    assert warning.detail == 'b.csv, row 3, column "job": job B is not in a.csv. Check its id.'


@pytest.mark.parametrize(
    "matrices",
    [
        ("job,1,2\nA,5,9\nB,4,4\n", "job,1,2\nA,2,1\nB,1,2\n"),
        (",Op 1,Op 2\nB,4,4\nA,5,9\n", "Job/Op,O1,O2\nA,2,1\nB,1,2\n"),
        ("job,M1,M2\nA,9,5\nB,4,4\n", "job,1st,2nd\nA,2,1\nB,1,2\n"),
        ("job,Machine 1,Time 1,Machine 2,Time 2\nA,2,5,1,9\nB,1,4,2,4\n",),
    ],
)
def test_matrices_whose_machines_are_numbers_are_read_in_either_order(matrices):
    expected = {"A": [("2", 5), ("1", 9)], "B": [("1", 4), ("2", 4)]}
    assert routes(*matrices) == routes(*reversed(matrices)) == expected


def test_two_matrices_that_could_each_be_the_machines_ask_which():
    files = "job,1,2\nA,1,2\n", "job,1,2\nA,2,1\n"
    assert '--machine-matrix "a.csv" or --machine-matrix "b.csv"' in fault(*files)
    assert routes(*files, machine_matrix="b.csv") == {"A": [("2", 1), ("1", 2)]}


def test_matrices_that_disagree_are_refused_at_each_cell():
    found = faults("job,1,2\nA,5,-\nB,4,3\nC,1,1\n", "job,1,2\nA,X,Y\nB,X,-\n")
    assert [each.detail.partition(":")[0] for each in found] == [
        'b.csv, row 2, column "2"',
        'a.csv, row 3, column "2"',
        'a.csv, row 4, column "job"',
    ]


@pytest.mark.parametrize(
    "rows",
    [
        "A,1,X,4,\nA,1,Y,4,",
        "A,1,X | Y,4,",
        "A,1,X,4,Y",
        "A,1,,,X:4 | Y:4",
        'A,1,"X, Y",4,\nB,1,X,1,\nB,2,Y,1,',
    ],
)
def test_alternatives_are_rows_of_one_step_or_a_list_in_a_cell(rows):
    (step,) = document(f"job,step,machine,duration,alternatives\n{rows}")["jobs"][0]["operations"]
    assert step["alternatives"] == [{"machine": "X", "duration": 4}, {"machine": "Y", "duration": 4}]


def test_a_row_given_twice_is_not_taken_for_an_alternative():
    detail = fault("job,step,machine,duration\nA,1,X,4\nA,1,X,4\n")
    assert detail.startswith('a.csv, row 3, column "step": repeats the step and machine of a.csv, row 2')


def test_every_detail_of_an_operation_has_a_column():
    table = "job,operation,machine,duration,family,wait after,fixed start,resumable,milestone\n"
    (step,) = document(table + "A,Cut,X,4,red,2,1,yes,9")["jobs"][0]["operations"]
    details = {"family": "red", "wait_after": 2, "fixed_start": 1, "resumable": True, "due": 9}
    assert step == {"machine": "X", "duration": 4, "name": "Cut", **details}


def test_a_setup_for_one_machine_takes_the_place_of_one_for_all():
    machines = document(WORK, "machine,from,to,minutes\nPaint,red,blue,9\n,red,blue,5\n", overrides=DATED)[
        "machines"
    ]
    assert {each["id"]: [setup["duration"] for setup in each["setups"]] for each in machines} == {
        "Saw": [5],
        "Paint": [9],
    }


def test_a_stop_given_by_its_end_lasts_the_elapsed_time_across_a_clock_change():
    stop = 'Work center,From,To,Reason\n"Saw, Paint",2027-03-28 00:00,2027-03-28 06:00,Wiring\n'
    (read_stop,) = document(WORK, stop, overrides=DATED | {"timezone": "Europe/Berlin"})["maintenance"]
    assert (read_stop["duration"], read_stop["machines"], read_stop["name"]) == (
        300,
        ["Saw", "Paint"],
        "Wiring",
    )


def test_shifts_and_holidays_make_the_calendar_of_every_machine():
    shifts = "Schicht;Tage;Von;Bis\nFrüh;Mo-Mi, Fr;6:00;14:00\nNacht;Sa–So;10 pm;06:00\n"
    read_back = document(WORK, shifts, "Date,Holiday\n2027-01-06,Epiphany\n", overrides=DATED)
    (calendar,) = read_back["calendars"]
    assert read_back["calendar"] == calendar["id"]
    assert calendar["closed"] == ["2027-01-06"]
    assert calendar["shifts"] == [
        {"days": ["mon", "tue", "wed", "fri"], "from": "06:00", "to": "14:00"},
        {"days": ["sat", "sun"], "from": "22:00", "to": "06:00"},
    ]


def test_shifts_given_for_a_machine_bind_that_machine_alone():
    read_back = document(WORK, "Machine,Days,Start,End\nSaw,Mon,06:00,14:00\n", overrides=DATED)
    assert [each.get("calendar") for each in read_back["machines"]] == ["shifts of Saw", None]
    assert "calendar" not in read_back


def test_calendars_that_no_machine_follows_are_refused():
    shifts = "Calendar,Days,From,To\nx,Mon,06:00,14:00\ny,Tue,06:00,14:00\n"
    assert "no machine follows" in fault(WORK, shifts, overrides=DATED)


@pytest.mark.parametrize(
    "settings",
    [
        "Setting,Value\nStart,13.01.2027 06:00\nTime unit,Minutes\nObjective,Flow time\nTime limit,3\nSeed,4",
        "Start,2027-01-13\nTime unit,minute\nObjective,flow_time\nTime limit,3",
        "start,time_unit,objective,time_limit,seed\n2027-01-13 06:00,min,flow_time,3,4",
    ],
)
def test_settings_can_be_a_table_and_overrides_win(settings):
    problem = read(WORK, settings, overrides={"options": {"seed": 9}}).submission.problem
    assert (problem.clock.start.day, problem.clock.unit, problem.objective) == (13, "minute", "flow_time")
    assert (problem.options.time_limit, problem.options.seed) == (3, 9)


def test_a_misspelt_setting_names_the_nearest():
    assert "Did you mean timezone?" in fault(WORK, "Setting,Value\ntimzone,UTC\n")


def test_two_files_cannot_disagree_on_a_setting():
    detail = fault(WORK, ("a.json", b'{"objective": "makespan"}'), ("b.json", b'{"objective": "flow_time"}'))
    assert detail.startswith("b.json: gives another objective than a.json")


INSTANCE = {"J1": [("M1", 3), ("M2", 4)], "J2": [("M2", 5), ("M1", 6)]}


@pytest.mark.parametrize(
    "text",
    [
        "#+++\n# instance tiny, 2 jobs\n#+++\n2 2\n1 3 2 4\n2 5 1 6\n",
        " instance tiny\n\n ++++++\n A 2x2 instance (1963)\n 2\t2\n 1 3  2 4\r\n 2 5  1 6\n ++++++\n",
        "Nb of jobs, Nb of Machines, Seed\n 2 2 84061 39819\nTimes\n3 4\n5 6\nMachines\n1 2\n2 1",
        "2 2\n3 4\n5 6\n1 2\n2 1\n",
        "2 2 1\n2 1 1 3 1 2 4\n2 1 2 5\n  1 1 6\n",
        "2 2\n2 1 1 3 1 2 4\n2 1 2 5 1 1 6\n",
    ],
)
def test_the_standard_text_formats_are_makespan_problems(text):
    assert routes(("tiny", text.encode())) == INSTANCE
    assert document(("tiny", text.encode()))["objective"] == "makespan"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 2\n0 3 1 4\n1 5 0\n", "row 3"),
        ("2 2\n0 3 1 4\n1 5 7 6\n", "no machine 7"),
        ("3 2\n0 3 1 4\n1 5 0 6\n", "should have 3 rows"),
        ("2 2\n0 3 1 4\n1 x 0 6\n", '"x" is not a number'),
    ],
)
def test_a_damaged_instance_is_refused_with_its_cause(text, expected):
    assert expected in fault(("tiny.txt", text.encode()))


def test_setups_may_be_a_matrix_of_families():
    matrix = "From/To (h),red,blue\nred,-,1\nblue,2,-\n"
    assert document(WORK, matrix, overrides=DATED)["machines"][0]["setups"] == [
        {"from": "red", "to": "blue", "duration": 60},
        {"from": "blue", "to": "red", "duration": 120},
    ]


def test_one_date_serves_the_start_and_the_end_of_a_stop():
    stops = document(WORK, "Date,Start,End\n2027-01-05,08:00,10:00\n", overrides=DATED)["maintenance"]
    assert stops == [{"start": "2027-01-05T08:00:00", "duration": 120}]


def test_a_machine_may_name_a_shift_as_its_calendar():
    shifts = "Shift,Days,From,To\nday,Mon,06:00,14:00\nnight,Mon,22:00,06:00\n"
    read_back = document(WORK, shifts, "Machine,Shift\nSaw,day\nPaint,night\n", overrides=DATED)
    assert [calendar["id"] for calendar in read_back["calendars"]] == ["day", "night"]


@pytest.mark.parametrize(
    ("second", "first", "order"), [("T10", "T9", "XY"), ("A-2", "A-1", "XY"), ("Cut2", "Drill1", "YX")]
)
def test_a_column_of_operations_orders_the_route_if_it_counts_and_names_it_if_not(second, first, order):
    route = routes(f"Job,Operation,Machine,Time\nA,{second},Y,1\nA,{first},X,1\n")["A"]
    assert "".join(machine for machine, _ in route) == order


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ((WORK, "Machine,When,How long\nSaw,5,2\nPaint,5,2\n"), "read only as a list of machines"),
        ((WORK, "Work order,Machine,Start,Duration\nPM-1,Saw,5,2\n"), '--columns "ignore=Work order"'),
        (("job,machine,duration,Wanted\nA,X,1,5\n",), 'among "Wanted", use --columns "due=HEADER"'),
        (("job,machine,setup,duration\nA,X,1,\nA,X,1,1\n",), "takes only its setup"),
        (("Order,Item\nA,pin\n", "Item,Machine,Time\npin,X,1\nPIN,X,1\n"), '"PIN" and "pin"'),
    ],
)
def test_a_table_that_probably_means_something_else_is_a_warning(files, expected):
    assert expected in "".join(warning.detail for warning in read(*files).submission.warnings)
