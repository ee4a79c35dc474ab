"""Calendars as tables of openings, for the kernels and for CP-SAT."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from dueshop.calendar import Calendar
from dueshop.model import Objective, Problem
from dueshop.search.kernels.arrays import NEVER, OPENING, Array

Span = tuple[int, int]

_MOST_OPENINGS = 100_000  # in all calendars together
_MOST_BUCKETS = 1 << 20


class Tables(NamedTuple):
    openings: Array
    buckets: Array
    bucket_bits: int
    rows: dict[Calendar, int]  # each calendar's row of buckets
    whole: bool  # no open time was left out


def busy_spans(problem: Problem, span: int) -> list[Span]:
    """Where a good plan has its work: within `span` of `now`, a release, a fixed start or a due date."""
    dates = {problem.now}
    for job in problem.jobs:
        dates.add(job.release)
        for due in job.due, *(operation.due for operation in job.operations):
            if due and due.earliness_cost and problem.objective == Objective.EARLINESS_TARDINESS:
                dates.add(due.opens)
        dates.update(each.fixed_start for each in job.operations if each.fixed_start is not None)
    return _merged((max(problem.now, date - span), date + span) for date in dates if date >= problem.now)


def tabulate(calendars: Iterable[Calendar], now: int, busy: Sequence[Span]) -> Tables:
    """Openings from `now` to the end of the last of the `busy` spans. After that a table is always open.

    So a table allows whatever its calendar does, and a bound found on it holds. If there are too many
    openings for that, only those within the spans are kept. The checker has the last word either way.
    """
    distinct = list(dict.fromkeys(calendars))
    horizon = busy[-1][1]
    share = max(1000, _MOST_OPENINGS // len(distinct))
    rows, tables, whole = {}, [[(now, now + NEVER)]], True
    for calendar in distinct:
        spans = [(now, horizon)]
        if calendar.count_stops(now, horizon) > share:
            spans, whole = list(busy), False
        found = (opening for span in spans for opening in islice(calendar.open_intervals(*span), share))
        table = _merged([*islice(found, 2 * share), (horizon, now + NEVER)])
        rows[calendar] = 0 if table == tables[0] else len(tables)
        if rows[calendar]:
            tables.append(table)

    openings = np.zeros(sum(map(len, tables)), OPENING)
    openings["opens"] = [opens - now for table in tables for opens, _ in table]
    openings["closes"] = [closes - now for table in tables for _, closes in table]
    count = max(2, min(8 * max(map(len, tables)), _MOST_BUCKETS // len(tables)))
    bits = ((horizon - now) // count).bit_length()
    edges = np.append(np.arange(((horizon - now) >> bits) + 1) << bits, NEVER - 1)
    buckets, first = np.zeros((len(tables), len(edges)), np.uint32), 0
    for row, table in enumerate(tables):
        closes = openings["closes"][first : first + len(table)]
        buckets[row] = first + np.searchsorted(closes, edges, side="right")
        first += len(table)
    return Tables(openings, buckets, bits, rows, whole)


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged
