"""The labels of a map that already has a MapLibre style."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from . import _native
from ._jobs import OutgrowWarning, settings
from ._options import FilePath, RestyleOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Request(NamedTuple):
    """The files of a call, as `src/restyle.rs` reads them."""

    old_style: str
    inputs: list[str]
    archive: Path
    style: Path
    layers: list[str]
    glyphs: FilePath | None
    sprites: list[str]
    fonts: list[str]


@dataclass(frozen=True)
class LayerReport:
    """What `restyle` did with one symbol layer."""

    id: str
    """Its id in the style."""
    labels: int
    """The number of labels that were solved for it."""
    shown: int
    """How many of those are shown at some zoom."""
    left: str | None
    """Why it was left to MapLibre, or `None` if it was solved."""
    can_hide: bool
    """Whether it was left, lies above a solved layer, and can still hide labels of that."""


@dataclass(frozen=True)
class Restyled:
    """The result of `restyle`. It prints as the command's report."""

    summary: str = field(repr=False)
    """A line for each symbol layer, and one for the archive."""
    layers: tuple[LayerReport, ...]
    """The symbol layers, from the top down."""

    def __str__(self) -> str:
        return self.summary


def restyle(
    old_style: FilePath,
    inputs: FilePath | Iterable[FilePath],
    path: FilePath,
    /,
    *,
    style: FilePath,
    layers: str | Sequence[str] | None = None,
    glyphs: FilePath | None = None,
    sprite: FilePath | Sequence[FilePath] | None = None,
    font: FilePath | Sequence[FilePath] | None = None,
    **options: Unpack[RestyleOptions],
) -> Restyled:
    """Stop the labels of a MapLibre map from blinking, as ``outgrow restyle`` does. Nothing is fetched from a network.

    Parameters
    ----------
    old_style
        The style, whose symbol layers describe the labels.
    inputs
        PMTiles or MBTiles archives, or files that the command reads, whose stems are then their ``source-layer``.
    path
        Where to write the labels, as a PMTiles archive.
    style
        Where to write the style that draws them.
    layers
        The ids of the symbol layers to solve. Default: all that can be.
    glyphs
        The folder of the style's glyphs. Default: its own relative path.
    sprite
        The JSON file of its sprite, or ``"ID=FILE"`` for each of several. Default: its own relative path.
    font
        Files of the fonts that it names, or ``"NAME=FILE"``.
    **options
        A few of `write_tiles`, as `RestyleOptions` lists them.

    Raises
    ------
    ValueError
        The style or an input is damaged or remote, or no layer can be solved. No file has changed.
    OSError
        A file can't be read or written.
    """
    for name in options.keys() - {"threads", *_native.restyle_options()}:
        raise TypeError(f"unexpected keyword argument {name!r}; the style describes the labels")
    ids = layers.split(",") if isinstance(layers, str) else list(layers or ())
    outputs = Path(path), Path(style)
    request = Request(os.fspath(old_style), _paths(inputs), *outputs, ids, glyphs, _paths(sprite), _paths(font))
    summary, reports, doubts = _native.restyle(request, settings(options))
    for doubt in doubts:
        warnings.warn(doubt, OutgrowWarning, stacklevel=2)
    return Restyled(summary, tuple(LayerReport(*report) for report in reports))


def _paths(given: FilePath | Iterable[FilePath] | None) -> list[str]:
    return [os.fsdecode(path) for path in ([given] if isinstance(given, str | os.PathLike) else given or ())]
