"""The shop while a method fills it: a lane for each machine, and how far each job has come."""

from collections.abc import Mapping

from dueshop.calendar.pattern import FOREVER
from dueshop.dispatch.lane import Lane, Slot
from dueshop.errors import NoSchedule
from dueshop.model import Operation, Problem
from dueshop.schedule import Placement, Schedule

Pins = Mapping[tuple[int, int], Placement]  # operations that stand still, by the indexes of job and step


class Floor:
    """`routes[j]` holds the first steps of job `j`, and `ready[j]` is when its next step can start."""

    def __init__(self, problem: Problem, pins: Pins) -> None:
        self.problem = problem
        self.lanes = _pinned_lanes(problem, pins)
        self.routes: list[list[Placement]] = [[] for _ in problem.jobs]
        self.ready = [max(job.release, problem.now) for job in problem.jobs]

    def stop_filling_gaps(self) -> None:
        """From here on a machine takes each operation after the last that it was given."""
        for lane in self.lanes.values():
            lane.fills_gaps = False

    def set_patience(self, patience: int) -> None:
        for lane in self.lanes.values():
            lane.patience = patience

    def soonest(self, operation: Operation, ready: int, deadline: int = FOREVER) -> Slot | None:
        """The slot that ends first on any of the operation's machines."""
        best = None
        for machine, duration in operation.alternatives:
            if best is None or ready + duration < best.end:
                slot = self.lanes[machine].find(operation, duration, ready, deadline)
                if slot and (best is None or slot.end < best.end):
                    best = slot
        return best

    def place(self, job: int, operation: Operation, slot: Slot | None) -> None:
        """Book a job's next step."""
        if slot is None:
            name = self.problem.jobs[job].name_of(len(self.routes[job]))
            raise NoSchedule(f"{name} missed the last gap that is long enough for it.")
        end, start, lane, gap = slot
        lane.book(start, end, gap, operation.family)
        self.routes[job].append(Placement(lane.machine.id, start, end))
        self.ready[job] = end + operation.wait_after

    def pass_booked(self, job: int, operation: Operation, placement: Placement) -> None:
        """Take a job past a step that its lane already holds."""
        self.routes[job].append(placement)
        self.ready[job] = max(self.ready[job], placement.end + operation.wait_after)

    def schedule(self, method: str) -> Schedule:
        return Schedule(self.problem, method, self.routes)


def last_pins(pins: Pins) -> dict[int, int]:
    """The last pinned step of each job that has one."""
    return dict(sorted(pins))


def _pinned_lanes(problem: Problem, pins: Pins) -> dict[str, Lane]:
    """Each machine's lane, beginning where its history ends and holding the pins that come later."""
    lanes = {machine.id: Lane(machine, problem.now, machine.family) for machine in problem.machines}
    # By end, because the history that ends last decides what a machine is set up for.
    for (job, step), (name, start, end) in sorted(pins.items(), key=lambda pin: (pin[1].end, pin[1].start)):
        if start == end:
            continue
        lane, family = lanes[name], problem.jobs[job].operations[step].family
        if start < problem.now:
            lanes[name] = Lane(lane.machine, max(end, problem.now), family)
        else:
            lane.book(start, end, lane.tail, family)
    return lanes
