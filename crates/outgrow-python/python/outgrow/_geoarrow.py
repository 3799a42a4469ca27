"""The geometry that an Arrow table declares, by GeoParquet's metadata or by GeoArrow's types."""

import json
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cells import Column

_NESTINGS = {
    "point": ("Point", 0),
    "linestring": ("LineString", 1),
    "multipoint": ("MultiPoint", 1),
    "polygon": ("Polygon", 2),
    "multilinestring": ("MultiLineString", 2),
    "multipolygon": ("MultiPolygon", 3),
}
"""For each native encoding, its name in GeoJSON and the number of lists around a position."""


@dataclass(frozen=True)
class Declaration:
    """Which column holds the geometry, and how."""

    place: int
    encoding: str
    crs: str | None

    @property
    def is_native(self) -> bool:
        """Whether the cells are nested coordinates, and not WKB or WKT."""
        return self.encoding in _NESTINGS


def declaration(schema: Any) -> Declaration | None:
    """GeoParquet's primary column, or else the first column of a GeoArrow type."""
    geo = json.loads((schema.metadata or {}).get(b"geo", "{}"))
    # GeoParquet's description survives the choice of columns, so its geometry may be gone.
    if geo.get("primary_column") in schema.names:
        own = geo["columns"][geo["primary_column"]]
        place = schema.names.index(geo["primary_column"])
        return Declaration(place, own.get("encoding", "WKB").lower(), _spelled(own.get("crs", "OGC:CRS84")))
    for place, field in enumerate(schema):
        name, details = _extension(field)
        family, _, encoding = name.partition(".")
        if family == "geoarrow" and encoding in ("wkb", "wkt", *_NESTINGS):
            return Declaration(place, encoding, _spelled(json.loads(details or "{}").get("crs")))
    return None


def _extension(field: Any) -> tuple[str, bytes]:
    """A type that no library has registered stays in the field's metadata."""
    if hasattr(field.type, "__arrow_ext_serialize__"):
        return field.type.extension_name, field.type.__arrow_ext_serialize__()
    metadata = field.metadata or {}
    return metadata.get(b"ARROW:extension:name", b"").decode(), metadata.get(b"ARROW:extension:metadata", b"")


def _spelled(crs: object) -> str | None:
    return crs if isinstance(crs, str | None) else json.dumps(crs)


class NativeColumn:
    """Nested coordinates, with the axes apart or interleaved. Any beyond x and y are left out."""

    def __init__(self, column: Column, encoding: str) -> None:
        self._column = column.cast(getattr(column.type, "storage_type", column.type))
        self._type, self._depth = _NESTINGS[encoding]

    def points(self) -> list[NDArray[np.float64]]:
        """The x and y of a column of points, with NaN for a missing or empty one."""
        from pyarrow import compute

        is_apart = sys.modules["pyarrow"].types.is_struct(self._column.type)
        pick = compute.struct_field if is_apart else compute.list_element
        return [np.asarray(pick(self._column, axis), float) for axis in (0, 1)]

    def to_pylist(self) -> list[dict[str, object] | None]:
        """The geometries as GeoJSON."""
        nested = (None if cell is None else _positions(cell, self._depth) for cell in self._column.to_pylist())
        return [{"type": self._type, "coordinates": cell} if cell else None for cell in nested]


def _positions(cell: Any, depth: int) -> list[Any]:
    if depth > 0:
        return [_positions(part, depth - 1) for part in cell]
    position = list(cell.values() if isinstance(cell, dict) else cell)[:2]
    return position if position[0] == position[0] else []
