import pytest

from dueshop import limits
from dueshop_schemas import read_problem
from tests.unit.documents.samples import BERLIN, faults, job, shop, step

OPERATION = "/jobs/0/operations/0"
SHIFT = {"days": ["mon"], "from": "06:00", "to": "14:00"}
STOP = {"start": 8, "duration": 2}


def with_shift(**keys):
    return shop(**BERLIN, calendar="c", calendars=[{"id": "c", "shifts": [SHIFT | keys]}])


def nested(depth):
    return [nested(depth - 1)] if depth else 0


REFUSALS = [
    ([], "", "Must be an object"),
    ({}, "/jobs", "Missing"),
    ({"jobs": []}, "/jobs", "at least one job"),
    ({"jobs": [None]}, "/jobs/0", "not null"),
    (shop(maintainance=[]), "/maintainance", 'Did you mean "maintenance"?'),
    (shop(job(due_date=3)), "/jobs/0/due_date", 'Did you mean "due"?'),
    (shop(**{"a/b~": 1}), "/a~1b~0", "use one of: name, jobs"),
    (shop(job(id=True)), "/jobs/0/id", "not true"),
    (shop(job(id=1.5)), "/jobs/0/id", "not 1.5"),
    (shop(job(id=" ")), "/jobs/0/id", "blank"),
    (shop(job(id=7), job(id="7")), "/jobs/1/id", "/jobs/0 has it too"),
    (shop(job(operations=[])), "/jobs/0/operations", "at least one operation"),
    (shop(job(step(True))), f"{OPERATION}/duration", "not true"),
    (shop(job(step("2"))), f"{OPERATION}/duration", "without quotes"),
    (shop(job(step(-1))), f"{OPERATION}/duration", "negative"),
    (shop(job(step(None))), f"{OPERATION}/duration", "Missing"),
    (shop(job(step(10**13))), f"{OPERATION}/duration", "limit"),
    (shop(job(step(resumable=1))), f"{OPERATION}/resumable", "true or false"),
    (shop(job(step(None, alternatives=[step()]))), f"{OPERATION}/machine", "either"),
    (shop(job({"alternatives": [step(), step()]})), f"{OPERATION}/alternatives/1/machine", "repeated"),
    (shop(job(step(machine="Lath")), machines=[{"id": "Lathe"}]), f"{OPERATION}/machine", 'mean "Lathe"'),
    (shop(job(release=-1)), "/jobs/0/release", "negative"),
    (shop(job(due="12")), "/jobs/0/due", "without quotes"),
    (shop(job(due="2027-01-05")), "/jobs/0/due", '"start"'),
    (shop(job(due="2027-02-30"), **BERLIN), "/jobs/0/due", "no such date"),
    (shop(job(due="9999-12-31"), **BERLIN), "/jobs/0/due", "leave it out"),
    (shop(job(due=10**11), **BERLIN), "/jobs/0/due", "outside the years"),
    (shop(job(due=3, due_from=4)), "/jobs/0/due_from", "after"),
    (shop(job(due_from=4)), "/jobs/0/due_from", 'Add "due"'),
    (shop(tardiness_cost=-2), "/tardiness_cost", "negative"),
    (shop(objective="make_span"), "/objective", 'mean "makespan"'),
    (shop(start="2027-01-04"), "/time_unit", "Missing"),
    (shop(**BERLIN | {"timezone": "berlin"}), "/timezone", 'mean "Europe/Berlin"'),
    (shop(**BERLIN | {"timezone": "../UTC"}), "/timezone", "Unknown"),
    (shop(**BERLIN, now="2027-01-01"), "/now", 'before "start"'),
    (shop(calendar="nights"), "/calendar", "no calendar"),
    (shop(calendar="c", calendars=[{"id": "c", "shifts": [SHIFT]}]), "/start", "Shifts need dates"),
    (
        shop(**BERLIN, calendar="c", calendars=[{"id": "c", "shifts": []}]),
        "/calendars/0/shifts",
        "never open",
    ),
    (with_shift(days=["Monday"]), "/calendars/0/shifts/0/days/0", 'mean "mon"'),
    (with_shift(to="24:30"), "/calendars/0/shifts/0/to", '"24:00"'),
    (with_shift(**{"from": "24:00"}), "/calendars/0/shifts/0/from", "next day"),
    (shop(maintenance=[STOP | {"every": 2}]), "/maintenance/0/every", "never ends"),
    (shop(maintenance=[STOP | {"every": 1e-9}]), "/maintenance/0/every", "more than 0"),
    (shop(maintenance=[STOP | {"machines": []}]), "/maintenance/0/machines", "Leave it out"),
    (
        shop(maintenance=[STOP | {"machines": ["X"]}], machines=[{"id": "M"}]),
        "/maintenance/0/machines/0",
        "X",
    ),
    (shop(options={"time_limit": 601}), "/options/time_limit", "0 to 600"),
    (shop(options={"threads": 1.9}), "/options/threads", "whole"),
    (shop(webhook={"url": "ftp://mes.example/plans"}), "/webhook/url", "http or https"),
    (shop(webhook={"url": "http://mes.example/a\r\nb"}), "/webhook/url", "http or https"),
    (shop(webhook={"url": "http://[mes"}), "/webhook/url", "http or https"),
    (shop(metadata={"x": [float("nan")]}), "/metadata/x/0", "finite"),
    (shop(metadata=nested(limits.NESTING)), "/metadata" + "/0" * (limits.NESTING - 1), "Nested"),
    (shop(name="x" * (limits.TEXT_LENGTH + 1)), "/name", "Shorten"),
]


@pytest.mark.parametrize(("document", "place", "words"), REFUSALS, ids=[each[2] for each in REFUSALS])
def test_one_mistake_is_one_fault_at_its_place(document, place, words):
    found = faults(document)
    assert list(found) == [place]
    assert words in found[place]


def test_faults_of_shape_of_reference_and_of_fit_come_together():
    document = shop(
        job(step(-1), step(11), dew=4),
        job(step(machine="N")),
        job(step(12), id="C"),
        machines=[{"id": "M"}],
        maintenance=[{"start": 0, "duration": 5, "every": 5}, STOP | {"every": 10}],
    )
    assert {place.removesuffix("/duration") for place in faults(document)} == {
        "/jobs/0/operations/0",
        "/jobs/0/operations/1",
        "/jobs/0/dew",
        "/jobs/1/id",
        "/jobs/1/operations/0/machine",
        "/jobs/2/operations/0",
        "/maintenance/0/every",
    }


def test_a_refused_start_is_not_blamed_again_at_every_date():
    assert list(faults(shop(job(due="2027-01-05"), **BERLIN | {"start": "Monday"}))) == ["/start"]


def test_a_flood_of_faults_is_cut_short_and_says_so():
    found = faults(shop(*(job(step(-1), id=number) for number in range(5000))))
    assert len(found) == limits.FAULTS + 1
    assert "more faults" in found[""]


@pytest.mark.parametrize(
    ("make", "place", "what"),
    [
        (lambda: {"jobs": [0] * (limits.JOBS + 1)}, "/jobs", "jobs"),
        (lambda: shop(job(operations=[0] * (limits.OPERATIONS + 1))), "/jobs", "operations"),
        (lambda: shop(job({"alternatives": [0] * (limits.ALTERNATIVES + 1)})), "/jobs", "alternatives"),
        (lambda: shop(machines=[0] * (limits.MACHINES + 1)), "/machines", "machines"),
        (lambda: shop(job(*({"machine": n} for n in range(limits.MACHINES + 1)))), "/jobs", "machines"),
        (lambda: shop(maintenance=[0] * (limits.SHOP_ENTRIES + 1)), "/maintenance", "stops"),
    ],
)
def test_a_count_past_its_limit_is_refused_before_any_item_is_read(make, place, what):
    found = faults(make())
    assert list(found) == [place]
    assert what in found[place] and "the limit is" in found[place]


WARNINGS = [
    (shop(job(step(1e-9))), f"{OPERATION}/duration"),
    (shop(job(step(tardiness_cost=9))), f"{OPERATION}/tardiness_cost"),
    (shop(maintenance=[STOP | {"machines": ["m"]}]), "/maintenance/0/machines/0"),
    (shop(maintenance=[STOP | {"until": 30}]), "/maintenance/0/until"),
    (shop(maintenance=[STOP], now=20), "/maintenance/0"),
    (shop(machines=[{"id": "M"}, {"id": "Idle"}]), "/machines/1"),
    (shop(**BERLIN, calendars=[{"id": "c", "shifts": [SHIFT]}]), "/calendars/0"),
    (shop(job(due="2027-03-28T02:30"), **BERLIN), "/jobs/0/due"),
]


@pytest.mark.parametrize(("document", "place"), WARNINGS, ids=[each[1] for each in WARNINGS])
def test_what_is_legal_but_suspicious_is_a_warning(document, place):
    assert [warning.pointer for warning in read_problem(document).warnings] == [place]
