"""Exact minzooms for labels, from data frames, and plots whose labels never collide.

>>> import outgrow
>>> towns = {"name": ["Versailles", "Paris"], "lon": [2.13, 2.35], "lat": [48.80, 48.86], "population": [85e3, 2.1e6]}
>>> outgrow.minzooms(towns, priority="population").hidden_by
array([ 1, -1])
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._native import VERSION

__version__ = VERSION

__all__ = [
    "Elimination",
    "LabelOptions",
    "LayerReport",
    "Minzooms",
    "OutgrowWarning",
    "RestyleOptions",
    "Restyled",
    "ShapeOptions",
    "TileOptions",
    "Verdict",
    "View",
    "annotate",
    "minzooms",
    "restyle",
    "solve",
    "verify",
    "view",
    "write_tiles",
]

if TYPE_CHECKING:
    from ._annotate import annotate
    from ._jobs import OutgrowWarning, minzooms, solve, verify
    from ._labels import Labels as Labels
    from ._maps import View, view, write_tiles
    from ._options import LabelOptions, RestyleOptions, ShapeOptions, TileOptions
    from ._restyle import LayerReport, Restyled, restyle
    from ._results import Elimination, Minzooms, Verdict
else:
    # Modules load when they are first used, so that the command does not wait for NumPy.
    _HOMES = {
        "_annotate": ["annotate"],
        "_jobs": ["OutgrowWarning", "minzooms", "solve", "verify"],
        "_labels": ["Labels"],
        "_maps": ["View", "view", "write_tiles"],
        "_options": ["LabelOptions", "RestyleOptions", "ShapeOptions", "TileOptions"],
        "_restyle": ["LayerReport", "Restyled", "restyle"],
        "_results": ["Elimination", "Minzooms", "Verdict"],
    }

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f".{module}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module 'outgrow' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
