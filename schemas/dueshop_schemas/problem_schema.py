"""The shape of the problem document. Loading one gives plain JSON again, with nulls dropped."""

from collections.abc import Mapping
from typing import Any

from dueshop import limits
from dueshop.clock import SECONDS_PER_UNIT
from dueshop.model import Objective, Options
from dueshop_schemas.dates import Day, Moment, Point, TimeOfDay, Zone
from dueshop_schemas.strict import Items, Record, StrictSchema
from dueshop_schemas.values import Choice, Flag, Id, Metadata, Number, Text, WebAddress

__all__ = ["ProblemSchema"]

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_OPTIONS = Options()


def _span(description: str, **options: Any) -> Number:
    return Number(description, limits.MAGNITUDE, **options)


def _rate(description: str, **options: Any) -> Number:
    return Number(description, limits.COST_RATE, **options)


class AlternativeSchema(StrictSchema):
    machine = Id("The id of a machine that can do the operation.", required=True)
    duration = _span("How long it takes on that machine.", required=True)


class _DueSchema(StrictSchema):
    due = Point("Ending after this is late. A date alone means any time that day.")
    due_from = Point("Ending before this is early. By default it is `due`.")
    earliness_cost = _rate("The cost of each time unit early, in place of the inherited one.")
    tardiness_cost = _rate("The cost of each time unit late, in place of the inherited one.")

    def conflicts(self, given: Mapping[str, Any]) -> list[tuple[str, str]]:
        if given.get("due_from") is not None and given.get("due") is None:
            return [("due_from", 'A due window needs its end. Add "due", or remove "due_from".')]
        return []


class OperationSchema(_DueSchema):
    machine = Id("The machine that does it. Give this and `duration`, or `alternatives`.")
    duration = _span("How long it takes. With 0 it waits for neither machine nor calendar.")
    alternatives = Items(
        Record(AlternativeSchema), "The machines to choose from.", "List at least one machine and duration."
    )
    name = Text("A label.")
    resumable = Flag("Whether it may pause over downtime, in place of the problem's setting.")
    wait_after = _span("Elapsed time before the job goes on. The machine is free meanwhile.")
    family = Id("What the machine must be set up for.")
    fixed_start = Point("It starts exactly here. Before `now`, it is history and is taken as reported.")
    metadata = Metadata(depth=5)

    def conflicts(self, given: Mapping[str, Any]) -> list[tuple[str, str]]:
        found = super().conflicts(given)
        chooses = given.get("alternatives") is not None
        for key in ("machine", "duration"):
            if (given.get(key) is not None) == chooses:
                cause = 'Not allowed beside "alternatives"' if chooses else "Missing"
                found.append((key, f'{cause}. Give either "machine" and "duration", or "alternatives".'))
        return found


class JobSchema(_DueSchema):
    id = Id("A name that no other job has.", required=True)
    operations = Items(
        Record(OperationSchema), "The route, in order.", "A job needs at least one operation.", required=True
    )
    release = Point("The job starts no sooner than this.", least=0)
    metadata = Metadata(depth=3)


class MaintenanceSchema(StrictSchema):
    start = Point("When the first stop begins.", required=True)
    duration = _span("How long each stop lasts.", required=True)
    every = _span("The time from one stop's start to the next. Without it the stop happens once.")
    until = Point("No repeat begins at or after this.")
    machines = Items(
        Id("A machine's id."), "The machines that stop; by default all.", "Leave it out to stop all machines."
    )
    name = Text("A label.")


class ShiftSchema(StrictSchema):
    days = Items(
        Choice("A day of the week.", WEEKDAYS, required=True),
        "The days on which the shift begins.",
        'Name a day, such as "mon".',
        required=True,
    )
    opens = TimeOfDay("The local time at which it begins.", data_key="from", required=True)
    closes = TimeOfDay("When it ends; on the next day if not after `from`.", data_key="to", required=True)

    def conflicts(self, given: Mapping[str, Any]) -> list[tuple[str, str]]:
        if given.get("from") in ("24:00", "24:00:00"):
            return [("from", 'A shift cannot begin as its day ends. Use "00:00" on the next day.')]
        return []


class CalendarSchema(StrictSchema):
    id = Id("A name that no other calendar has.", required=True)
    shifts = Items(
        Record(ShiftSchema),
        "The weekly open hours.",
        "The calendar is never open: add a shift.",
        required=True,
    )
    closed = Items(Day("A local date."), "Days on which no shift begins.")


class SetupRuleSchema(StrictSchema):
    before = Id("The family that the machine leaves.", data_key="from", required=True)
    after = Id("The family that it is set up for.", data_key="to", required=True)
    duration = _span("The open machine time that this takes.", required=True)


class MachineSchema(StrictSchema):
    id = Id("A name that no other machine has.", required=True)
    calendar = Id("The id of its calendar, in place of the problem's.")
    changeover = _span("The setup between different families that `setups` does not list.")
    setups = Items(Record(SetupRuleSchema), "Setup times for pairs of families.")
    family = Id("What it is set up for at first.")


class OptionsSchema(StrictSchema):
    time_limit = Number(
        "The search's seconds. 0 leaves it out.", limits.TIME_LIMIT, load_default=_OPTIONS.time_limit
    )
    seed = Number("Seeds the search.", limits.SEED, whole=True, load_default=_OPTIONS.seed)
    threads = Number("The most cores that the search uses.", limits.THREADS, least=1, whole=True)
    work_limit = Number(
        "Ends the search after this much work, so that a seed repeats its result.", limits.TIME_LIMIT
    )


class WebhookTargetSchema(StrictSchema):
    url = WebAddress("Where the run's end is announced.", required=True)


class ProblemSchema(StrictSchema):
    name = Text("A label.")
    jobs = Items(Record(JobSchema), "The orders to schedule.", "Add at least one job.", required=True)
    earliness_cost = _rate("The cost of each time unit early.", load_default=1)
    tardiness_cost = _rate("The cost of each time unit late.", load_default=2)
    objective = Choice("What is minimised.", Objective, load_default=Objective.EARLINESS_TARDINESS.value)
    maintenance = Items(Record(MaintenanceSchema), "Stops, one-off or repeating. Overlaps merge.")
    start = Moment("The date-time of time 0. With it, points may be date-times.")
    timezone = Zone("The IANA zone of shifts and of date-times with no offset; by default UTC.")
    time_unit = Choice("What the number 1 means. Required with `start`.", SECONDS_PER_UNIT)
    now = Point("Only fixed operations start before this.", least=0)
    calendars = Items(Record(CalendarSchema), "Weekly shift patterns. They need `start`.")
    calendar = Id("The calendar of machines that name none; by default they are always open.")
    machines = Items(
        Record(MachineSchema),
        "Every machine of the shop; by default those that operations name.",
        "List every machine, or leave the key out.",
    )
    resumable = Flag("Whether operations may pause over downtime; by default not.")
    options = Record(OptionsSchema, "How the search runs.")
    webhook = Record(WebhookTargetSchema, "Used by the service only.")
    metadata = Metadata(depth=1)

    def conflicts(self, given: Mapping[str, Any]) -> list[tuple[str, str]]:
        if given.get("start") is not None and given.get("time_unit") is None:
            return [("time_unit", 'Missing. With "start", say what 1 means: second, minute, hour or day.')]
        if given.get("start") is None and given.get("calendars"):
            return [("start", 'Missing. Shifts need dates: add "start" and "time_unit".')]
        return []
