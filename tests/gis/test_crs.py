"""Coordinate systems against PROJ, through tiny lines in shapefiles and GeoPackages."""

import math
from collections.abc import Sequence
from pathlib import Path

from programs import REPOSITORY, Scratch, features, labels, rows, run

# EPSG code: a place in its area, and the metres by which we may differ from PROJ there.
SYSTEMS = {
    2056: (8.5, 47.4, 0.01),
    2154: (2.3, 48.9, 0.01),
    2193: (174.8, -41.3, 0.01),
    2263: (-74.0, 40.7, 0.01),
    3031: (166.7, -77.8, 0.01),
    3035: (14.4, 50.1, 0.01),
    3857: (139.7, 35.7, 0.01),
    4269: (-100.0, 40.0, 0.01),
    5070: (-105.0, 39.7, 0.01),
    23030: (-3.7, 40.4, 10),
    25832: (10.0, 53.5, 0.01),
    27700: (-0.1, 51.5, 0.01),
    28992: (4.9, 52.4, 0.01),
    31467: (8.7, 50.1, 0.01),
    32756: (151.2, -33.9, 0.01),
}


def metres(a: Sequence[float], b: Sequence[float]) -> float:
    return 111_320 * math.hypot((a[0] - b[0]) * math.cos(math.radians(b[1])), a[1] - b[1])


class AgainstProj(Scratch):
    def test_label_points_and_written_systems(self) -> None:
        for code, (lon, lat, tolerance) in SYSTEMS.items():
            Path("in.csv").write_text(f'name,WKT\nA,"LINESTRING ({lon - 1e-5} {lat},{lon + 1e-5} {lat})"\n')
            for path in [f"{code}.shp", f"{code}.gpkg"]:
                with self.subTest(path):
                    run("ogr2ogr", path, "in.csv", "-select", "name", "-s_srs", "EPSG:4326", "-t_srs", f"EPSG:{code}")
                    labels(path, "-o", "out.csv")
                    [row] = rows("out.csv")
                    found = float(row["label_lon"]), float(row["label_lat"])
                    self.assertLess(metres(found, (lon, lat)), tolerance)
            with self.subTest(f"{code}.parquet"):
                labels(f"{code}.gpkg", "-o", "out.parquet")
                [line] = features("out.parquet", "-t_srs", "OGC:CRS84")
                self.assertLess(metres(line["geometry"]["coordinates"][0], (lon - 1e-5, lat)), tolerance)

    def test_old_definitions_and_srids_land_where_gdal_puts_them(self) -> None:
        for name in ["old-web-mercator.shp", "proj4-extension.shp", "national-grid.shp", "srid-4301.csv"]:
            with self.subTest(name):
                path = str(REPOSITORY / "tests/inputs" / name)
                if "srid" in name:
                    # GDAL's CSV reader takes no SRID.
                    moved = run("gdaltransform", "-s_srs", "EPSG:4301", "-t_srs", "OGC:CRS84", stdin="139.7 35.7")
                    expected = [float(degrees) for degrees in moved.split()[:2]]
                else:
                    expected = features(path, "-t_srs", "OGC:CRS84")[0]["geometry"]["coordinates"]
                for output in ["out.geojson", "out.parquet", "out.fgb"]:
                    labels(path, "-o", output)
                    found = features(output, "-t_srs", "OGC:CRS84")[0]["geometry"]["coordinates"]
                    self.assertLess(metres(found, expected), 0.02, output)

    def test_proj_strings(self) -> None:
        for definition in [
            "+proj=lcc +lat_1=45 +lat_0=45 +lon_0=5 +k_0=1.0001 +datum=WGS84",
            "+proj=aea +lat_1=40 +lat_2=60 +lon_0=5 +datum=WGS84 +units=ft",
            "+proj=stere +lat_0=90 +lat_ts=70 +datum=WGS84",
        ]:
            with self.subTest(definition):
                x, y, _ = run("gdaltransform", "-s_srs", "OGC:CRS84", "-t_srs", definition, stdin="10 50").split()
                Path("in.csv").write_text(f"name,x,y\nA,{x},{y}\n")
                labels("in.csv", "--crs", definition, "-o", "out.geojson")
                self.assertLess(metres(features("out.geojson")[0]["geometry"]["coordinates"], (10, 50)), 0.01)
