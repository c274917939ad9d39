"""Finds room for labels on a chart, clear of its curves and of each other. Lengths are in points."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reportgen.figures.drawing import Point

_CLEARANCE = 3.5
_MARKER_RADIUS = 3.0


class Spot(NamedTuple):
    centre: Point
    width: float
    height: float
    angle: float = 0.0

    def corners(self) -> list[Point]:
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        halves = [(a * self.width / 2, b * self.height / 2) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        return [(self.centre[0] + x * cos - y * sin, self.centre[1] + x * sin + y * cos) for x, y in halves]


class Space:
    """The inside of a chart's frame, and the points in it that are inked."""

    def __init__(self, low: Point, high: Point) -> None:
        self._low, self._high = np.array(low), np.array(high)
        self._inked = [np.empty((0, 2))]

    def ink_line(self, path: Iterable[Point]) -> None:
        for start, end in pairwise(path):
            self._inked.append(np.linspace(start, end, min(int(math.dist(start, end) / 2), 2000) + 2))

    def ink_markers(self, centres: Iterable[Point]) -> None:
        around = np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)]) * _MARKER_RADIUS
        self._inked += [around + centre for centre in centres]

    def take(self, candidates: Iterable[Spot]) -> Spot | None:
        """The first free candidate, which is then no longer free."""
        self._inked = [np.vstack(self._inked)]
        spot = next(filter(self._is_free, candidates), None)
        if spot:
            corners = spot.corners()
            self.ink_line([*corners, corners[0], corners[2], corners[1], corners[3]])
        return spot

    def _is_free(self, spot: Spot) -> bool:
        corners = np.array(spot.corners())
        if (corners < self._low + 2).any() or (corners > self._high - 2).any():
            return False
        cos, sin = math.cos(math.radians(spot.angle)), math.sin(math.radians(spot.angle))
        x, y = (self._inked[0] - spot.centre).T
        along, across = abs(x * cos + y * sin), abs(y * cos - x * sin)
        return not ((along < spot.width / 2 + _CLEARANCE) & (across < spot.height / 2 + _CLEARANCE / 2)).any()


def around(point: Point, width: float, height: float) -> Iterator[Spot]:
    """Places for a label beside a point, the nearest first."""
    sides = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))
    for gaps in ((7, 4), (12, 8), (7, 16), (24, 4), (22, 22), (45, 4), (7, 36), (40, 36), (7, 60)):
        for across, up in sides:
            centre = point[0] + across * (gaps[0] + width / 2), point[1] + up * (gaps[1] + height / 2)
            yield Spot(centre, width, height)
