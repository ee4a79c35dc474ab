"""The paper's two priority rules: the job with the most work left goes first."""

from collections.abc import Callable

from dueshop.model import Operation

Rule = Callable[[int, int], int]  # from the job's unplaced work and this operation's share of it


def lptr(remaining: int, duration: int) -> int:
    return remaining


def lptr1(remaining: int, duration: int) -> int:
    return remaining - duration


def work_of(operation: Operation) -> int:
    """What an operation counts for before its machine is chosen: its shortest duration."""
    alternatives = operation.alternatives
    return alternatives[0][1] if len(alternatives) == 1 else min([duration for _, duration in alternatives])
