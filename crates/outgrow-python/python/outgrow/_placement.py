"""From a plot's view to the library's plane, and back. Lengths are in points.

One solution serves every pan and every even zoom. It is solved for a zoom 0 at which all points just fit the axes, or
for one of a fixed series of wider views. So the labels depend on the view alone, and not on the way to it.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._wishes import Floats, Wishes

Rows = NDArray[np.intp]

Stops = list[tuple[float, float]]
"""Rising zooms, each with a factor."""

_FILL = 0.85
"""The share of the axes that the points span at zoom 0. Matplotlib's own margins make it 0.91."""

_MARGIN = 0.045
"""The share of the axes that those margins leave on each side."""

_OCTAVES = 2
"""The zooms from one view of the series to the next wider one."""

_TOLERANCE = 1e-7
"""By how much the axes' proportions may drift, through rounding, before a solution is made again."""

_SLACK = 0.01
"""What is added to each box for that."""


def direction(anchor: str) -> tuple[int, int]:
    """In which direction, right and up, a text with this anchor stands from its point."""
    return ("left" in anchor) - ("right" in anchor), ("bottom" in anchor) - ("top" in anchor)


def _directions(anchors: Iterable[str]) -> Floats:
    return np.array([direction(anchor) for anchor in anchors], float).reshape(-1, 2)


@dataclass(frozen=True)
class Viewpoint:
    """How the axes show the points."""

    points: Floats
    """Where they are after the axes' scales. NaN for those without a label."""
    matrix: Floats
    """From there to the plane at zoom 0."""
    zoom: float
    is_wide: bool
    """Whether it is wider than the data, so that its zoom counts from a view of the series."""
    axes_size: Floats

    @staticmethod
    def of(points: Floats, matrix: Floats, axes_size: Floats) -> "Viewpoint":
        """The viewpoint of axes that draw `points` through `matrix`. At least one point is not NaN."""
        drawn = points @ matrix.T
        spans = np.array([np.nanmax(axis) - np.nanmin(axis) for axis in drawn.T])
        fill = (spans / axes_size).max() / _FILL
        zoom = math.log2(fill) if fill > 0 else 0.0
        zoom, is_wide = (zoom, False) if zoom >= 0 else (zoom % _OCTAVES, True)
        return Viewpoint(points, matrix / 2**zoom, zoom, is_wide, axes_size)

    def is_zoom_of(self, other: "Viewpoint") -> bool:
        """Whether the two differ by no more than a pan and an even zoom."""
        return (
            np.allclose(self.matrix @ np.linalg.inv(other.matrix), np.eye(2), rtol=0, atol=_TOLERANCE)
            and np.allclose(self.axes_size, other.axes_size)
            and np.array_equal(self.points, other.points, equal_nan=True)
        )


@dataclass(frozen=True)
class Placement:
    """The solution for a viewpoint. Its texts are each row's full one, and then each row's short one, if any."""

    viewpoint: Viewpoint
    starts: Floats
    """The zoom at which each text appears."""
    ends: Floats
    anchors: NDArray[np.object_]
    offsets: Floats
    """From each text's point to where its anchor sits, right and up."""
    icon_starts: Floats
    icons: Floats
    """The side of each row's icon."""
    icon_anchors: NDArray[np.object_]

    def text_centres(self, texts: Rows, sizes: Floats) -> Floats:
        """From their points to the centres of some texts, which have these sizes."""
        return self.offsets[texts] + _directions(self.anchors[texts]) * sizes / 2

    def icon_centres(self, rows: Rows) -> Floats:
        """From their points to the centres of some icons."""
        return _directions(self.icon_anchors[rows]) * self.icons[rows, None] / 2


class Placer:
    """Has the library place boxes. It holds all that does not change with the view."""

    def __init__(self, wishes: Wishes, sides: list[str] | None, gaps: Floats, stops: Stops) -> None:
        """Without `sides` the wishes name them. `gaps` reach from each point to its text, and `stops` scale texts."""
        self._wishes, self._sides, self._gaps, self._stops = wishes, sides, gaps, stops
        self.is_scaled = bool(stops)
        self.has_lone_icons = wishes.options["icons"] != "together"

    def scale(self, viewpoint: Viewpoint) -> float:
        """The factor on the size of texts."""
        return self._scale_at(0 if viewpoint.is_wide else viewpoint.zoom)

    def _scale_at(self, zoom: float) -> float:
        return float(np.interp(zoom, *np.array(self._stops).T)) if self._stops else 1.0

    def place(self, viewpoint: Viewpoint, rooms: Floats) -> Placement:
        """Place a box for each text, of these sizes at scale 1."""
        count = len(viewpoint.points)
        lows, highs = np.nanmin(viewpoint.points, axis=0), np.nanmax(viewpoint.points, axis=0)
        plane = (viewpoint.points - (lows + highs) / 2) @ viewpoint.matrix.T
        boxes = np.where(rooms > 0, rooms + _SLACK, 0)
        own: dict[str, object] = {"lon": plane[:, 0], "lat": plane[:, 1]}
        own |= {"width": boxes[:count, 0], "height": boxes[:count, 1]}
        if self._sides is not None:
            sizes = rooms[:count] * self._scale_at(0)
            own["anchor"] = self._inner_sides(self._sides, plane, sizes, viewpoint.axes_size)
        stops = {0.0: self._scale_at(0)} if viewpoint.is_wide else dict(self._stops)
        placed = self._wishes.place(own, boxes[count:], text_scale=stops if self._stops else None)

        def of_texts(name: str) -> Floats:
            return np.concatenate([placed[f"text_{name}"], placed[f"short_{name}"]])[: len(rooms)]

        return Placement(
            viewpoint,
            starts=np.where(rooms[:, 0] > 0, of_texts("minzoom"), np.inf),
            ends=np.concatenate([np.full(count, np.inf), placed["text_minzoom"]])[: len(rooms)],
            anchors=of_texts("anchor").astype(object),
            offsets=np.column_stack([of_texts("right"), -of_texts("down")]),
            icon_starts=np.where(placed["icon"] > 0, np.minimum(placed["minzoom"], placed["short_minzoom"]), np.inf),
            icons=placed["icon"],
            icon_anchors=placed["icon_anchor"],
        )

    def _inner_sides(self, sides: list[str], plane: Floats, sizes: Floats, axes_size: Floats) -> NDArray[np.object_]:
        """For each label the sides that keep it inside the axes at zoom 0, or all if none does."""
        lows, highs = np.nanmin(plane, axis=0), np.nanmax(plane, axis=0)
        margins = np.where(highs - lows < axes_size / 2, axes_size / 4, axes_size * _MARGIN)
        before, after = plane - lows + margins, highs - plane + margins
        reach = sizes + self._gaps[:, None]
        fits = {-1: reach <= before, 0: sizes / 2 <= np.minimum(before, after), 1: reach <= after}
        choices = np.zeros(len(plane), np.intp)
        for bit, (right, up) in enumerate(map(direction, sides)):
            choices |= (fits[right][:, 0] & fits[up][:, 1]).astype(np.intp) << bit
        lists = [
            ",".join([side for bit, side in enumerate(sides) if choice >> bit & 1] or sides)
            for choice in range(1 << len(sides))
        ]
        return np.array(lists, object)[choices]
