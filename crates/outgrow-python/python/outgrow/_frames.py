"""The kinds of frame: taking each apart into named columns."""

import sys
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._cells import Cells, Column, at_path, flatten, is_from
from ._geoarrow import NativeColumn, declaration

Frame: TypeAlias = Any
"""A frame of pandas, GeoPandas or Polars, an Arrow table, a dict of arrays or lists, or a list of dicts."""


_NO_COLUMNS = (str, bytes, Mapping, Set)


@dataclass
class Table:
    """A frame as `src/table.rs` reads it. Nothing is converted until `cells` is called."""

    names: list[str]
    columns: list[Column]
    rows: int
    point: tuple[int, int] | None = None
    shape: int | None = None
    crs: str | None = None
    used: set[str] = field(default_factory=set)
    """The names of the columns that have been read."""

    def cells(self, column: int, path: str | None) -> Cells | None:
        """One column, or the values at a dotted path within it."""
        if column >= len(self.columns):
            return None
        self.used.add(self.names[column])
        return flatten(self.columns[column]) if path is None else at_path(self.columns[column], path)

    def add_point(self, name: str, coordinates: Iterable[NDArray[np.float64]]) -> None:
        """Add the x and y of the geometry `name`, which are several times quicker to read than its WKB."""
        self.point = (len(self.names), len(self.names) + 1)
        self.names += [f"{name}.{axis}" for axis in "xy"]
        self.columns.extend(coordinates)


def table_of(frame: Frame) -> Table:
    """The columns of a frame of any kind."""
    if is_from("pandas", frame, "DataFrame"):
        return _of_pandas(frame)
    if is_from("polars", frame, "DataFrame"):
        return Table(frame.columns, frame.get_columns(), frame.height)
    if is_from("polars", frame, "LazyFrame"):
        raise TypeError("a LazyFrame has no rows yet; pass frame.collect()")
    if isinstance(frame, Mapping):
        return _of_mapping(frame)
    if isinstance(frame, np.ndarray) and frame.dtype.names:
        return _of_mapping({name: frame[name] for name in frame.dtype.names})
    if isinstance(frame, list | tuple) and all(isinstance(row, Mapping) for row in frame):
        names = dict.fromkeys(name for row in frame for name in row)
        return _of_mapping({name: [row.get(name) for row in frame] for name in names})
    if hasattr(frame, "__arrow_c_stream__") or is_from("pyarrow", frame, "Table", "RecordBatch"):
        if not (is_from("pandas", frame, "Series") or is_from("polars", frame, "Series")):
            return _of_arrow(as_arrow(frame))
    raise TypeError(
        f"expected a data frame, an Arrow table, a dict of columns or a list of dicts, and not a {type(frame).__name__}"
    )


def as_arrow(frame: Frame) -> Frame:
    """A table or batch of pyarrow. A stream is used up by this."""
    import pyarrow

    return frame if isinstance(frame, pyarrow.Table | pyarrow.RecordBatch) else pyarrow.table(frame)


def _of_mapping(frame: Mapping[object, Column]) -> Table:
    lengths = {}
    for name, column in frame.items():
        dimensions = getattr(column, "ndim", hasattr(column, "__len__") and not isinstance(column, _NO_COLUMNS))
        if dimensions > 1:
            raise ValueError(f'the column "{name}" has {dimensions} dimensions, and a column has one')
        if dimensions == 1:
            lengths[name] = len(column)
        elif not (column is None or np.isscalar(column) or isinstance(column, np.ndarray)):
            raise TypeError(f'the column "{name}" is a {type(column).__name__}, and not an array or a list')
    first, rows = next(iter(lengths.items()), (None, int(bool(frame))))
    for name, length in lengths.items():
        if length != rows:
            raise ValueError(f'the column "{name}" has {length} rows, but "{first}" has {rows}')
    # One value stands for all rows, as in a frame's constructor.
    columns = [column if name in lengths else np.broadcast_to(column, rows) for name, column in frame.items()]
    table = Table(list(map(str, frame)), columns, rows)
    _find_geometry(table, None)
    return table


def _of_pandas(frame: Frame) -> Table:
    names, columns = [], []
    # An index takes part as it would in a file, unless it only numbers the rows.
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if values.inferred_type == "string" if name is None else name not in frame.columns:
            names.append("" if name is None else str(name))
            columns.append(values)
    for name, column in frame.items():
        names.append(str(name))
        columns.append(column)
    table = Table(names, columns, len(frame))
    active = getattr(frame, "geometry", None) if is_from("geopandas", frame, "GeoDataFrame") else None
    _find_geometry(table, getattr(active, "name", None))
    return table


def _find_geometry(table: Table, active: object) -> None:
    """Declares the active column of GeoPandas geometries, or else the first."""
    found = [place for place, column in enumerate(table.columns) if str(getattr(column, "dtype", "")) == "geometry"]
    if not found:
        return
    table.shape = next((place for place in found if table.names[place] == str(active)), found[0])
    column = table.columns[table.shape]
    geometries = column.array if hasattr(column, "array") else column
    table.crs = None if geometries.crs is None else geometries.crs.to_wkt()
    shapely, objects = sys.modules["shapely"], np.asarray(geometries)
    if (shapely.get_type_id(objects) <= shapely.GeometryType.POINT).all():
        points, rows = shapely.get_coordinates(objects, return_index=True)
        coordinates = np.full((2, table.rows), np.nan)
        coordinates[:, rows] = points.T
        table.add_point(table.names[table.shape], coordinates)


def _of_arrow(frame: Frame) -> Table:
    table = Table(list(frame.schema.names), list(frame.columns), frame.num_rows)
    if declared := declaration(frame.schema):
        table.shape, table.crs = declared.place, declared.crs
        if declared.is_native:
            table.columns[declared.place] = native = NativeColumn(frame.column(declared.place), declared.encoding)
            if declared.encoding == "point":
                table.add_point(table.names[declared.place], native.points())
    return table
