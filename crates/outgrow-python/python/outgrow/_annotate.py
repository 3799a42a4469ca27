"""The call that labels a plot. Only calling it needs matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._cells import Column
from ._frames import Frame
from ._jobs import settings
from ._options import Icons, TextScale
from ._wishes import Wishes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

    from ._labels import Labels

_OURS = ("horizontalalignment", "verticalalignment", "rotation_mode", "wrap", "position", "transform_rotates_text")


def annotate(
    ax: Axes,
    x: ArrayLike,
    y: ArrayLike,
    text: Column,
    priority: Column | None = None,
    *,
    data: Frame | None = None,
    ascending: bool = False,
    short_text: Column | None = None,
    text_scale: TextScale | None = None,
    anchor: str | Sequence[str] = "auto",
    icon: ArrayLike | None = None,
    icon_anchor: str | Column = "center",
    icons: Icons = "together",
    marker: str | None = None,
    gap: ArrayLike = 1.0,
    padding: ArrayLike = 1.0,
    fan: bool = False,
    repeat: ArrayLike | None = None,
    keep: Column | None = None,
    ties: Literal["row", "fill"] = "row",
    look_ahead: bool = False,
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
        Each point's text. A blank or missing one is no label, or an icon alone if `icons` come first or always.
    priority
        A number or date for each point, of which the larger wins. Default: the earlier point wins.
    data
        A frame. A string in place of an array then names its column. A text may also be a pattern such as
        ``"{name} ({year})"``, and a size or an anchor a look-up such as ``"kind=city:12,8"``.
    ascending
        Let the smaller priority win, as for p-values.
    short_text
        For each point, a text that stands in until its full one appears.
    text_scale
        Factors for the size of texts, such as ``{0: 1, 3: 1.5}``: linear between these zooms, and constant outside
        them. At zoom 0 the points just fit the axes, and each further zoom doubles their distances.
    anchor
        The part of the text at its point: ``"center"``, ``"left"``, ``"top-left"`` and so on. With a list or
        ``"auto"``, each label takes its best side.
    icon
        The side of a square around each labelled point that other labels keep clear of: one number, or one for each
        point. Default: the size of a marker, or 0 if `anchor` is ``"center"``.
    icon_anchor
        The part of that square that is on the point: ``"bottom"`` for a pin.
    icons
        Whether that square comes ``"together"`` with its text, ``"first"``, or ``"always"``. With the last, texts
        keep clear of every point.
    marker
        A marker such as ``"o"`` to fill that square with, in the text's colour, so that labelled points stand out.
    gap
        The room between the text and that square.
    padding
        Room added on every side of both.
    fan
        Let labels on one point share its square, and spread their texts around it.
    repeat
        The least distance between the points of labels with the same text.
    keep
        Which labels to show at every zoom, even over each other.
    ties
        Among equal priorities, keep row order or fill the plot with what fits first.
    look_ahead
        Let each label weigh what its sides would cost the labels after it.
    **properties
        Those of `matplotlib.text.Text`. ``fontsize``, ``color``, ``font``, ``weight`` and ``style`` may have a value
        for each point.

    Returns
    -------
    Labels
        The artist that draws them.

    Raises
    ------
    ValueError
        The lengths differ, or a value is bad.
    """
    from matplotlib import cbook, rcParams
    from matplotlib.text import Text

    from ._labels import Labels
    from ._placement import Placer
    from ._styles import Styles

    properties = cbook.normalize_kwargs({**(properties.pop("fontdict", None) or {}), **properties}, Text)
    if ax.name == "3d":
        raise TypeError("annotate takes flat axes, and these are 3-D")
    for name in properties.keys() & _OURS:
        raise TypeError(f"annotate sets `{name}` itself; `anchor` says where a text stands")
    wishes = Wishes(data)
    sides = None if wishes.is_read(anchor) else _native.anchors(anchor if isinstance(anchor, str) else ",".join(anchor))
    if icon is None:
        icon = 0.0 if sides == ["center"] else rcParams["lines.markersize"]

    x, y = _numbers(ax.xaxis, wishes.column(x)), _numbers(ax.yaxis, wishes.column(y))
    wishes.add("x", x), wishes.add("y", y)
    for name, column in (("text", text), ("short_text", short_text), ("priority", priority), ("keep", keep)):
        wishes.set(name, column, may_be_constant=False)
    of_each = {"icon": icon, "icon_anchor": icon_anchor, "gap": gap, "padding": padding, "repeat": repeat}
    for name, value in of_each.items():
        wishes.set(name, value)
    wishes.options |= {"ascending": ascending, "icons": icons, "fan": fan, "ties": ties}
    wishes.options["anchor"] = anchor if sides is None else "left"

    font_size = properties["fontsize"] if wishes.is_read(properties.get("fontsize")) else None
    short = wishes.options.pop("short_text")
    alone = wishes.describe(font_size=font_size)
    texts = [*alone["text"], *([] if short is None else wishes.describe(text=short)["text"])]
    if font_size is not None:
        properties["fontsize"] = alone["font_size"]
    for name in properties.keys() & Styles.OF_EACH:
        properties[name] = wishes.column(properties[name])
    wishes.detach()

    wishes.options["look_ahead"] = look_ahead
    placer = Placer(wishes, sides, alone["text_right"], _native.scale_stops(settings({"text_scale": text_scale})))
    own = {name: properties.pop(name) for name in ("transform", "zorder") if name in properties}
    labels = Labels(np.column_stack([x, y]), texts, placer, Styles(properties, len(x)), marker)
    labels.set(**own)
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
