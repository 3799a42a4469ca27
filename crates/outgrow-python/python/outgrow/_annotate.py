"""The call that labels a plot. Only calling it needs matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._cells import Column, flatten
from ._frames import table_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

    from ._labels import Labels

_OURS = (
    "ha",
    "horizontalalignment",
    "va",
    "verticalalignment",
    "rotation_mode",
    "wrap",
    "position",
    "transform_rotates_text",
)


def annotate(
    ax: Axes,
    x: ArrayLike,
    y: ArrayLike,
    text: Column,
    priority: Column | None = None,
    *,
    ascending: bool = False,
    anchor: str | Sequence[str] = "auto",
    icon: ArrayLike | None = None,
    marker: str | None = None,
    gap: float = 1.0,
    padding: float = 1.0,
    keep: Column | None = None,
    ties: Literal["row", "fill"] = "row",
    **properties: Any,
) -> Labels:
    """Label the points of a matplotlib plot, showing at each zoom those that fit. No two overlap.

    Texts are measured as the figure draws them. They follow pan, zoom and resize, on any scale, and only those in
    view become artists. Lengths are in points. Rows are matched by position, whatever their index.

    Parameters
    ----------
    ax
        The axes. Two calls on the same axes know nothing of each other's labels.
    x, y
        The points, as `scatter` takes them. One that the axes can't show gets no label.
    text
        Each point's text. A blank or missing one is no label.
    priority
        A number for each point, of which the larger wins. Default: the earlier point wins.
    ascending
        Let the smaller priority win, as for p-values.
    anchor
        The part of the text at its point: ``"center"``, ``"left"``, ``"top-left"`` and so on. With a list or
        ``"auto"``, each label takes its best side.
    icon
        The side of a square around each labelled point that other labels keep clear of: one number, or one for each
        point. Default: the size of a marker, or 0 if `anchor` is ``"center"``.
    marker
        A marker such as ``"o"`` to fill that square with, in the text's colour, so that labelled points stand out.
    gap
        The room between the text and that square.
    padding
        Room added on every side of both.
    keep
        Which labels to show at every zoom, even over each other.
    ties
        Among equal priorities, keep row order or fill the plot with what fits first.
    **properties
        Those of `matplotlib.text.Text`. ``fontsize`` and ``color`` may have a value for each point.

    Returns
    -------
    Labels
        The artist that draws them.

    Raises
    ------
    ValueError
        The lengths differ, or a value is bad.
    """
    from matplotlib import rcParams

    from ._labels import Labels
    from ._placement import Placer

    properties = {**(properties.pop("fontdict", None) or {}), **properties}
    if ax.name == "3d":
        raise TypeError("annotate takes flat axes, and these are 3-D")
    for name in properties.keys() & _OURS:
        raise TypeError(f"annotate sets `{name}` itself; `anchor` says where a text stands")
    sides = _native.anchors(anchor if isinstance(anchor, str) else ",".join(anchor))
    if icon is None:
        icon = 0.0 if sides == ["center"] else rcParams["lines.markersize"]

    given = {"x": _numbers(ax.xaxis, x), "y": _numbers(ax.yaxis, y), "text": text, "icon": icon}
    given |= {name: column for name, column in (("priority", priority), ("keep", keep)) if column is not None}
    table = table_of(given)
    columns = dict(zip(table.names, table.columns, strict=True))
    points = np.column_stack([columns.pop("x"), columns.pop("y")])
    texts = _native.texts(flatten(columns.pop("text")))
    options = {"ascending": ascending, "gap": gap, "padding": padding, "ties": ties}
    labels = Labels(points, texts, Placer(columns, sides, options), marker, properties)
    ax.add_artist(labels)
    try:
        labels.follow_view()
    except BaseException:
        labels.remove()
        raise
    return labels


def _numbers(axis: Axis, values: ArrayLike) -> NDArray[np.float64]:
    """The values as the axis counts them, be they dates or categories, with NaN for a missing one."""
    axis.update_units(values)
    converted = axis.convert_units(values)
    return np.atleast_1d(np.ma.filled(np.ma.array(converted, float, copy=True), np.nan))
