"""The properties of a plot's texts: those that all share, and those that have a value for each point."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib import colors
from matplotlib.text import Text
from numpy.typing import NDArray

from ._cells import listed


class Styles:
    """They are those of the call, even if the figure is drawn outside its `rc_context`."""

    OF_EACH = ("color", "fontproperties", "fontsize", "fontstretch", "fontstyle", "fontvariant", "fontweight")
    """Those that may differ from point to point. A list of families is a font's fallbacks, so that is not one."""

    def __init__(self, properties: Mapping[str, Any], count: int) -> None:
        shared = {"clip_on": True, **properties}
        varied = [name for name in self.OF_EACH if name != "color" and np.ndim(shared.get(name, 0))]
        own = {name: listed(shared.pop(name)) for name in varied}
        if "color" in shared and not colors.is_color_like(shared["color"]):
            own["color"] = list(map(tuple, colors.to_rgba_array(shared.pop("color"))))
        for name, values in own.items():
            if len(values) != count:
                raise ValueError(f"`{name}` has {len(values)} values, but there are {count} points")
        self._colors, sizes = own.pop("color", None), own.pop("fontsize", None)

        places: dict[tuple[Any, ...], int] = {}
        keys = zip(*own.values(), strict=True) if own else [()] * count
        self.fonts: NDArray[np.intp] = np.array([places.setdefault(key, len(places)) for key in keys], np.intp)
        """For each point, its place in `by_font`."""
        self.by_font = [_settled({**shared, **dict(zip(own, key, strict=False))}) for key in places or [()]]
        """All properties of a text in each font."""

        usual = np.array([font["fontproperties"].get_size_in_points() for font in self.by_font])
        self.sizes: NDArray[np.float64] = usual[self.fonts] if sizes is None else np.array(sizes, float)
        for row in np.flatnonzero(~(np.isfinite(self.sizes) & (self.sizes > 0))):
            raise ValueError(f"row {row}: `fontsize` is {self.sizes[row]}, and must be above 0")

    def color(self, row: int) -> Any:
        """The colour of a point's text and marker."""
        return self.by_font[0]["color"] if self._colors is None else self._colors[row]

    def of(self, row: int) -> dict[str, Any]:
        """The properties of a point's text, but for its size."""
        return {**self.by_font[self.fonts[row]], "color": self.color(row)}


def _settled(properties: Mapping[str, Any]) -> dict[str, Any]:
    """The properties with the defaults of this moment, and with all that describe the font as one."""
    sample = Text(**properties)
    others = {name: value for name, value in properties.items() if not name.startswith("font")}
    defaults = {"color": sample.get_color(), "usetex": sample.get_usetex()}
    return {**defaults, **others, "fontproperties": sample.get_fontproperties()}
