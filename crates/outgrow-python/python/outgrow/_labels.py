"""The artist that keeps a plot's labels in step with its view.

It looks at the view whenever it is drawn, and so needs no callback: it is right after a pan, a resize, a change of
scale or of layout, and in a file that is saved by another renderer at another resolution.
"""

from collections.abc import Mapping
from typing import cast

import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PathCollection
from matplotlib.markers import MarkerStyle
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform, ScaledTranslation

from ._placement import Placement, Placer, Rows, Viewpoint
from ._ruler import Probe, Ruler
from ._styles import Styles
from ._wishes import Floats

_OFF_THE_SCALE = 1000
"""Where a logarithmic scale puts what it can't show."""


class Label(Text):
    """One label. The axes list it among their texts, but `Labels` draws it, having seen whether it is still due."""

    def draw(self, renderer: RendererBase) -> None:
        """Leave the drawing to `Labels`."""


class Labels(Artist):
    """The labels of one call of `annotate`. `set_visible` and `remove` apply to them all."""

    zorder = Text.zorder

    def __init__(self, points: Floats, texts: list[str], placer: Placer, styles: Styles, marker: str | None) -> None:
        """`texts` has each point's full text, and then perhaps each point's short one."""
        super().__init__()
        has_label = np.array([placer.has_lone_icons or text != "" for text in texts[: len(points)]], bool)
        self._points = np.where(has_label[:, None], points, np.nan)
        self._strings, self._placer, self._styles = texts, placer, styles
        self._rows_of_texts = np.resize(np.arange(len(points)), len(texts))
        self._marker = None if marker is None else MarkerStyle(marker)
        self._rulers: dict[tuple[float, ...], Ruler] = {}
        self._signature: tuple[float, ...] = ()
        self._placement: Placement | None = None
        self._scale = 1.0
        self._shown: dict[int, Label] = {}
        self._icon_rows: Rows = np.zeros(0, np.intp)
        self.set_in_layout(False)

    @property
    def rows(self) -> Rows:
        """The positions of the points that have a text in the current view, ascending."""
        self.follow_view()
        return self._rows_of_texts[list(self._shown)]

    @property
    def icon_rows(self) -> Rows:
        """The positions of the points that have an icon in the current view, ascending."""
        self.follow_view()
        return self._icon_rows

    @property
    def texts(self) -> list[Text]:
        """The artists of the texts in the current view, in the order of `rows`."""
        self.follow_view()
        return list(self._shown.values())

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        """Draw the labels of the current view."""
        self.follow_view(renderer)
        if self._marker is not None and self._placement is not None and len(self._icon_rows):
            self._markers(self._marker, self._placement).draw(renderer)
        for label in self._shown.values():
            Text.draw(label, renderer)
        self.stale = False

    def remove(self) -> None:
        """Take the labels off the plot."""
        self._show({})
        super().remove()

    def follow_view(self, renderer: RendererBase | None = None) -> None:
        """Make the artists those of the current view. Drawing does this by itself."""
        self._icon_rows = self._icon_rows[:0]
        if self.axes is not None:
            self._show(self._due(cast(Axes, self.axes), renderer) if self.get_visible() else {})

    def _due(self, ax: Axes, renderer: RendererBase | None) -> dict[int, Floats]:
        """The texts to show, each with the way from its point to its centre. It settles their scale, and the icons."""
        figure = ax.figure.figure
        ax.get_xlim(), ax.get_ylim()  # Asking settles limits that are still to be autoscaled.
        points, affine = self._scaled(ax), self.get_transform().get_affine()
        matrix, axes_size = affine.get_matrix()[:2, :2] * 72 / figure.dpi, np.array(ax.bbox.size) * 72 / figure.dpi
        if np.isnan(points).all() or not (axes_size > 0).all() or np.linalg.det(matrix) == 0:
            return {}
        viewpoint = Viewpoint.of(points, matrix, axes_size)
        drawn, (lows, highs) = affine.transform(points), ax.bbox.padded(1e-6).get_points()
        is_inside = ((lows <= drawn) & (drawn <= highs)).all(axis=1)

        probes = [Probe(figure, renderer, properties) for properties in self._styles.by_font]
        ruler, zoom, self._scale = self._ruler(probes), viewpoint.zoom, self._placer.scale(viewpoint)
        # Each round measures a text that no round has measured, so this ends.
        while True:
            if self._placement is None or not viewpoint.is_zoom_of(self._placement.viewpoint):
                self._placement = self._placer.place(viewpoint, ruler.rooms)
            placed = self._placement
            due = np.flatnonzero(is_inside[self._rows_of_texts] & (placed.starts <= zoom) & (zoom < placed.ends))
            if ruler.confirm(probes, due, self._scale):
                break
            self._placement = None
        self._icon_rows = np.flatnonzero(is_inside & (placed.icon_starts <= zoom))
        due = due[np.argsort(self._rows_of_texts[due])]
        return dict(zip(due.tolist(), placed.text_centres(due, ruler.sizes[due]), strict=True))

    def _scaled(self, ax: Axes) -> Floats:
        """The points after the axes' scales, with NaN for those that they can't show."""
        with np.errstate(all="ignore"):
            points = np.ma.filled(self.get_transform().transform_non_affine(self._points), np.nan)
        is_lost = ~np.isfinite(points)
        for axis, scale in enumerate((ax.get_xscale(), ax.get_yscale())):
            if scale in ("log", "logit", "functionlog"):
                is_lost[:, axis] |= np.abs(points[:, axis]) == _OFF_THE_SCALE
        return np.where((is_lost[:, 0] | is_lost[:, 1])[:, None], np.nan, points)

    def _ruler(self, probes: list[Probe]) -> Ruler:
        signature = probes[0].signature(self._styles.sizes[0])
        if signature != self._signature:
            # The one before is kept for the screen, to which the figure returns after it is saved.
            kept = {own: ruler for own, ruler in self._rulers.items() if own in (signature, self._signature)}
            if signature not in kept:
                sizes, fonts = self._styles.sizes[self._rows_of_texts], self._styles.fonts[self._rows_of_texts]
                kept[signature] = Ruler(probes, self._strings, sizes, fonts, self._placer.is_scaled)
            self._rulers, self._signature, self._placement = kept, signature, None
        return self._rulers[signature]

    def _show(self, due: Mapping[int, Floats]) -> None:
        ax = cast(Axes, self.axes)
        # Whoever empties `ax.texts` removes labels behind our back.
        self._shown = {text: label for text, label in self._shown.items() if label.axes is not None}
        for text in self._shown.keys() - due.keys():
            self._shown.pop(text).remove()
        self._shown = {text: self._shown.get(text) or self._make(ax, text) for text in due}
        for text, label in self._shown.items():
            right, up = due[text] / 72
            label.set_transform(self.get_transform() + ScaledTranslation(right, up, ax.figure.dpi_scale_trans))
            if self._placer.is_scaled:
                label.set_fontsize(self._styles.sizes[self._rows_of_texts[text]] * self._scale)

    def _markers(self, marker: MarkerStyle, placement: Placement) -> PathCollection:
        rows, dots = self._icon_rows, cast(Axes, self.axes).figure.figure.dpi / 72
        markers = PathCollection(
            [marker.get_path().transformed(marker.get_transform())],
            placement.icons[rows] ** 2,
            offsets=self.get_transform().transform(self._points[rows]) + dots * placement.icon_centres(rows),
            offset_transform=IdentityTransform(),
            color=[self._styles.color(row) for row in rows.tolist()],
            linewidths=0 if marker.is_filled() else 1,
        )
        markers.set(transform=IdentityTransform(), figure=self.figure, clip_box=self.get_clip_box())
        return markers

    def _make(self, ax: Axes, text: int) -> Label:
        row = self._rows_of_texts[text]
        x, y = self._points[row]
        label = Label(x, y, self._strings[text], **self._styles.of(row))
        label.set(fontsize=self._styles.sizes[row], ha="center", va="center", in_layout=False)
        ax.add_artist(label)
        # It changes only while it is drawn, which must not ask for another drawing.
        label.stale_callback = None
        return label
