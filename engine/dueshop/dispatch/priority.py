"""The paper's two priority rules: the job with the most work left goes first."""

from collections.abc import Callable

from dueshop.model import Operation

Rule = Callable[[int, int], int]  # from the job's unplaced work and this operation's share of it


def lptr(remaining: int, duration: int) -> int:
    return remaining


def lptr1(remaining: int, duration: int) -> int:
    return remaining - duration


def rank(priority: int, work: int, waited_since: int, job: int) -> int:
    """Least for the highest priority, then the shortest, then the longest wait, then the job listed first.

    One integer, because a large heap of tuples spends most of its time fetching their members.
    """
    return (-priority << 200) + (work << 136) + (waited_since << 32) + job


def job_of(rank: int) -> int:
    return rank & 0xFFFFFFFF


def work_of(operation: Operation) -> int:
    """What an operation counts for before its machine is chosen: its shortest duration."""
    alternatives = operation.alternatives
    return alternatives[0][1] if len(alternatives) == 1 else min([duration for _, duration in alternatives])
