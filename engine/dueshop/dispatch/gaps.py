"""The idle stretches of one machine, searchable for the first with enough room."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Any

from dueshop.calendar.pattern import FOREVER

FANOUT = 32


@dataclass(slots=True)
class Gap:
    """Idle time between two operations, whose families are `before` and `after`."""

    start: int
    end: int
    before: str | None
    after: str | None
    misses: int = 0  # how many operations it has turned away


@dataclass(slots=True)
class _Node:
    """No gap in `children[i]` ends after `ends[i]`, or has more room than `rooms[i]`."""

    is_leaf: bool
    ends: list[int]
    rooms: list[int]
    children: list[Any]

    def split_child(self, index: int) -> None:
        left, half = self.children[index], FANOUT // 2
        right = _Node(left.is_leaf, left.ends[half:], left.rooms[half:], left.children[half:])
        del left.ends[half:], left.rooms[half:], left.children[half:]
        self.children.insert(index + 1, right)
        self.ends.insert(index, left.ends[-1])
        self.rooms.insert(index, self.rooms[index])


class Gaps:
    """A B-tree by time. A gap only ever shrinks, so a search can correct a node's `rooms` when it misses."""

    def __init__(self) -> None:
        self._root = _Node(True, [], [], [])

    def first(self, ready: int, duration: int) -> Gap | None:
        """The first gap that may have room for this much work from `ready` on."""
        return _first(self._root, ready + duration, duration)

    def add(self, gap: Gap) -> None:
        if len(self._root.children) > FANOUT:
            self._root = _Node(False, [FOREVER], [FOREVER], [self._root])
        node, room = self._root, gap.end - gap.start
        while not node.is_leaf:
            index = bisect_left(node.ends, gap.end)
            if len(node.children[index].children) > FANOUT:
                node.split_child(index)
                continue
            if room > node.rooms[index]:
                node.rooms[index] = room
            node = node.children[index]
        index = bisect_left(node.ends, gap.end)
        node.ends.insert(index, gap.end)
        node.rooms.insert(index, room)
        node.children.insert(index, gap)

    def narrow(self, gap: Gap, room: int) -> None:
        """Offer a gap only to work no longer than `room`. With no room it is forgotten."""
        node = self._root
        while not node.is_leaf:
            node = node.children[bisect_left(node.ends, gap.end)]
        index = bisect_left(node.ends, gap.end)
        if room <= 0:
            del node.ends[index], node.rooms[index], node.children[index]
        elif room < node.rooms[index]:
            node.rooms[index] = room


def _first(node: _Node, end: int, duration: int) -> Gap | None:
    rooms = node.rooms
    for index in range(bisect_left(node.ends, end), len(rooms)):
        if rooms[index] >= duration:
            child = node.children[index]
            gap: Gap | None = child if node.is_leaf else _first(child, end, duration)
            if gap:
                return gap
            rooms[index] = max(child.rooms, default=0)
    return None
