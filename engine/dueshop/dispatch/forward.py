"""The forward pass: operations by priority, each as early as its job and its machine allow."""

from heapq import heapify, heappop, heapreplace

from dueshop.dispatch.floor import Floor
from dueshop.dispatch.priority import Rule, job_of, rank, work_of


def forward_pass(floor: Floor, rule: Rule) -> None:
    """Place every operation that the floor does not hold yet."""
    routes, ready = floor.routes, floor.ready
    steps = [job.operations for job in floor.problem.jobs]
    remaining = [sum(map(work_of, each[len(route) :])) for each, route in zip(steps, routes, strict=True)]

    def queued(job: int) -> int:
        work, left = work_of(steps[job][len(routes[job])]), remaining[job]
        remaining[job] = left - work
        return rank(rule(left, work), work, ready[job], job)

    queue = [queued(job) for job, route in enumerate(routes) if len(route) < len(steps[job])]
    heapify(queue)
    while queue:
        job = job_of(queue[0])
        operations, route = steps[job], routes[job]
        operation = operations[len(route)]
        floor.place(job, operation, floor.soonest(operation, ready[job]))
        if len(route) < len(operations):
            heapreplace(queue, queued(job))
        else:
            heappop(queue)
