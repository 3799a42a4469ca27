"""Labels for the web: the viewer, and vector tiles with their style."""

from __future__ import annotations

import html
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from . import _native
from ._frames import Frame
from ._jobs import minzooms_of, prepare
from ._options import FilePath, TileOptions, ViewOptions
from ._results import Minzooms

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, eq=False)
class View:
    """A map to explore. A notebook shows it when it is a cell's value."""

    html: str = field(repr=False)
    """The whole page, which works offline."""
    minzooms: Minzooms = field(repr=False)
    """The result that it shows."""
    title: str | None
    """The page's title, if one was given."""
    frame_height: int
    """Its height in a notebook, in pixels."""

    def save(self, path: FilePath) -> None:
        """Write the page to a file, which is replaced in one step."""
        _native.save(Path(path), self.html.encode())

    def _repr_html_(self) -> str:
        # The sandbox keeps the page and the notebook from each other.
        return (
            f'<iframe title="{html.escape(self.title or "Map")}" sandbox="allow-scripts" allowfullscreen '
            f'style="width:100%;height:{self.frame_height:d}px;border:0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def view(frame: Frame, /, *, title: str | None = None, frame_height: int = 520, **options: Unpack[ViewOptions]) -> View:
    """Make the viewer of ``outgrow view``, to show in a notebook or to save.

    Parameters
    ----------
    frame
        As for `minzooms`.
    title
        The page's title.
    frame_height
        Its height in a notebook, in pixels.
    **options
        Those of `minzooms`, and `attribution`.

    Raises
    ------
    ValueError
        As for `minzooms`.
    """
    job = prepare(frame, options)
    page, results = job.view(title)
    return View(page.decode(), minzooms_of(job, results), title, int(frame_height))


def write_tiles(
    frame: Frame, path: FilePath, /, *, style: FilePath | None = None, **options: Unpack[TileOptions]
) -> Minzooms:
    """Write the labels as a PMTiles archive of vector tiles, and return their minzooms.

    Parameters
    ----------
    frame
        As for `minzooms`.
    path
        The archive. Like the style, it is replaced in one step, and stays as it was after an error.
    style
        Where to write a MapLibre style that draws the labels as they were measured. Its glyphs and sprite go beside it.
    **options
        Those of `minzooms` and a few more, as `TileOptions` describes them. The tiles hold no column of the frame
        unless `properties` names it.

    Raises
    ------
    ValueError
        As for `minzooms`, or the options ask for what tiles or a style can't draw.
    OSError
        A file can't be written.
    """
    if style is not None and Path(style).resolve() == Path(path).resolve():
        raise ValueError(f"the archive and its style can't both be written to {path}")
    job = prepare(frame, options)
    results = job.write_tiles(Path(path), None if style is None else Path(style))
    return minzooms_of(job, results)
