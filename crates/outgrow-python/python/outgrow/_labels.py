"""The artist that keeps a plot's labels in step with its view.

It looks at the view whenever it is drawn, and so needs no callback: it is right after a pan, a resize, a change of
scale or of layout, and in a file that is saved by another renderer at another resolution.
"""

from collections.abc import Mapping
from typing import Any, cast

import numpy as np
from matplotlib import cbook, colors
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PathCollection
from matplotlib.markers import MarkerStyle
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform, ScaledTranslation
from numpy.typing import NDArray

from ._placement import Floats, Placement, Placer, Viewpoint, direction
from ._ruler import Probe, Ruler

_OFF_THE_SCALE = 1000
"""Where a logarithmic scale puts what it can't show."""


class Label(Text):
    """One label. The axes list it among their texts, but `Labels` draws it, having seen whether it is still due."""

    def draw(self, renderer: RendererBase) -> None:
        """Leave the drawing to `Labels`."""


class Labels(Artist):
    """The labels of one call of `annotate`. `set_visible` and `remove` apply to them all."""

    zorder = Text.zorder

    def __init__(
        self, points: Floats, texts: list[str], placer: Placer, marker: str | None, properties: Mapping[str, Any]
    ) -> None:
        super().__init__()
        properties = {"clip_on": True, **cbook.normalize_kwargs(dict(properties), Text)}
        for name in ("transform", "zorder"):
            if name in properties:
                self.set(**{name: properties.pop(name)})
        self._font_sizes, self._colors = None, None
        if np.ndim(properties.get("fontsize", 0)):
            self._font_sizes = _one_each("fontsize", np.array(properties.pop("fontsize"), float), len(texts))
            for row in np.flatnonzero(~(np.isfinite(self._font_sizes) & (self._font_sizes > 0))):
                raise ValueError(f"row {row}: `fontsize` is {self._font_sizes[row]}, and must be above 0")
        if "color" in properties and not colors.is_color_like(properties["color"]):
            self._colors = _one_each("color", colors.to_rgba_array(properties.pop("color")), len(texts))
        # The style is that of the call, even if the figure is drawn outside its `rc_context`.
        sample = Text(**properties)
        properties = {name: value for name, value in properties.items() if not name.startswith("font")}
        self._properties = {"color": sample.get_color(), "usetex": sample.get_usetex(), **properties}
        self._properties["fontproperties"] = sample.get_fontproperties()
        self._sizes = np.full(len(texts), sample.get_fontsize()) if self._font_sizes is None else self._font_sizes
        self._points = np.where(np.array([text != "" for text in texts], bool)[:, None], points, np.nan)
        self._strings, self._placer = texts, placer
        self._marker = None if marker is None else MarkerStyle(marker)
        self._rulers: dict[tuple[float, ...], Ruler] = {}
        self._signature: tuple[float, ...] = ()
        self._placement: Placement | None = None
        self._shown: dict[int, Label] = {}
        self.set_in_layout(False)

    @property
    def rows(self) -> NDArray[np.intp]:
        """The positions of the labels in the current view, ascending."""
        self.follow_view()
        return np.array(list(self._shown), np.intp)

    @property
    def texts(self) -> list[Text]:
        """The artists of those labels, in the same order."""
        self.follow_view()
        return list(self._shown.values())

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        """Draw the labels of the current view."""
        self.follow_view(renderer)
        if self._marker is not None and self._shown:
            self._markers(self._marker).draw(renderer)
        for label in self._shown.values():
            Text.draw(label, renderer)
        self.stale = False

    def remove(self) -> None:
        """Take the labels off the plot."""
        self._show({})
        super().remove()

    def follow_view(self, renderer: RendererBase | None = None) -> None:
        """Make the artists those of the current view. Drawing does this by itself."""
        if self.axes is not None:
            self._show(self._due(cast(Axes, self.axes), renderer) if self.get_visible() else {})

    def _due(self, ax: Axes, renderer: RendererBase | None) -> dict[int, Floats]:
        """The rows to show, each with the way from its point to its centre."""
        figure = ax.figure.figure
        ax.get_xlim(), ax.get_ylim()  # Asking settles limits that are still to be autoscaled.
        points, affine = self._scaled(ax), self.get_transform().get_affine()
        matrix, axes_size = affine.get_matrix()[:2, :2] * 72 / figure.dpi, np.array(ax.bbox.size) * 72 / figure.dpi
        if np.isnan(points).all() or not (axes_size > 0).all() or np.linalg.det(matrix) == 0:
            return {}
        viewpoint = Viewpoint.of(points, matrix, axes_size)
        drawn, (lows, highs) = affine.transform(points), ax.bbox.padded(1e-6).get_points()
        is_inside = ((lows <= drawn) & (drawn <= highs)).all(axis=1)

        probe = Probe(figure, renderer, self._properties)
        ruler = self._ruler(probe)
        placement = self._placement
        if placement is None or not viewpoint.is_zoom_of(placement.viewpoint):
            placement = self._placer.place(viewpoint, ruler.rooms)
        # Each round measures a text that no round has measured, so this ends.
        while not ruler.confirm(probe, rows := np.flatnonzero(is_inside & (placement.minzoom <= viewpoint.zoom))):
            self._placement = None
            placement = self._placer.place(viewpoint, ruler.rooms)
        self._placement = placement
        directions = np.array([direction(anchor) for anchor in placement.anchors[rows]]).reshape(-1, 2)
        return dict(zip(rows.tolist(), placement.offsets[rows] + directions * ruler.sizes[rows] / 2, strict=True))

    def _scaled(self, ax: Axes) -> Floats:
        """The points after the axes' scales, with NaN for those that they can't show."""
        with np.errstate(all="ignore"):
            points = np.ma.filled(self.get_transform().transform_non_affine(self._points), np.nan)
        is_lost = ~np.isfinite(points)
        for axis, scale in enumerate((ax.get_xscale(), ax.get_yscale())):
            if scale in ("log", "logit", "functionlog"):
                is_lost[:, axis] |= np.abs(points[:, axis]) == _OFF_THE_SCALE
        return np.where((is_lost[:, 0] | is_lost[:, 1])[:, None], np.nan, points)

    def _ruler(self, probe: Probe) -> Ruler:
        signature = probe.signature(self._sizes[0])
        if signature != self._signature:
            # The one before is kept for the screen, to which the figure returns after it is saved.
            kept = {own: ruler for own, ruler in self._rulers.items() if own in (signature, self._signature)}
            if signature not in kept:
                kept[signature] = Ruler(probe, self._strings, self._sizes)
            self._rulers, self._signature, self._placement = kept, signature, None
        return self._rulers[signature]

    def _show(self, due: Mapping[int, Floats]) -> None:
        ax = cast(Axes, self.axes)
        # Whoever empties `ax.texts` removes labels behind our back.
        self._shown = {row: label for row, label in self._shown.items() if label.axes is not None}
        for row in self._shown.keys() - due.keys():
            self._shown.pop(row).remove()
        self._shown = {row: self._shown.get(row) or self._make(ax, row) for row in due}
        for row, label in self._shown.items():
            right, up = due[row] / 72
            label.set_transform(self.get_transform() + ScaledTranslation(right, up, ax.figure.dpi_scale_trans))

    def _markers(self, marker: MarkerStyle) -> PathCollection:
        rows, inks = list(self._shown), [label.get_color() for label in self._shown.values()]
        markers = PathCollection(
            [marker.get_path().transformed(marker.get_transform())],
            self._placer.icons[rows] ** 2,
            offsets=self._points[rows],
            offset_transform=self.get_transform(),
            color=inks,
            linewidths=0 if marker.is_filled() else 1,
        )
        markers.set(transform=IdentityTransform(), figure=self.figure, clip_box=self.get_clip_box())
        return markers

    def _make(self, ax: Axes, row: int) -> Label:
        x, y = self._points[row]
        label = Label(x, y, self._strings[row], **self._properties)
        label.set(fontsize=self._sizes[row], horizontalalignment="center", verticalalignment="center", in_layout=False)
        if self._colors is not None:
            label.set_color(tuple(self._colors[row]))
        ax.add_artist(label)
        # It changes only while it is drawn, which must not ask for another drawing.
        label.stale_callback = None
        return label


def _one_each(name: str, values: Floats, count: int) -> Floats:
    if len(values) != count:
        raise ValueError(f"`{name}` has {len(values)} values, but there are {count} points")
    return values
