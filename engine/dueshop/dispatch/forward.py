"""The forward pass: operations by priority, each as early as its job and its machine allow."""

from heapq import heapify, heappop, heapreplace

from dueshop.dispatch.floor import Floor
from dueshop.dispatch.priority import Rule, work_of


def forward_pass(floor: Floor, rule: Rule) -> None:
    """Place every operation that the floor does not hold yet."""
    jobs, routes = floor.problem.jobs, floor.routes

    def queued(job: int, remaining: int) -> tuple[int, int, int, int, int]:
        """Most work left, then shortest, then ready longest, then listed first."""
        work = work_of(jobs[job].operations[len(routes[job])])
        return -rule(remaining, work), work, floor.ready[job], job, remaining

    queue = [
        queued(index, sum(map(work_of, job.operations[len(route) :])))
        for index, (job, route) in enumerate(zip(jobs, routes, strict=True))
        if len(route) < len(job.operations)
    ]
    heapify(queue)
    while queue:
        _, work, ready, job, remaining = queue[0]
        operations, route = jobs[job].operations, routes[job]
        operation = operations[len(route)]
        floor.place(job, operation, floor.soonest(operation, ready))
        if len(route) < len(operations):
            heapreplace(queue, queued(job, remaining - work))
        else:
            heappop(queue)
