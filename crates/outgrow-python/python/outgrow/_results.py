"""What the jobs return."""

from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._extend import with_columns, with_rows
from ._frames import as_arrow, table_of

_Frame = TypeVar("_Frame")

Results = list[tuple[str, str, bytearray | list[str]]]
"""Each column's name, NumPy type and values."""


def arrays(results: Results) -> dict[str, Any]:
    """The columns that the native module returned, by name."""
    return {
        name: np.array(values, kind) if isinstance(values, list) else np.frombuffer(values, kind)
        for name, kind, values in results
    }


def _earlier(names: list[str]) -> set[str]:
    """The columns that an earlier run wrote. One of a result's name that stands before `minzoom` is the user's."""
    after = names[names.index("minzoom") :] if "minzoom" in names else []
    return {*after} & {*_native.results()} | {name for name in names if name.startswith("outgrow:")}


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """New columns, with a value for each row of the input and in its order."""

    notes: tuple[str, ...] = field(default=(), repr=False)
    """What the command would say: the columns that were guessed, the priority, counts and warnings."""
    _read: frozenset[str] = field(default=frozenset(), repr=False)
    """The input's columns that it was made from."""
    _rows: int | None = field(default=None, repr=False)
    """The number of the input's rows, where the arrays may have another length."""

    @property
    def columns(self) -> dict[str, NDArray[Any]]:
        """The arrays by name, in the order in which the command writes them."""
        return {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}

    def add_to(self, frame: _Frame) -> _Frame:
        """Return `frame` with the new columns, in place of all results of an earlier run. `frame` is not changed.

        Rows are matched by position, whatever the frame's index, so it must still be in the order of the input.
        With ``lines="along"`` a row is repeated for each of its labels.
        """
        # A stream can be read only once.
        source = frame if hasattr(frame, "__len__") else as_arrow(frame)
        table, columns = table_of(source), self.columns
        rows = columns.get("label_row")
        own = len(next(iter(columns.values()))) if self._rows is None else self._rows
        if table.rows != own:
            raise ValueError(f"the frame has {table.rows} rows, but the result has {own}")
        stale = _earlier(table.names) - {*columns, *self._read} if "minzoom" in columns else set()
        extended: _Frame = with_columns(source if rows is None else with_rows(source, rows), columns, stale)
        return extended


@dataclass(frozen=True, eq=False, kw_only=True)
class Minzooms(Result):
    """The result of `minzooms`. A column that the options do not ask for is `None`."""

    minzoom: NDArray[np.float64]
    """The zoom from which the label is shown: `inf` if never, and NaN for a row without a result."""
    hidden_by: NDArray[np.int64]
    """The position in the input of the row that it runs into below that zoom, from 0, or -1 for none."""
    text_minzoom: NDArray[np.float64] | None = None
    """The zoom from which its text is shown, where `icons` come first or always."""
    short_minzoom: NDArray[np.float64] | None = None
    """The zoom from which its `short_text` stands in, or NaN if that would be no earlier."""
    short_anchor: NDArray[np.object_] | None = None
    """The side that the short text took."""
    label_anchor: NDArray[np.object_] | None = None
    """The side that it took, where `anchor` gives a choice."""
    label_offset_x: NDArray[np.float64] | None = None
    """With `fan`, the pixels from the point to that anchor, to the right."""
    label_offset_y: NDArray[np.float64] | None = None
    """The same, down."""
    label_text: NDArray[np.object_] | None = None
    """The text as it was measured, with `max_width`, a pattern or several `text` columns."""
    label_row: NDArray[np.int64] | None = None
    """With ``lines="along"`` the arrays have a value for each label, and this is the position of its row."""
    label_lon: NDArray[np.float64] | None = None
    """The label's point, where polygons and lines get one."""
    label_lat: NDArray[np.float64] | None = None
    """The label's point, where polygons and lines get one."""
    label_angle: NDArray[np.float64] | None = None
    """Along a line, its direction in degrees clockwise."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Elimination(Result):
    """The result of `solve`."""

    time: NDArray[np.float64]
    """When the shape is eliminated: `inf` if it survives, and NaN for a row without a result."""
    eliminated_by: NDArray[np.int64]
    """The position of the row that eliminates it, from 0, or -1 for none."""
    rank: NDArray[np.int64]
    """Its place in the elimination order, from 1, or 0 for a row without a result."""


@dataclass(frozen=True)
class Verdict:
    """The result of `verify`. It is true if the result is right."""

    summary: str
    """What was checked and found, in one line."""
    fault_count: int
    """The number of faults."""
    faults: tuple[str, ...] = field(repr=False)
    """A sentence on each of the first 1,000 faults."""

    @property
    def ok(self) -> bool:
        """Whether the result is right."""
        return self.fault_count == 0

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.summary
