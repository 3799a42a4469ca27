"""A frame of any kind with a result's columns, as a new frame of the same kind."""

import sys
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cells import Column, is_from
from ._frames import Frame, as_arrow

Positions = NDArray[np.int64]


def with_rows(frame: Frame, rows: Positions) -> Frame:
    """The rows of `frame` at these positions, which may repeat."""
    if is_from("pandas", frame, "DataFrame", "Series", "Index"):
        return frame.take(rows)
    if is_from("polars", frame, "DataFrame", "Series") or isinstance(frame, np.ndarray):
        return frame[rows]
    if isinstance(frame, Mapping):
        return {name: with_rows(column, rows) if _has_rows(column) else column for name, column in frame.items()}
    if hasattr(frame, "__getitem__"):
        return frame.take(rows) if hasattr(frame, "take") else [frame[row] for row in rows.tolist()]
    return as_arrow(frame).take(rows)


def _has_rows(column: Column) -> bool:
    return column is not None and not np.isscalar(column) and getattr(column, "ndim", 1) > 0


def with_columns(frame: Frame, columns: Mapping[str, NDArray[Any]], dropped: Collection[str]) -> Frame:
    """`frame` with `columns`, matched to its rows by position, and without any that `dropped` names."""

    def kept(named: Mapping[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in named.items() if name not in dropped}

    if is_from("pandas", frame, "DataFrame"):
        return frame.drop(columns=[name for name in frame.columns if name in dropped]).assign(**columns)
    if is_from("polars", frame, "DataFrame"):
        series = sys.modules["polars"].Series
        return frame.drop([name for name in frame.columns if name in dropped]).with_columns(
            series(name, array.tolist(), str) if array.dtype == object else series(name, array)
            for name, array in columns.items()
        )
    if isinstance(frame, Mapping):
        return {**kept(frame), **columns}
    if isinstance(frame, np.ndarray):
        merged = {**kept({name: frame[name] for name in frame.dtype.names or ()}), **columns}
        return np.rec.fromarrays(list(merged.values()), names=list(merged))  # type: ignore[call-overload]
    if isinstance(frame, list | tuple):
        lists = {name: array.tolist() for name, array in columns.items()}
        return [{**kept(row), **{name: cells[at] for name, cells in lists.items()}} for at, row in enumerate(frame)]
    table = as_arrow(frame)
    table = table.select([at for at, name in enumerate(table.column_names) if name not in {*columns, *dropped}])
    for name, array in columns.items():
        table = table.append_column(name, sys.modules["pyarrow"].array(array))
    return table
