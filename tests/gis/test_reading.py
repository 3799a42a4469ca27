"""Files from other programs give the minzooms that the same rows give as CSV."""

import json
import os
import zipfile
from datetime import datetime
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from programs import AS_POINTS, PLACES, REPOSITORY, Scratch, labels, rows, run

UNSORTED = "-lco SPATIAL_INDEX=NO"


class SameMinzooms(Scratch):
    def minzooms(self, path, *flags):
        labels(path, *flags, "-o", "out.csv")
        return [row["minzoom"] for row in rows("out.csv")]

    def check(self, path, *flags):
        if not hasattr(self, "expected"):
            self.expected = self.minzooms(PLACES, "--priority", "population")
            self.assertGreater(len(set(self.expected)), 100)
        with self.subTest(path):
            self.assertTrue(self.minzooms(path, "--priority", "population", *flags) == self.expected)

    def test_gdal(self):
        for path, options in {
            "wkb.parquet": "",
            "native.parquet": "-lco GEOMETRY_ENCODING=GEOARROW -lco COMPRESSION=ZSTD -lco ROW_GROUP_SIZE=300",
            "typed.parquet": "-lco USE_PARQUET_GEO_TYPES=ONLY",
            "plain.fgb": UNSORTED,
            "high.fgb": f"{UNSORTED} -dim XYZ",
            "multi.gpkg": "-nlt PROMOTE_TO_MULTI",
            "a.gpkg": "",
            "a.shp": "-lco ENCODING=UTF-8",
            "measured.shp": "-lco ENCODING=UTF-8 -dim XYZM",
            "a.shp.zip": "-lco ENCODING=UTF-8",
        }.items():
            run("ogr2ogr", path, PLACES, *AS_POINTS, "-a_srs", "EPSG:4326", *options.split())
            self.check(path)
        run("ogr2ogr", "a.xlsx", PLACES, "-oo", "AUTODETECT_TYPE=YES")
        self.check("a.xlsx")

    def test_encodings_of_shapefiles(self):
        Path("in.csv").write_text("name,longitude,latitude\nTromsø,19,69.6\nÎle,2,48\n", encoding="utf-8")
        for encoding in ["LDID/87", "CP1252", "CP850", "UTF-8"]:
            with self.subTest(encoding):
                run("ogr2ogr", "a.shp", "in.csv", *AS_POINTS, "-lco", f"ENCODING={encoding}")
                labels("a.shp", "-o", "out.csv")
                self.assertEqual([row["name"] for row in rows("out.csv")], ["Tromsø", "Île"])

    def test_layers(self):
        for path, options in {"a.gpkg": AS_POINTS, "a.xlsx": []}.items():
            run("ogr2ogr", path, PLACES, *options, "-nln", "few", "-limit", "3")
            run("ogr2ogr", "-update", path, PLACES, *options, "-nln", "all")
            self.check(path, "--layer", "all")
            self.assertRaisesRegex(AssertionError, '(?s)"few".*--layer', labels, path)

    def test_pyarrow(self):
        table = pyarrow.csv.read_csv(PLACES)
        delta = {"name": "DELTA_BYTE_ARRAY", "population": "DELTA_BINARY_PACKED", "latitude": "BYTE_STREAM_SPLIT"}
        for name, options in {
            "snappy": {},
            "zstd": {"compression": "zstd", "data_page_version": "2.0", "row_group_size": 333},
            "gzip": {"compression": "gzip", "data_page_size": 512, "write_batch_size": 50},
            "brotli": {"compression": "brotli", "store_schema": False},
            "lz4": {"compression": "lz4", "use_dictionary": False, "column_encoding": delta},
        }.items():
            pq.write_table(table, f"{name}.parquet", **options)
            self.check(f"{name}.parquet")

    def test_duckdb_with_nested_names(self):
        names = "{'primary': name, 'common': MAP {'en': name}} AS names"
        query = f"SELECT {names}, longitude::DECIMAL(9, 5) AS lon, latitude::DECIMAL(20, 7) AS lat, population"
        run("duckdb", "-c", f"COPY ({query} FROM '{PLACES}') TO 'a.parquet' (COMPRESSION zstd)")
        self.check("a.parquet", "--text", "names.primary")
        self.check("a.parquet", "--text", "names.common.en")

    def test_duckdb_with_geometry(self):
        point = "format('POINT({} {})', longitude, latitude)::GEOMETRY AS geom"
        run("duckdb", "-c", f"COPY (SELECT name, population, {point} FROM '{PLACES}') TO 'a.parquet'")
        self.check("a.parquet")

    def test_zip(self):
        with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("readme.txt", "Places")
            archive.write(PLACES, "data/places.txt")
        self.check("a.zip")


class Refused(Scratch):
    def test_the_command_in_the_message_converts_the_file(self):
        Path("in.csv").write_text('name,WKT\nA,"CIRCULARSTRING (8 50,9 51,10 50)"\n')
        run("ogr2ogr", "a.gpkg", "in.csv", "-a_srs", "EPSG:4326")
        for path in ["a.gpx", "a.kml"]:
            run("ogr2ogr", path, PLACES, *AS_POINTS, "-select", "name", "-limit", "1", "-a_srs", "EPSG:4326")
        for path in ["a.gpkg", "a.gpx", "a.kml"]:
            with self.subTest(path), self.assertRaises(AssertionError) as refusal:
                labels(path)
            command = str(refusal.exception).partition("with: ")[2].replace("FILE", path).split()
            run(*command)
            [converted] = (word for word in command if word.startswith("out."))
            labels(converted, "-o", "out.csv")
            self.assertEqual(len(rows("out.csv")), 1)
            Path(converted).unlink()


class SameValues(Scratch):
    def test_timestamps_are_priorities(self):
        times = pa.array([datetime(1969, 7, 20), datetime(9999, 12, 31)], pa.timestamp("us"))
        table = pa.table({"name": ["Old", "New"], "lon": [8, 8.01], "lat": [0, 0], "at": times})
        for is_old in [False, True]:
            pq.write_table(table, "a.parquet", use_deprecated_int96_timestamps=is_old)
            labels("a.parquet", "--priority", "at", "-o", "out.csv")
            found = [(row["at"], row["hidden_by"]) for row in rows("out.csv")]
            self.assertEqual(found, [("1969-07-20T00:00:00", "2"), ("9999-12-31T00:00:00", "")])

    def test_shapes_in_every_format(self):
        source = REPOSITORY / "tests/gis/shapes.geojson"
        labels(source, "--geometry", "all", "-o", "expected.geojson")
        expected = json.loads(Path("expected.geojson").read_text())["features"]
        for path, options in {
            "a.parquet": "-lco POLYGON_ORIENTATION=UNMODIFIED",
            "a.fgb": UNSORTED,
            "a.gpkg": "",
        }.items():
            with self.subTest(path):
                run("ogr2ogr", path, source, *options.split())
                labels(path, "--geometry", "all", "-o", "out.geojson")
                found = json.loads(Path("out.geojson").read_text())["features"]
                self.assertEqual([f["geometry"] for f in found], [f["geometry"] for f in expected])
                self.assertEqual(*([f["properties"]["minzoom"] for f in all] for all in (found, expected)))

    def test_lists_in_a_row_group_of_several_blocks(self):
        count = 150_000
        tags = [None if i % 7 == 0 else [{"k": [i] * (i % 3)}] * (i % 4) for i in range(count)]
        table = pa.table({"x": range(count), "y": [0] * count, "r": [1] * count, "tags": tags})
        pq.write_table(table, "a.parquet")
        run(os.environ["OUTGROW"], "labels", "a.parquet", "--projection", "plane", "--radius", "r", "-o", "out.csv")
        self.assertTrue([json.loads(row["tags"] or "null") for row in rows("out.csv")] == tags)
