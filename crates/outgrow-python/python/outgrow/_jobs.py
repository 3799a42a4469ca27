"""The three jobs of the command, on frames."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from numbers import Integral
from typing import TYPE_CHECKING

from . import _native
from ._frames import Frame, table_of
from ._options import LabelOptions, ShapeOptions, VerifyOptions, spell
from ._results import Elimination, Minzooms, Result, Results, Verdict, arrays

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MOST_THREADS = 1024


class OutgrowWarning(UserWarning):
    """The result may not be what was meant: rows were left out, or an option has no effect."""


def minzooms(frame: Frame, /, **options: Unpack[LabelOptions]) -> Minzooms:
    """Find the zoom from which each row's label is shown. From there on it overlaps no other that is shown.

    Parameters
    ----------
    frame
        A frame of pandas, GeoPandas or Polars, an Arrow table, a dict of arrays or lists, or a list of dicts.
        Columns that no option names are guessed from their names.
    **options
        The flags of ``outgrow labels``, as `LabelOptions` describes them. `None` leaves one unset.

    Raises
    ------
    ValueError
        An option or a row is bad, or a column is missing. Rows are counted from 0.

    Examples
    --------
    >>> towns = {"name": ["Versailles", "Paris"], "lon": [2.13, 2.35], "lat": [48.80, 48.86], "size": [85, 2100]}
    >>> minzooms(towns, priority="size").minzoom.round(1)
    array([7.1, 0. ])
    """
    job = prepare(frame, options)
    return minzooms_of(job, job.minzooms())


def solve(frame: Frame, /, **options: Unpack[ShapeOptions]) -> Elimination:
    """Find when each growing shape is eliminated, and by which other.

    Parameters
    ----------
    frame
        As for `minzooms`. Balls and cubes have the columns ``x``, then ``y``, ``z`` and ``w`` as far as present,
        and ``rate``.
    **options
        The flags of ``outgrow solve``, as `ShapeOptions` describes them.

    Raises
    ------
    ValueError
        An option or a row is bad, a column is missing, or the solver can't take the shape.

    Examples
    --------
    >>> solve({"x": [0, 2, 5], "y": 0, "rate": 1}).time
    array([inf, 1. , 2.5])
    """
    job = prepare(frame, options)
    return Elimination(**arrays(job.solve()), notes=tell(job))


def verify(frame: Frame, result: Result | None = None, /, **options: Unpack[VerifyOptions]) -> Verdict:
    """Check a result of `minzooms`, `solve` or the command, with code that shares no search with the solvers.

    Parameters
    ----------
    frame
        The input. Without `result`, it has the result's columns too.
    result
        What `minzooms` or `solve` returned.
    **options
        Those that made the result.

    Raises
    ------
    ValueError
        An option is bad, or a column is missing. A wrong result is no error.

    Examples
    --------
    >>> disks = {"x": [0, 2, 5], "y": 0, "rate": 1}
    >>> verify(disks, solve(disks)).ok
    True
    """
    job = prepare(frame if result is None else result.add_to(frame), options)
    summary, count, faults = job.verify(by_position=True)
    if count and result is None:
        # The command's files name rows by id, or count them from 1.
        summary, count, faults = min((summary, count, faults), job.verify(by_position=False), key=lambda own: own[1])
    return Verdict(summary, count, tuple(faults))


def prepare(frame: Frame, options: Mapping[str, object]) -> _native.Job:
    """A job on `frame`."""
    return _native.Job(table_of(frame), settings(options))


def settings(options: Mapping[str, object]) -> _native.Settings:
    """The keywords as the library has understood them."""
    options = dict(options)
    threads = options.pop("threads", None)
    if not (threads is None or (isinstance(threads, Integral) and 1 <= int(threads) <= _MOST_THREADS)):
        raise ValueError(f"`threads` can't be {threads!r}: it takes a whole number from 1 to {_MOST_THREADS}")
    return _native.Settings(list(spell(options).items()), int(threads or 0))


def minzooms_of(job: _native.Job, results: Results) -> Minzooms:
    """What a public function returns for a job on labels that is done."""
    table = job.table
    return Minzooms(**arrays(results), notes=tell(job, depth=2), _read=frozenset(table.used), _rows=table.rows)


def tell(job: _native.Job, depth: int = 1) -> tuple[str, ...]:
    """Warn the caller of the public function that is `depth` calls above this, and return all notes."""
    for note, is_warning in job.notes:
        if is_warning:
            warnings.warn(note, OutgrowWarning, stacklevel=depth + 2)
    return tuple(note for note, _ in job.notes)
