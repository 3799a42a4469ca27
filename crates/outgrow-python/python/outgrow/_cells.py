"""One column of any library, flattened for the native module.

Typed columns cross as bytes, with no Python object made for a cell. Whatever else a column is, it can be listed,
and a list is judged by the types in it. No library is imported here that the column does not come from.
"""

import json
import sys
from collections.abc import Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Column: TypeAlias = Any
"""A list, or a one-dimensional array of NumPy, pandas, Polars or Arrow."""


class Cells(NamedTuple):
    """A column as `src/cells.rs` reads it."""

    kind: str
    """A NumPy type; "utf8" for joined texts; or "str" or "bytes" for a list."""
    values: bytes | list[str] | list[bytes]
    offsets: bytes = b""
    """As int64: where joined texts start and end."""
    missing: bytes = b""
    """A truth value for each row, or nothing if none is missing."""
    numbers: bytes = b""
    """As float64: the floats among texts, which no decimal comma beside them can change. NaN for the others."""
    nested: bytes = b""
    """As int64: the rows whose text is the JSON of a dict or list."""


def is_from(library: str, value: object, *types: str) -> bool:
    """Whether `value` has one of the types of a library, without importing it."""
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, name) for name in types))


def flatten(column: Column) -> Cells:
    """The cells of a column."""
    if isinstance(column, np.ndarray):
        return _of_numpy(np.asarray(column), np.ma.getmask(column))
    if is_from("pandas", column, "Series", "Index"):
        return _of_pandas(column)
    if is_from("polars", column, "Series"):
        return _of_polars(column)
    if is_from("pyarrow", column, "Array", "ChunkedArray"):
        return _of_arrow(column)
    return _of_objects(listed(column))


def listed(column: Column) -> list[Any]:
    """The cells as Python objects."""
    for method in ("to_pylist", "to_list", "tolist"):
        if hasattr(column, method):
            return list(getattr(column, method)())
    return np.asarray(column).tolist() if hasattr(column, "__array__") else list(column)


def at_path(column: Column, path: str) -> Cells | None:
    """The values at a dotted path within each cell, or `None` if no row has one."""
    values = [_descend(cell, path) for cell in listed(column)]
    return None if all(value is None for value in values) else _of_objects(values)


def _descend(value: object, path: str) -> object:
    if isinstance(value, str) and value.startswith(("{", "[")):
        try:
            value = json.loads(value)
        except ValueError:
            return None
    if isinstance(value, list | tuple | np.ndarray):
        # Arrow lists the entries of a map as pairs.
        is_map = all(isinstance(item, tuple) and len(item) == 2 for item in value)
        value = dict(value) if is_map else {str(place): item for place, item in enumerate(value)}
    if not isinstance(value, Mapping):
        return None
    key, _, rest = path.partition(".")
    return value.get(path) if path in value or not rest else _descend(value.get(key), rest)


def _mask(missing: NDArray[np.bool_] | np.bool_) -> bytes:
    return missing.tobytes() if missing.any() else b""


def _of_numpy(array: NDArray[Any], missing: NDArray[np.bool_] | np.bool_ = np.False_) -> Cells:
    floats = "float32" if array.itemsize <= 4 else "float64"
    kind = {"b": "bool", "i": "int64", "u": "uint64", "f": floats}.get(array.dtype.kind)
    if kind is not None:
        return Cells(kind, array.astype(kind, copy=False).tobytes(), missing=_mask(missing))
    if array.dtype == "M8[h]":
        array = array.astype("M8[m]")  # An hour alone does not read as a time.
    if array.dtype.kind in "mM":
        array, missing = array.astype(str), np.isnat(array) | missing
    return _of_objects((np.where(missing, None, array) if missing.any() else array).tolist())  # type: ignore[call-overload]


def _of_pandas(column: Column) -> Cells:
    if isinstance(column.dtype, np.dtype):
        return _of_numpy(column.to_numpy())
    if isinstance(column.array, sys.modules["pandas"].arrays.ArrowExtensionArray):
        return _of_arrow(column.array.__arrow_array__())
    if column.dtype.name == "geometry":
        return _of_objects(sys.modules["shapely"].to_wkb(column.to_numpy()).tolist())
    if column.dtype.kind in "biuf" and hasattr(column.dtype, "numpy_dtype"):
        plain = column.dtype.numpy_dtype
        return _of_numpy(column.to_numpy(plain, na_value=plain.type(0)), np.asarray(column.isna()))
    return _of_objects(column.tolist())


def _of_polars(column: Column) -> Cells:
    polars = sys.modules["polars"]
    if column.dtype in (polars.String, polars.Categorical, polars.Enum) or _has_nanoseconds(column.dtype, "time_unit"):
        texts = column.cast(polars.String).fill_null("")
        ends = np.cumsum(texts.str.len_bytes().to_numpy(), dtype=np.int64)
        return Cells("utf8", texts.str.join("").cast(polars.Binary).item(), bytes(8) + ends.tobytes())
    if column.dtype.is_float() or column.dtype in (polars.Int32, polars.UInt32, polars.Int64, polars.UInt64):
        return _of_numpy(column.fill_null(0).to_numpy(), column.is_null().to_numpy())
    return _of_objects(column.to_list())


def _of_arrow(column: Column) -> Cells:
    arrow = sys.modules["pyarrow"]
    if arrow.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if str(column.type) in ("string", "large_string") or _has_nanoseconds(column.type, "unit"):
        texts = column.cast(arrow.large_string()).fill_null("")
        texts = texts.combine_chunks() if isinstance(texts, arrow.ChunkedArray) else texts
        if len(texts) == 0:
            return Cells("str", [])
        _, offsets, joined = texts.buffers()
        bounds = np.frombuffer(offsets, np.int64, len(texts) + 1, 8 * texts.offset)
        values = b"" if joined is None else joined[bounds[0] : bounds[-1]].to_pybytes()
        return Cells("utf8", values, (bounds - bounds[0]).tobytes())
    if arrow.types.is_integer(column.type) or str(column.type) in ("float", "double"):
        return _of_numpy(np.asarray(column.fill_null(0)), np.asarray(column.is_null()))
    return _of_objects(column.to_pylist())


def _has_nanoseconds(kind: object, unit: str) -> bool:
    """Whether a type holds instants that Python's `datetime` would round."""
    return getattr(kind, unit, None) == "ns" and "duration" not in str(kind).lower()


def _of_objects(cells: list[Any]) -> Cells:
    types = set(map(type, cells))
    if types <= {str}:
        return Cells("str", cells)
    if types == {float}:
        return _of_numpy(np.array(cells))
    missing = np.fromiter(map(_is_missing, cells), bool, len(cells))
    present = [cell for cell, is_missing in zip(cells, missing.tolist(), strict=True) if not is_missing]
    types = set(map(type, present))
    for accepted, kind in (((bool, np.bool_), bool), (Integral, np.int64), ((Real, Decimal), float)):
        if all(issubclass(own, accepted) for own in types):
            numbers = np.zeros(len(cells), kind)
            try:
                numbers[~missing] = present
            except OverflowError:
                break  # As texts, integers of any length keep their order.
            return _of_numpy(numbers, missing)
    cells = ["" if is_missing else cell for cell, is_missing in zip(cells, missing.tolist(), strict=True)]
    if any(issubclass(own, bytes) or hasattr(own, "wkb") for own in types):
        return Cells("bytes", list(map(_bytes, cells)))
    if types == {str}:
        return Cells("str", cells)
    nested = np.flatnonzero([isinstance(cell, _NESTED) for cell in cells]).astype(np.int64)
    numbers = np.array([cell if isinstance(cell, float) else np.nan for cell in cells])
    return Cells("str", list(map(_text, cells)), numbers=numbers.tobytes(), nested=nested.tobytes())


_NESTED = (dict, list, tuple, np.ndarray)


def _is_missing(cell: object) -> bool:
    if isinstance(cell, float | np.floating):
        return bool(cell != cell)
    return cell is None or type(cell).__name__ in ("NAType", "NaTType", "MaskedConstant")


def _bytes(cell: object) -> bytes:
    return cell if isinstance(cell, bytes) else getattr(cell, "wkb", None) or _text(cell).encode(errors="replace")


def _text(cell: object) -> str:
    if isinstance(cell, _NESTED):
        return json.dumps(cell, ensure_ascii=False, separators=(",", ":"), default=_plain, skipkeys=True)
    return str(cell).lower() if isinstance(cell, bool | np.bool_) else str(cell)


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)
