"""Whatever comes in, the answer is a result or an `InvalidProblem` whose pointers lead somewhere."""

import copy
import json

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dueshop.errors import InvalidProblem
from dueshop_schemas import evaluate_document, parse_json, read_problem
from tests.unit.documents.samples import BERLIN, job, shop, solved, step

PLAIN = shop(
    job(
        step(1, fixed_start=-0.5, family="red", name="Cut", metadata={"a": [1]}),
        {"alternatives": [step(2), step(3, "N")], "wait_after": 1, "family": "blue", "due": 9},
        due=30,
        due_from=20,
        tardiness_cost=3,
    ),
    job(step(9, "N", resumable=True), id=2, release=1, due=4),
    machines=[
        {"id": "M", "changeover": 1, "setups": [{"from": "red", "to": "blue", "duration": 2}]},
        {"id": "N"},
    ],
    maintenance=[{"start": 4, "duration": 1, "every": 24, "until": 99, "machines": ["M"], "name": "Oil"}],
    now=0,
    objective="earliness_tardiness",
    webhook={"url": "https://mes.example/plans"},
)
SHIFTS = [{"days": ["mon", "tue"], "from": "06:00", "to": "22:00"}]
DATED = (
    PLAIN | BERLIN | {"calendar": "c", "calendars": [{"id": "c", "shifts": SHIFTS, "closed": ["2027-01-05"]}]}
)

AWKWARD = [
    *(None, True, 0, -1, 1e-7, 0.5, 10**12, -(10**12), 10**400, float("nan"), float("inf")),
    *(
        "",
        "M",
        "N",
        "A",
        "c",
        "\ud800",
        "24:00",
        "day",
        "second",
        "Pacific/Apia",
        "makespan",
        [],
        {},
        [None],
        [{}],
    ),
    *("2027-03-28T02:30", "2027-01-04", "1900-01-01T00:00+23:59", "2999-12-31T24:00", "2027-01-04T24:00:01"),
]
VALUES = st.sampled_from(AWKWARD) | st.integers(0, 50) | st.floats() | st.text(max_size=4)
SEEDED = settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))


def slots(value):
    """Every (container, key) in a document."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from slots(value[key])


@st.composite
def damaged(draw, original):
    document = copy.deepcopy(original)
    for _ in range(draw(st.integers(1, 3))):
        places = list(slots(document)) or [(document, "jobs")]
        container, key = places[draw(st.integers(0, 10**6)) % len(places)]
        container[key] = copy.deepcopy(draw(VALUES))
    return document


def assert_well_worded(error, document):
    assert error.faults
    for fault in error.faults:
        assert str(fault).encode().endswith((b".", b"?"))
        parent = document
        for part in fault.pointer.split("/")[1:-1]:
            parent = parent[int(part) if isinstance(parent, list) else part]


@settings(SEEDED, max_examples=600)
@given(damaged(PLAIN) | damaged(DATED))
def test_a_damaged_problem_is_refused_or_reads_back_the_same(document):
    try:
        submission = read_problem(document)
    except InvalidProblem as error:
        assert_well_worded(error, document)
    else:
        stored = parse_json(json.dumps(submission.document, allow_nan=False, ensure_ascii=False).encode())
        assert read_problem(stored, trusted=True).problem == submission.problem


@settings(SEEDED, max_examples=200)
@given(st.data(), st.sampled_from([PLAIN, DATED]))
def test_a_damaged_plan_is_refused_or_judged(data, problem):
    body = {"problem": problem, "schedule": data.draw(damaged({"operations": solved(problem)["operations"]}))}
    try:
        answer = evaluate_document(body)
    except InvalidProblem as error:
        assert_well_worded(error, body)
    else:
        assert json.loads(json.dumps(answer, allow_nan=False))["feasible"] == (not answer["violations"])


@settings(SEEDED, max_examples=200)
@given(st.integers(0, 400), st.integers(0, 3), st.binary(max_size=4))
def test_damaged_bytes_are_refused_or_read(at, cut, inserted):
    text = json.dumps(PLAIN).encode()
    try:
        assert read_problem(parse_json(text[:at] + inserted + text[at + cut :])).problem.jobs
    except InvalidProblem as error:
        assert all(str(fault).encode() for fault in error.faults)
