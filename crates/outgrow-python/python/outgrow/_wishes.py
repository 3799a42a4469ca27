"""The arguments of `annotate` as columns and options of the library, which reads patterns and look-ups.

Matplotlib must measure the texts before they are placed. So a first job, on points that are far apart, tells each
row's text and sizes, and refuses bad arguments.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cells import Column, listed
from ._frames import Frame, table_of
from ._jobs import prepare
from ._results import arrays

Floats = NDArray[np.float64]

_PLANE = {"projection": "plane", "extent": (0, 0, 512, 512), "size": (512, 512)}
"""One unit is one point at zoom 0."""

_FAR = 1000.0


class Wishes:
    """Options, with the columns that they name."""

    def __init__(self, data: Frame | None) -> None:
        table = table_of({} if data is None else data)
        self._has_data = data is not None
        self._columns: dict[str, Column] = dict(zip(table.names, table.columns, strict=True))
        self._used: set[str] = set()
        self.options: dict[str, object] = {}

    def is_read(self, value: object) -> bool:
        """Whether a value names a column of the data, or is a look-up in one."""
        return self._has_data and isinstance(value, str) and (value in self._columns or "=" in value)

    def column(self, value: Any) -> Any:
        """The column of the data that a value names, or else the value."""
        return self._columns.get(value, value) if self._has_data and isinstance(value, str) else value

    def set(self, option: str, value: Any, *, may_be_constant: bool = True) -> None:
        """Give an option a constant, a value for each row, or a string that refers to the data."""
        is_plain = np.isscalar(value) and (may_be_constant or (self._has_data and isinstance(value, str)))
        self.options[option] = value if value is None or is_plain else self.add(option, value)

    def add(self, name: str, column: Column) -> str:
        """Add a column, and return its name, which differs from those of the data."""
        name = self._unused(name)
        self._columns[name] = column
        return name

    def _unused(self, name: str) -> str:
        taken = {own.strip().casefold() for own in self._columns}
        while name in taken:
            name += "_"
        return name

    def rows(self) -> int:
        """The length of the columns, which must agree."""
        return table_of(self._columns).rows

    def describe(self, **options: object) -> dict[str, Any]:
        """What `src/plot.rs` tells of each row's label where none is in another's way."""
        return self.place({"lon": _FAR * np.arange(self.rows()), "lat": 0.0}, None, **options)

    def place(self, columns: Mapping[str, Column], short_boxes: Floats | None, /, **more: object) -> dict[str, Any]:
        """The same, with these further options, of which `columns` have a value for each row."""
        names = {option: self._unused(option) for option in columns}
        frame = self._columns | {names[option]: column for option, column in columns.items()}
        try:
            job = prepare(frame, {**self.options, **_PLANE, **names, **more})
            placed = arrays(job.place(b"" if short_boxes is None else short_boxes.tobytes()))
        except ValueError as error:
            # The hints name keywords that `annotate` does not have.
            raise ValueError(str(error).partition("\nhint: ")[0]) from None
        self._used |= job.table.used
        return placed

    def detach(self) -> None:
        """Keep only copies of the columns that jobs have read, since the plot outlives the call."""
        used = {name: column for name, column in self._columns.items() if name in self._used}
        self._columns = {
            name: column.copy() if hasattr(column, "copy") else column if np.isscalar(column) else listed(column)
            for name, column in used.items()
        }
