"""What the jobs return."""

from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._frames import table_of, with_columns

_Frame = TypeVar("_Frame")


def arrays(results: list[tuple[str, str, bytearray | list[str]]]) -> dict[str, Any]:
    """The columns that the native module returned, by name."""
    return {
        name: np.array(values, kind) if isinstance(values, list) else np.frombuffer(values, kind)
        for name, kind, values in results
    }


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """New columns, with a value for each row of the input and in its order."""

    notes: tuple[str, ...] = field(default=(), repr=False)
    """What the command would say: the columns that were guessed, the priority, counts and warnings."""

    @property
    def columns(self) -> dict[str, NDArray[Any]]:
        """The arrays by name, in the order in which the command writes them."""
        return {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}

    def add_to(self, frame: _Frame) -> _Frame:
        """Return `frame` with the new columns, which replace any of the same name. `frame` is not changed.

        Rows are matched by position, whatever the frame's index, so it must still be in the order of the input.
        """
        # A stream can be read only once.
        if hasattr(frame, "__len__"):
            rows, own = table_of(frame).rows, len(next(iter(self.columns.values())))
            if rows != own:
                raise ValueError(f"the frame has {rows} rows, but the result has {own}")
        extended: _Frame = with_columns(frame, self.columns)
        return extended


@dataclass(frozen=True, eq=False, kw_only=True)
class Minzooms(Result):
    """The result of `minzooms`. A column that the options do not ask for is `None`."""

    minzoom: NDArray[np.float64]
    """The zoom from which the label is shown: `inf` if never, and NaN for a row without a result."""
    hidden_by: NDArray[np.int64]
    """The position of the row that it runs into below that zoom, from 0, or -1 for none."""
    label_anchor: NDArray[np.object_] | None = None
    """The side that it took, where `anchor` gives a choice."""
    label_text: NDArray[np.object_] | None = None
    """The text as it was measured, with `max_width` or several `text` columns."""
    label_lon: NDArray[np.float64] | None = None
    """The label's point, where polygons and lines get one."""
    label_lat: NDArray[np.float64] | None = None
    """The label's point, where polygons and lines get one."""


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
