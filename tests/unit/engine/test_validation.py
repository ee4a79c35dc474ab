from dataclasses import replace
from datetime import UTC, datetime

import pytest

from dueshop import (
    Alternative,
    Calendar,
    Clock,
    Due,
    InvalidProblem,
    Job,
    Machine,
    Operation,
    Options,
    Problem,
    Shifts,
    Stop,
    limits,
    validate,
)
from tests.unit.engine.shops import DAY, FRIDAY, HOUR, OFFICE_HOURS, job, on, shop

A = job("A", on("M", 1))
STEP = "/jobs/0/operations/0"
EITHER = (Alternative("M", 9), Alternative("N", 11))
PAINTER = Machine("M", changeover=5, family="a")


def faults(problem):
    with pytest.raises(InvalidProblem) as refusal:
        validate(problem)
    return [(fault.pointer, fault.detail) for fault in refusal.value.faults]


def one(operation, **details):
    return shop(job("A", operation), **details)


MALFORMED = [
    (Problem([]), "/jobs", "is empty"),
    (Problem([job("A")]), "/jobs/0/operations", "is empty"),
    (shop(A, A), "/jobs/1/id", "already the id of /jobs/0"),
    (shop(job(7, on("M", 1))), "/jobs/0/id", "must be a string"),
    (Problem([A], [Machine("M"), Machine("M")]), "/machines/1/id", "already the id"),
    (Problem([A], [Machine("N")]), f"{STEP}/machine", "M is not one of"),
    (one(Operation(())), f"{STEP}/alternatives", "is empty"),
    (one(Operation((("M", 1),))), STEP, "Alternative"),
    (one(Operation((EITHER[0], EITHER[0]))), f"{STEP}/alternatives/1/machine", "twice"),
    (one(Operation(EITHER, fixed_start=0)), f"{STEP}/fixed_start", "one machine"),
    (one(on("M", -1)), f"{STEP}/duration", "cannot be negative"),
    (one(on("M", 1.5)), f"{STEP}/duration", "whole number"),
    (one(on("M", True)), f"{STEP}/duration", "whole number"),
    (one(on("M", 10**13)), f"{STEP}/duration", "past the limit"),
    (one(on("M", 1, wait_after=-1)), f"{STEP}/wait_after", "cannot be negative"),
    (one(on("M", 1, due=Due(5, not_before=6))), f"{STEP}/due_from", "is after due"),
    (shop(Job("A", A.operations, 38)), "/jobs/0/due", "of type Due"),
    (shop(Job("A", A.operations, Due(5, tardiness_cost=0.5))), "/jobs/0/tardiness_cost", "Fraction"),
    (shop(A, stops=(Stop(0, 5, every=5),)), "/maintenance/0/every", "never ends"),
    (shop(A, stops=(Stop(0, 5, every=0, pointer="/maintenance/4"),)), "/maintenance/4/every", "more than 0"),
    (shop(A, machines=[Machine("M", changeover=-1)]), "/machines/0/changeover", "cannot be negative"),
    (shop(A, shifts=Shifts(Clock(), [])), "/machines/0/calendar", "need dates"),
    (shop(A, clock=replace(FRIDAY, timezone="Mars/Olympus")), "/timezone", "not an IANA zone"),
    (shop(A, clock=Clock(1, "hour")), "/time_unit", "hour (3600)"),
    (shop(job("A", on("M", 1), due=10**12), clock=FRIDAY), "/jobs/0/due", "years 1 to 9999"),
    (shop(A, objective="speed"), "/objective", "makespan"),
    (Problem([A], options=Options(time_limit=float("nan"))), "/options/time_limit", "between 0 and"),
]

IMPOSSIBLE = [
    (
        one(on("M", 11), stops=(Stop(8, 2, 10),)),
        STEP,
        "takes 11, but M never runs longer than 8 between stops. Mark it resumable, or split it.",
    ),
    (one(on("M", 9 * HOUR), shifts=OFFICE_HOURS, clock=FRIDAY), STEP, "never runs longer than 8 hours"),
    (one(Operation(EITHER), stops=(Stop(8, 2, 10),)), STEP, "; takes 11, but N never"),
    (shop(job("A", on("M", 12), release=9), stops=(Stop(20, 2, 10),)), STEP, "11 between stops from 9 on"),
    (one(on("M", 1), shifts=Shifts(FRIDAY, []), clock=FRIDAY), STEP, "M has no open time"),
    (one(on("M", 5, resumable=True), stops=(Stop(4, 1, 2), Stop(5, 1, 2))), STEP, "less open time left"),
    (one(on("M", 10**12, resumable=True), stops=(Stop(8, 2, 10),)), STEP, "more than 1,000,000 stops"),
    (one(on("M", 90 * DAY), clock=Clock(HOUR, "hour", datetime(9999, 11, 1, tzinfo=UTC))), STEP, "9999"),
    (one(on("M", 3, fixed_start=4), stops=(Stop(5, 2, name="oil"),)), STEP, "stop (oil) between 5 and 7"),
    (one(on("M", 3, fixed_start=5, resumable=True), stops=(Stop(5, 2),)), STEP, "stop between 5 and 7"),
    (
        one(on("M", 3 * HOUR, fixed_start=0), shifts=OFFICE_HOURS, clock=FRIDAY),
        STEP,
        "outside its shifts between 2027-01-08T16:00+01:00 and",
    ),
    (shop(job("A", on("M", 1, fixed_start=2), release=3)), STEP, "before the job's release at 3"),
    (
        shop(job("A", on("M", 3, fixed_start=6)), job("B", on("M", 7, fixed_start=0)), now=4),
        STEP,
        "job B, step 1 has M from 0 to 7",
    ),
    (
        shop(job("A", on("M", 3, fixed_start=0, wait_after=1), on("N", 1, fixed_start=3))),
        "/jobs/0/operations/1",
        "step 1 holds the job until 4",
    ),
    (shop(job("A", on("M", 1), on("N", 1, fixed_start=2)), now=3), "/jobs/0/operations/1", "step 1 has not"),
    (
        shop(job("A", on("M", 4), on("N", 1, fixed_start=3))),
        "/jobs/0/operations/1",
        "hand the job on before 4",
    ),
    (
        shop(job("A", on("M", 4), on("N", 1, fixed_start=8)), job("B", on("M", 2, fixed_start=3))),
        "/jobs/0/operations/1",
        "hand the job on before 9",
    ),
    (
        shop(
            job("A", on("M", 4), on("N", 1, fixed_start=7)), job("B", on("M", 4), on("N", 1, fixed_start=6))
        ),
        "/jobs/0/operations/1",
        "M has too little time for that and for the other work that fixed starts depend on (job B, step 1)",
    ),
    (
        one(on("M", 1, family="b", fixed_start=4), machines=[PAINTER]),
        STEP,
        "setup of 5 from a to b after now",
    ),
    (
        shop(
            job("A", on("M", 1, family="b", fixed_start=4)),
            job("B", on("M", 2), release=3),
            machines=[PAINTER],
        ),
        STEP,
        "setup of 5",
    ),
]


@pytest.mark.parametrize(("problem", "pointer", "words"), MALFORMED + IMPOSSIBLE)
def test_a_refusal_says_where_and_why(problem, pointer, words):
    [(where, detail)] = faults(problem)
    assert where == pointer
    assert words in detail


def test_every_fault_is_reported_at_once():
    problem = shop(job("A", on("M", 9), on("M", 1), on("M", 10)), stops=(Stop(8, 2, 10),))
    assert [pointer for pointer, _ in faults(problem)] == [STEP, "/jobs/0/operations/2"]


def test_too_many_operations_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "OPERATIONS", 1)
    assert faults(shop(A, job("B", on("M", 1)))) == [
        ("/jobs", "holds 2 operations, and the limit is 1. Split the problem.")
    ]


def test_one_alternative_that_fits_is_enough():
    assert validate(one(Operation(EITHER), stops=(Stop(9, 1, 10),))) == []


def test_what_is_only_suspicious_is_a_warning():
    closed = Machine("N", Calendar([Stop(0, 1, 2), Stop(1, 1, 2)]))
    problem = one(Operation(EITHER), machines=[closed, Machine("idle")], stops=(Stop(1, 2),), now=3)
    assert list(map(str, validate(problem))) == [
        "/machines: N has no open time from now on, so it is given no work.",
        "/machines/2: no operation uses idle.",
        "/maintenance/0: this stop ends at 3, so it is over by now (3).",
    ]
