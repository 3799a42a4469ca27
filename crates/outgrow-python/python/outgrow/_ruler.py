"""The sizes of texts as matplotlib draws them, in points.

Laying out one text takes it a good part of a millisecond, which is too long for 100,000. So the ruler lays out each
character once and adds those up, with a little to spare. That estimate is not trusted: a text is measured before it is
shown, and `confirm` makes room for one that turns out larger.
"""

import math
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox, IdentityTransform
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_FEW = 500
"""So many texts are measured one by one."""

_SPARE_EMS = 0.2
"""For the bearings at the ends of a line, and for kerning that widens it."""

_SPARE_SHARE = 0.08
"""For hinting, which keeps a text in another size from being a scaled copy."""


class Probe:
    """Lays out one text at a time, with the given properties, for one renderer."""

    def __init__(self, figure: Figure, renderer: RendererBase | None, properties: Mapping[str, Any]) -> None:
        self._text = Text(**{**properties, "transform": IdentityTransform(), "verticalalignment": "baseline"})
        self._text.set(figure=figure, visible=True)
        self._renderer, self._scale = renderer, 72 / figure.dpi
        self.rotation, self.is_tex = self._text.get_rotation(), self._text.get_usetex()

    def _extent(self, text: str, size: float, rotation: float) -> Bbox:
        self._text.set_text(text)
        self._text.set_fontsize(size)
        self._text.set_rotation(rotation)
        return self._text.get_window_extent(self._renderer)

    def upright(self, text: str, size: float) -> Floats:
        """The width, ascent and descent of a text, without its rotation or frame."""
        extent = self._extent(text, size, 0)
        return np.array([side * self._scale for side in (extent.width, extent.y1, -extent.y0)])

    def size(self, text: str, size: float) -> Floats:
        """The width and height of all that is drawn for a text."""
        extent, frame = self._extent(text, size, self.rotation), self._text.get_bbox_patch()
        sides = np.array(extent.size)
        if frame is not None:
            self._text.update_bbox_position_size(self._renderer or self._text._renderer)  # type: ignore[attr-defined]
            # The text is centred in its box, so a lopsided frame takes its larger side twice.
            corners = frame.get_window_extent().get_points() - extent.get_points().mean(axis=0)
            sides = np.maximum(sides, 2 * np.abs(corners).max(axis=0)) + frame.get_linewidth() / self._scale
        return np.asarray(sides * self._scale)

    def signature(self, size: float) -> tuple[float, ...]:
        """What tells renderers and resolutions apart that measure differently."""
        return (self._scale, *self.upright("The quick brown fox, 1234567890", size))


class Ruler:
    """The room that each text is given at scale 1. It is enough at a scale once `confirm` has seen the text there."""

    def __init__(
        self, probes: list[Probe], texts: list[str], font_sizes: Floats, fonts: NDArray[np.intp], is_scaled: bool
    ) -> None:
        """`fonts` has each text's place in `probes`."""
        self._texts, self._font_sizes, self._fonts, self._scale = texts, font_sizes, fonts, 1.0
        self.sizes = np.full((len(texts), 2), np.nan)
        """The true sizes at the scale that was last confirmed, as far as they are known."""
        self.rooms = np.zeros((len(texts), 2))
        rows = np.flatnonzero([text != "" for text in texts])
        if len(rows) > _FEW and not probes[0].is_tex:
            is_math = np.array([texts[row].count("$") > 1 for row in rows.tolist()])
            plain, rows = rows[~is_math], rows[is_math]
            # Hinting distorts each size in its own way, so only similar sizes share an estimate.
            classes = np.floor(2 * np.log2(font_sizes[plain])) * len(probes) + fonts[plain]
            for alike in (plain[classes == own] for own in np.unique(classes)):
                probe, own = probes[fonts[alike[0]]], [texts[row] for row in alike.tolist()]
                with warnings.catch_warnings():
                    # Glyphs that the font lacks are reported when they are drawn.
                    warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
                    self.rooms[alike] = _estimate(probe, own, font_sizes[alike])
        self.confirm(probes, rows, 1.0)
        if is_scaled:
            self.rooms += (self.rooms > 0) * (_SPARE_SHARE * self.rooms + _SPARE_EMS * font_sizes[:, None])

    def confirm(self, probes: list[Probe], rows: NDArray[np.intp], scale: float) -> bool:
        """Measure these texts at a scale. Return whether all had room enough, and give it to those that had not."""
        if scale != self._scale:
            self.sizes[:], self._scale = np.nan, scale
        for row in rows[np.isnan(self.sizes[rows, 0])].tolist():
            self.sizes[row] = probes[self._fonts[row]].size(self._texts[row], self._font_sizes[row] * scale)
        needed = self.sizes[rows] / scale
        had_room = bool((needed <= self.rooms[rows]).all())
        self.rooms[rows] = np.maximum(self.rooms[rows], needed)
        return had_room


def _estimate(probe: Probe, texts: list[str], font_sizes: Floats) -> Floats:
    """The sizes of plain texts, none of them empty, from the sizes of their characters."""
    size = float(np.sort(font_sizes)[len(font_sizes) // 2])
    # Each line ends in a line feed, so that none is empty.
    codes = np.frombuffer(("\n".join(texts) + "\n").encode("utf-32-le"), "<u4")
    alphabet = np.flatnonzero(np.bincount(codes))
    metrics = np.zeros((3, alphabet[-1] + 1))
    # Between upright strokes a character shows its advance, and in a row of eight its rounding is shared.
    strokes = probe.upright("l" * 8 + "p", size)
    for code in alphabet[alphabet != ord("\n")].tolist():
        width, ascent, descent = probe.upright(f"l{chr(code)}" * 8 + "p", size)
        metrics[:, code] = (width - strokes[0]) / 8, ascent, descent

    line_ends = np.flatnonzero(codes == ord("\n")) + 1
    line_starts = np.concatenate([[0], line_ends[:-1]])
    widths = np.add.reduceat(metrics[0, codes], line_starts) + _SPARE_EMS * size
    heights = sum(np.maximum(np.maximum.reduceat(metrics[side, codes], line_starts), strokes[side]) for side in (1, 2))
    line_counts = np.array([text.count("\n") + 1 for text in texts])
    first_lines = np.cumsum(line_counts) - line_counts
    leading = max(probe.upright("lp\nlp", size)[1:].sum() - 2 * strokes[1:].sum(), 0)
    upright = np.column_stack(
        [np.maximum.reduceat(widths, first_lines), np.add.reduceat(heights, first_lines) + leading * (line_counts - 1)]
    )

    cos, sin = (abs(function(math.radians(probe.rotation))) for function in (math.cos, math.sin))
    turn = np.array([[cos, sin], [sin, cos]])
    frame = np.maximum(probe.size("l" * 8 + "p", size) - np.array([strokes[0], strokes[1:].sum()]) @ turn, 0)
    scales = font_sizes / size * np.where(font_sizes == size, 1 + 1e-9, 1 + _SPARE_SHARE)
    return np.asarray((upright @ turn + frame) * scales[:, None])
