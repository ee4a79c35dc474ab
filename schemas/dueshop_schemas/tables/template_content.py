"""What the template workbook holds: a small shop that solves as it stands, and how to change it."""

from datetime import date, datetime, time
from typing import NamedTuple

Value = str | float | date | time | None


class Sheet(NamedTuple):
    name: str
    purpose: str
    columns: dict[str, str]  # each header, with the hint shown while its column is being filled in
    rows: list[tuple[Value, ...]]
    required: int  # how many of the first columns every row needs


def _on(day: int, hour: int) -> datetime:
    return datetime(2027, 1, day, hour)


STEPS = (
    "1. Put your own rows in place of the samples. Only Operations is needed; clear or delete the rest.",
    "2. In Settings, give the start of the plan and your time zone.",
    "3. Save as XLSX. Drop the file on the Dueshop page, or run: dueshop solve FILE.xlsx",
)
TIPS = (
    "Dark headers are needed and pale ones are optional. Click a cell to see what it takes.",
    "A unit in a header may be changed to (h) or (days). Columns of your own are ignored.",
)
CHOICES = {
    "Resumable": "yes,no",
    "Time unit": "second,minute,hour,day",
    "Objective": "earliness_tardiness,flow_time,makespan",
}
SHEETS = (
    Sheet(
        "Operations",
        "One row for each step of each job.",
        {
            "Job": "The order's id, on each of its rows.",
            "Step": "Steps run in the order of these numbers.",
            "Machine": "One machine, or alternatives as Mill 1 | Mill 2.",
            "Duration (min)": "For the whole order.",
            "Name": "A label for the chart and the dispatch list.",
            "Family": "Changing family on a machine takes its changeover or setup time.",
            "Wait after (min)": "Cooling, drying or transport. The machine is free meanwhile.",
            "Resumable": "yes, if the work may pause over a night or a stop.",
            "Fixed start": "A date and time, for work that has begun or may not move.",
        },
        [
            ("WO-101", 10, "Saw", 45, "Cut"),
            ("WO-101", 20, "Mill 1 | Mill 2", 180, "Mill"),
            ("WO-101", 30, "Paint", 60, "Coat", "blue", 90),
            ("WO-102", 10, "Saw", 30, "Cut"),
            ("WO-102", 20, "Mill 1", 420, "Mill", None, None, "yes"),
            ("WO-102", 30, "Paint", 75, "Coat", "white", 90),
            ("WO-103", 10, "Mill 2", 150, "Drill", None, None, None, _on(4, 6)),
            ("WO-103", 20, "Paint", 45, "Coat", "blue", 90),
            ("WO-104", 10, "Saw", 60, "Cut"),
            ("WO-104", 20, "Mill 1 | Mill 2", 240, "Mill"),
        ],
        4,
    ),
    Sheet(
        "Jobs",
        "When each job is wanted, and what missing that costs.",
        {
            "Job": "As in Operations.",
            "Due": "A date and time. A date alone means any time that day.",
            "Release": "The job cannot start before this.",
            "Earliness cost": "For each time unit early. Empty: as in Settings.",
            "Tardiness cost": "For each time unit late. Empty: as in Settings.",
        },
        [
            ("WO-101", _on(4, 14)),
            ("WO-102", _on(4, 18), None, None, 5),
            ("WO-103", _on(4, 13)),
            ("WO-104", _on(4, 16), _on(4, 8)),
        ],
        1,
    ),
    Sheet(
        "Machines",
        "Every machine. Without rows here, they are those that Operations names.",
        {
            "Machine": "As in Operations.",
            "Calendar": "Its calendar in Shifts. Empty: the shifts that name no calendar.",
            "Changeover (min)": "To change from one family to another.",
            "Family": "What it is set up for at the start.",
        },
        [("Saw", "early only"), ("Mill 1",), ("Mill 2",), ("Paint", None, 20, "blue")],
        1,
    ),
    Sheet(
        "Shifts",
        "Working hours. Without rows here, the shop never closes.",
        {
            "Days": "Such as Mon-Fri, or Sat, Sun.",
            "From": "A time of day.",
            "To": "A time at or before From is on the next day.",
            "Calendar": "Empty: for every machine that has no calendar of its own.",
        },
        [
            ("Mon-Fri", time(6), time(14)),
            ("Mon-Fri", time(14), time(22)),
            ("Mon-Fri", time(6), time(14), "early only"),
        ],
        3,
    ),
    Sheet(
        "Closed days",
        "Holidays: no shift begins on them.",
        {"Closed": "A date.", "Calendar": "Empty: every calendar."},
        [(date(2027, 1, 6),)],
        1,
    ),
    Sheet(
        "Maintenance",
        "Stops, once or repeating.",
        {
            "Start": "The date and time of the first stop.",
            "Duration (min)": "How long each stop lasts.",
            "Machine": "One, or several with commas. Empty: all machines.",
            "Every (days)": "From one start to the next. Empty: once.",
            "Until": "No repeat begins at or after this.",
            "Name": "A label for the chart.",
        },
        [
            (_on(4, 10), 60, "Mill 2", 7, None, "Lubrication"),
            (_on(4, 12), 30, "Paint", None, None, "Filters"),
        ],
        2,
    ),
    Sheet(
        "Setups",
        "Changes of family that take another time than the machine's changeover.",
        {
            "From family": "The family of the operation before.",
            "To family": "The family of the operation after.",
            "Duration (min)": "The time that this change takes.",
            "Machine": "Empty: all machines.",
        },
        [("blue", "white", 45, "Paint")],
        3,
    ),
    Sheet(
        "Settings",
        "The start, the time zone and the costs.",
        {"Setting": "", "Value": "", "Meaning": ""},
        [
            ("Name", "Sample shop", "A label for the plan."),
            ("Start", _on(4, 6), "Nothing is planned before this."),
            ("Timezone", "Europe/London", "Such as Europe/Berlin or America/Chicago."),
            ("Time unit", "hour", "Costs are per this unit, and results are in it."),
            ("Objective", "earliness_tardiness", "Or flow_time, or makespan."),
            ("Earliness cost", 1, "For each time unit that a job is early."),
            ("Tardiness cost", 2, "For each time unit that a job is late."),
        ],
        2,
    ),
)
