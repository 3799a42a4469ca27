"""Writes the files that the Rust tests of outgrow-io read. Run it with the programs that `run` installs."""

import gzip
import os
import struct
from datetime import UTC, date, datetime, time
from decimal import Decimal
from pathlib import Path
from uuid import UUID

import pyarrow as pa
import pyarrow.parquet as pq

from programs import REPOSITORY, run


def typed_table() -> pa.Table:
    """Two rows, with most of Arrow's types, and names and geometry as Overture has them."""
    names = pa.struct({"primary": pa.string(), "common": pa.map_(pa.string(), pa.string())})
    columns = {
        "names": pa.array([{"primary": "Wien", "common": {"en": "Vienna"}}, {"primary": "Graz"}], names),
        "geometry": [struct.pack("<BIdd", 1, 1, *point) for point in [(16.5, 48.25), (15.5, 47.0)]],
        "sources": [[{"ids": [1, None]}, None, {"ids": []}], []],
        "class": pa.array(["city", None]).dictionary_encode(),
        "large": pa.array([2**64 - 1, None], pa.uint64()),
        "single": pa.array([0.1, None], pa.float32()),
        "half": pa.array([-1.5, None], pa.float32()).cast(pa.float16()),
        "price": pa.array([Decimal("-0.05"), None], pa.decimal128(30, 2)),
        "day": [date(1969, 7, 20), None],
        "hour": [time(20, 17), None],
        "moment": pa.array([datetime(2020, 2, 29, 12, tzinfo=UTC), None], pa.timestamp("ms", "Europe/Vienna")),
        "key": pa.array([UUID(int=255).bytes, None], pa.uuid()),
        "open": [True, None],
        "note": pa.array(["a,b", None], pa.large_string()),
    }
    return pa.table(columns, metadata={"licence": "CC0"})


def main() -> None:
    folder = REPOSITORY / "crates/outgrow-io/tests/binary/fixtures"
    os.chdir(folder)
    for old in folder.iterdir():
        old.unlink()
    shapes, grid = REPOSITORY / "tests/gis/shapes.geojson", REPOSITORY / "tests/inputs/crs-27700.geojson"
    polygons = ["-where", "size IN (3, 6)"]
    Path("shapes.geojson").write_bytes(shapes.read_bytes())
    pq.write_table(typed_table(), "typed.parquet", compression="zstd")
    plain = ["-lco", "WRITE_COVERING_BBOX=NO", "-lco", "POLYGON_ORIENTATION=UNMODIFIED"]
    run("ogr2ogr", "shapes.parquet", shapes, *plain, "-lco", "COMPRESSION=NONE")
    native = ["-nlt", "MULTIPOLYGON", "-lco", "GEOMETRY_ENCODING=GEOARROW", *plain]
    run("ogr2ogr", "native.parquet", shapes, *polygons, *native)
    run("ogr2ogr", "shapes.fgb", shapes, "-lco", "SPATIAL_INDEX=NO")
    run("ogr2ogr", "indexed.fgb", grid)
    run("ogr2ogr", "polygons.shp", shapes, *polygons, "-lco", "ENCODING=CP1252")
    run("ogr2ogr", "layers.gpkg", shapes, "-lco", "SPATIAL_INDEX=NO")
    run("ogr2ogr", "-update", "layers.gpkg", grid, "-nln", "grid", "-lco", "SPATIAL_INDEX=NO")
    Path("layers.gpkg.gz").write_bytes(gzip.compress(Path("layers.gpkg").read_bytes(), mtime=0))
    Path("layers.gpkg").unlink()


if __name__ == "__main__":
    main()
