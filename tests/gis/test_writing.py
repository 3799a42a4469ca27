"""GDAL, pyarrow and DuckDB open what the command writes."""

import json
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from fixtures import typed_table
from programs import AS_POINTS, PLACES, REPOSITORY, Scratch, features, labels, layer, rows, run


class Opened(Scratch):
    def expected(self):
        labels(PLACES, "--priority", "population", "-o", "out.csv")
        return rows("out.csv")

    def test_gdal_reads_places_in_their_order(self):
        expected = [[row["name"], [float(row["longitude"]), float(row["latitude"])]] for row in self.expected()]
        for path in ["out.parquet", "out.fgb"]:
            with self.subTest(path):
                labels(PLACES, "--priority", "population", "-o", path)
                found = [[f["properties"]["name"], f["geometry"]["coordinates"]] for f in features(path)]
                self.assertTrue(found == expected)
                self.assertEqual(layer(path)["geometryFields"][0]["type"], "Point")

    def test_pyarrow_and_duckdb_read_the_minzooms(self):
        expected = [float(row["minzoom"]) for row in self.expected()]
        run("ogr2ogr", "in.parquet", PLACES, *AS_POINTS, "-a_srs", "EPSG:4326", "-lco", "ROW_GROUP_SIZE=400")
        for source in [PLACES, "in.parquet"]:
            labels(source, "--priority", "population", "-o", "out.parquet")
            self.assertTrue(pq.read_table("out.parquet")["minzoom"].to_pylist() == expected)
            printed = run("duckdb", "-csv", "-noheader", "-c", "SELECT minzoom FROM 'out.parquet'")
            self.assertTrue([float(line) for line in printed.split()] == expected)

    def test_parquet_keeps_types_and_metadata(self):
        pq.write_table(typed_table(), "in.parquet")
        labels("in.parquet", "--text", "names.primary", "-o", "once.parquet")
        labels("once.parquet", "--text", "names.primary", "--replace", "-o", "twice.parquet")
        before, once, twice = (pq.read_table(f"{name}.parquet") for name in ["in", "once", "twice"])
        self.assertTrue(once.select(before.column_names).equals(before, check_metadata=True))
        self.assertEqual(once["minzoom"].type, pa.float64())
        self.assertTrue(twice.equals(once, check_metadata=True))

    def test_pandas_is_told_only_of_the_columns_that_stay(self):
        labels(REPOSITORY / "tests/inputs/pandas.parquet", "--priority", "pop", "--replace", "-o", "out.parquet")
        listed = pq.read_schema("out.parquet").pandas_metadata["columns"]
        self.assertEqual([column["name"] for column in listed], ["name", "lon", "lat", "pop"])

    def test_parquet_keeps_its_page_index(self):
        pq.write_table(typed_table(), "in.parquet", write_page_index=True)
        labels("in.parquet", "-o", "in.parquet")
        chunk = pq.read_metadata("in.parquet").row_group(0).column(0)
        self.assertTrue(chunk.has_column_index and chunk.has_offset_index)

    def test_gdal_reads_a_row_without_a_position(self):
        Path("in.csv").write_text("name,lon,lat\nA,,\nB,8,50\n")
        for path in ["out.parquet", "out.fgb"]:
            labels("in.csv", "-o", path)
            self.assertEqual([f["geometry"] is None for f in features(path)], [True, False])

    def test_shapes_survive(self):
        source = REPOSITORY / "tests/gis/shapes.geojson"
        expected = [f["geometry"] for f in json.loads(Path(source).read_text())["features"]]
        for path in ["out.parquet", "out.fgb"]:
            labels(source, "--geometry", "all", "-o", path)
            self.assertEqual([f["geometry"] for f in features(path)], expected)

    def test_a_national_grid_is_kept_but_for_new_geojson(self):
        run("ogr2ogr", "in.shp", REPOSITORY / "tests/inputs/crs-27700.geojson")
        for source in ["in.shp", REPOSITORY / "tests/inputs/crs-27700.geojson"]:
            for path in ["out.parquet", "out.fgb", "out.geojson"]:
                with self.subTest(f"{source} to {path}"):
                    labels(source, "-o", path)
                    is_in_metres = features(path)[0]["geometry"]["coordinates"] == [530000, 180000]
                    self.assertEqual(is_in_metres, (source, path) != ("in.shp", "out.geojson"))
                    lon, lat = features(path, "-t_srs", "OGC:CRS84")[0]["geometry"]["coordinates"]
                    self.assertEqual((round(lon, 4), round(lat, 4)), (-0.1284, 51.504))

    def test_gdal_finds_each_label_in_the_tiles_of_its_zooms(self):
        expected = self.expected()
        labels(PLACES, "--priority", "population", "--max-zoom", "6", "--properties", "name", "-o", "out.pmtiles")
        for zoom in [0, 3]:
            found = {f["properties"]["name"] for f in features("out.pmtiles", "-oo", f"ZOOM_LEVEL={zoom}")}
            self.assertEqual(found, {row["name"] for row in expected if float(row["minzoom"]) < zoom + 1})
