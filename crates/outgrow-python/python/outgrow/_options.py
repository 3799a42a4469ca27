"""The options as keywords: their types, and their values as a command line has them.

The library reads and judges the values. A test holds these declarations against its own.
"""

import difflib
import os
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Literal, TypeAlias, TypedDict

import numpy as np

from . import _native

FilePath: TypeAlias = str | os.PathLike[str]

PerLabel: TypeAlias = float | str
"""A number, a column's name, or a look-up such as ``"kind=city:16,12"`` or ``"people>=1000000:16,12"``."""

TextScale: TypeAlias = Mapping[float, float] | str
"""A factor for each of some zooms: ``{4: 1, 10: 1.5}`` or ``"4:1,10:1.5"``."""

Icons: TypeAlias = Literal["together", "first", "always"]


class RowOptions(TypedDict, total=False):
    """Which rows take part, and in what order."""

    priority: str | Sequence[str] | None
    """What makes a row win: ``"COL"`` (larger or later), ``"COL:asc"`` or ``"COL=city,town"``. More keys break ties."""
    ascending: bool
    """Let the smaller priority win."""
    id: str | None
    """The column by which tiles, the viewer and the command's files name rows. Arrays always give positions."""
    skip_invalid: bool
    """Pass bad rows through without a result, and warn."""
    crs: str | None
    """The coordinate system, such as ``"EPSG:27700"``, where the frame does not say."""
    override_crs: str | None
    """The coordinate system, in place of a wrong one that the frame declares."""
    threads: int | None
    """Default: one for each core. The result does not depend on it."""


class LabelOptions(RowOptions, total=False):
    """The keywords of `minzooms`, which are the flags of ``outgrow labels``. Sizes are in pixels."""

    lon: str | None
    """The column of longitudes, or of x in the plane. Default: the geometry, else by its name."""
    lat: str | None
    """The column of latitudes, or of y in the plane."""
    geometry: Literal["points", "all"] | None
    """With ``"all"``, polygons and lines get labels. That is the default if there is no point."""
    text: str | Sequence[str] | None
    """A column, a path such as ``"names.primary"``, or a pattern such as ``"{name} {ele} m"``. Of several, the first
    that is not blank counts."""
    short_text: str | None
    """A text that stands in until the full one appears: a column or a pattern."""
    font: FilePath | Sequence[FilePath] | None
    """Font files to measure in, or a look-up such as ``"kind=capital:Bold.ttf,Regular.ttf"``. Default: Noto Sans."""
    font_size: PerLabel | None
    """Default: 12."""
    text_scale: TextScale | None
    """Factors for the size of texts and boxes: linear between these zooms, constant outside them."""
    max_width: PerLabel | None
    """Wrap texts that are wider than this many ems."""
    width: PerLabel | None
    """The width of a box, in place of text."""
    height: PerLabel | None
    """The height of a box, in place of text."""
    radius: PerLabel | None
    """The radius of a disk, in place of text."""
    icon: PerLabel | None
    """The side of an icon on the point."""
    icon_height: PerLabel | None
    """The icon's height, if it is not square."""
    icon_anchor: str | None
    """The part of the icon that is on the point, such as ``"bottom"`` for a pin, or a column or look-up of those."""
    icons: Icons | None
    """Show an icon together with its text, first and the text when there is room, or always."""
    anchor: str | Sequence[str] | None
    """The part of the text on the point, such as ``"left"``; a list or ``"auto"`` of choices; a column or look-up."""
    gap: PerLabel | None
    """The room between the text and its icon or point. Default: 2 with an icon, else 0."""
    offset_x: PerLabel | None
    """Move the text to the right."""
    offset_y: PerLabel | None
    """Move the text down."""
    padding: PerLabel | None
    """Room added on every side. Default: 2."""
    fan: bool
    """Let labels on one point share an icon, and spread their texts around it."""
    repeat: PerLabel | None
    """Keep the points of labels with the same text this far apart. Default: 0, and 250 along lines."""
    fit: PerLabel | None
    """Name a polygon once it is this share of the text's width and height. Default: 1."""
    lines: Literal["middle", "along"] | None
    """Name a line once at its middle, or along it again and again, with a result for each label."""
    repeat_until: float | None
    """Along lines, add no more repeats beyond this zoom."""
    look_ahead: bool
    """Let each label weigh what its positions would cost the labels after it."""
    show_from: PerLabel | None
    """Show a label no earlier than this zoom."""
    show_until: PerLabel | None
    """Show a label only below this zoom."""
    show_all: float | None
    """Ignore overlaps at this zoom and deeper, so that labels on one point appear there."""
    keep: str | None
    """Rows that are true in this column outrank all others, and show even over each other."""
    ties: Literal["row", "fill"] | None
    """Among equal priorities, keep row order or fill the map with what fits first."""
    group: str | None
    """Let labels collide only with those that have the same value in this column."""
    projection: Literal["mercator", "plane"] | None
    """Web Mercator, or the plane of a plot, whose data fill one tile at zoom 0."""
    extent: Iterable[float] | None
    """In the plane, the rectangle ``(left, bottom, right, top)`` of the data that fills `size` at zoom 0."""
    size: Iterable[float] | None
    """In the plane, the ``(width, height)`` that the extent fills at zoom 0."""
    tile_size: float | None
    """The side of the world at zoom 0: 512 for MapLibre, which is the default, and 256 for Leaflet."""


class ShapeOptions(RowOptions, total=False):
    """The keywords of `solve`, which are the flags of ``outgrow solve``."""

    shape: Literal["ball", "cube", "box", "cap", "ellipse", "polygon"] | None
    """What a row describes, and so which columns it needs. Default: ``"ball"``."""
    solver: (
        Literal["fast", "simulation", "quadratic", "bucketed", "quadtree", "compressed-quadtree", "range-tree", "walls"]
        | None
    )
    """The algorithm. All give the same result. Default: ``"fast"``."""
    bucket_size: int | None
    """Shapes in each bucket of the bucketed solver."""


class VerifyOptions(LabelOptions, ShapeOptions, total=False):
    """The keywords of `verify`: those that made the result."""


class ViewOptions(LabelOptions, total=False):
    """The keywords of `view`."""

    attribution: str | None
    """A credit for the data, shown as plain text in a corner of the map."""


class TileOptions(ViewOptions, total=False):
    """The keywords of `write_tiles`."""

    max_zoom: int | None
    """The zoom of the deepest tiles. Default: 14, or less where that is exact enough for a large archive."""
    properties: str | Sequence[str] | None
    """The columns that go into the tiles, or ``"all"``. Default: none."""
    tile_url: str | None
    """Where the style looks for the archive. Default: its path from the style."""
    glyph_url: str | None
    """A server that has the style's glyphs, with ``{fontstack}`` and ``{range}``. Default: files beside the style."""
    sum: str | Sequence[str] | None
    """With `radius`, the columns to total over the places that each disk stands for."""


class RestyleOptions(TypedDict, total=False):
    """The keywords that `restyle` shares with `write_tiles`."""

    lon: str | None
    lat: str | None
    crs: str | None
    override_crs: str | None
    skip_invalid: bool
    fit: float | None
    repeat_until: float | None
    look_ahead: bool
    max_zoom: int | None
    properties: str | Sequence[str] | None
    tile_url: str | None
    glyph_url: str | None
    attribution: str | None
    threads: int | None


_NAMES = [name for name, *_ in _native.options()]


def spell(options: Mapping[str, object]) -> dict[str, list[str]]:
    """Each option's values as texts. One that is `None` has none."""
    for name in options.keys() - _NAMES:
        near = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(name, _NAMES, n=1))
        raise TypeError(f"unexpected keyword argument {name!r}{near}")
    return {name: _texts(name, value) for name, value in options.items()}


def _texts(name: str, value: object) -> list[str]:
    if value is None:
        return []
    if isinstance(value, bool | np.bool_):
        return ["true" if value else "false"]
    if isinstance(value, str | os.PathLike):
        return [os.fsdecode(value)]
    if isinstance(value, Integral):
        return [str(int(value))]
    if isinstance(value, Real):
        return [repr(float(value))]
    if name in ("crs", "override_crs") and hasattr(value, "to_wkt"):
        return [value.to_wkt()]
    if name == "text_scale" and isinstance(value, Mapping):
        return [f"{zoom}:{factor}" for zoom, factor in sorted(value.items())]
    # Numbers in a list are the parts of a rectangle, and otherwise a column given by mistake.
    is_list = isinstance(value, list | tuple) and all(isinstance(item, str | os.PathLike) for item in value)
    if isinstance(value, Iterable) and (is_list or name in ("extent", "size")):
        return [text for item in value for text in _texts(name, item)]
    raise TypeError(
        f"`{name}` can't be a {type(value).__name__}; "
        "to give each row a value of its own, add those as a column and pass its name"
    )
