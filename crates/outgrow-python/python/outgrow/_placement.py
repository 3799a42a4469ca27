"""From a plot's view to the library's plane, and back. Lengths are in points.

One solution serves every pan and every even zoom. It is solved for a zoom 0 at which all points just fit the axes, or
for one of a fixed series of wider views. So the labels depend on the view alone, and not on the way to it.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._cells import Column, listed
from ._jobs import prepare
from ._results import arrays

Floats = NDArray[np.float64]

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


@dataclass(frozen=True)
class Viewpoint:
    """How the axes show the points."""

    points: Floats
    """Where they are after the axes' scales. NaN for those without a label."""
    matrix: Floats
    """From there to the plane at zoom 0."""
    zoom: float
    axes_size: Floats

    @staticmethod
    def of(points: Floats, matrix: Floats, axes_size: Floats) -> "Viewpoint":
        """The viewpoint of axes that draw `points` through `matrix`. At least one point is not NaN."""
        drawn = points @ matrix.T
        spans = np.array([np.nanmax(axis) - np.nanmin(axis) for axis in drawn.T])
        fill = (spans / axes_size).max() / _FILL
        zoom = math.log2(fill) if fill > 0 else 0.0
        zoom = zoom if zoom >= 0 else zoom % _OCTAVES
        return Viewpoint(points, matrix / 2**zoom, zoom, axes_size)

    def is_zoom_of(self, other: "Viewpoint") -> bool:
        """Whether the two differ by no more than a pan and an even zoom."""
        return (
            np.allclose(self.matrix @ np.linalg.inv(other.matrix), np.eye(2), rtol=0, atol=_TOLERANCE)
            and np.allclose(self.axes_size, other.axes_size)
            and np.array_equal(self.points, other.points, equal_nan=True)
        )


@dataclass(frozen=True)
class Placement:
    """The solution for a viewpoint."""

    viewpoint: Viewpoint
    minzoom: Floats
    anchors: NDArray[np.object_]
    offsets: Floats
    """From each point to where its anchor sits, right and up."""


class Placer:
    """Has the library place boxes. It holds all that does not change with the view."""

    def __init__(self, columns: Mapping[str, Column], sides: list[str], options: Mapping[str, object]) -> None:
        # Copies, since the plot outlives the call.
        self._columns = {
            name: column.copy() if hasattr(column, "copy") else listed(column) for name, column in columns.items()
        }
        self.icons = np.nan_to_num(np.array(columns["icon"], float))
        self._sides = sides
        self._options = {**options, **{name: name for name in columns}}

    def place(self, viewpoint: Viewpoint, sizes: Floats) -> Placement:
        """Place a box of each of these sizes."""
        lows, highs = np.nanmin(viewpoint.points, axis=0), np.nanmax(viewpoint.points, axis=0)
        plane = (viewpoint.points - (lows + highs) / 2) @ viewpoint.matrix.T
        own = {"x": plane[:, 0], "y": plane[:, 1], "width": sizes[:, 0] + _SLACK, "height": sizes[:, 1] + _SLACK}
        frame = {**self._columns, **own, "sides": self._inner_sides(plane, sizes, viewpoint.axes_size)}
        options = {"lon": "x", "lat": "y", "width": "width", "height": "height", "anchor": "sides"}
        layout = {"projection": "plane", "extent": (0, 0, 512, 512), "size": (512, 512)}
        try:
            placed = arrays(prepare(frame, {**self._options, **options, **layout}).place())
        except ValueError as error:
            # The hints name keywords that `annotate` does not have.
            raise ValueError(str(error).partition("\nhint: ")[0]) from None
        offsets = np.column_stack([placed["right"], -placed["down"]])
        return Placement(viewpoint, placed["minzoom"], placed["label_anchor"], offsets)

    def _inner_sides(self, plane: Floats, sizes: Floats, axes_size: Floats) -> NDArray[np.object_]:
        """For each label the sides that keep it inside the axes at zoom 0, or all if none does."""
        lows, highs = np.nanmin(plane, axis=0), np.nanmax(plane, axis=0)
        margins = np.where(highs - lows < axes_size / 2, axes_size / 4, axes_size * _MARGIN)
        before, after = plane - lows + margins, highs - plane + margins
        reach = sizes + self.icons[:, None] / 2 + self._options["gap"]
        fits = {-1: reach <= before, 0: sizes / 2 <= np.minimum(before, after), 1: reach <= after}
        choices = np.zeros(len(plane), np.intp)
        for bit, (right, up) in enumerate(map(direction, self._sides)):
            choices |= (fits[right][:, 0] & fits[up][:, 1]).astype(np.intp) << bit
        lists = [
            ",".join([side for bit, side in enumerate(self._sides) if choice >> bit & 1] or self._sides)
            for choice in range(1 << len(self._sides))
        ]
        return np.array(lists, object)[choices]
