"""Geometry as GeoPandas and Arrow hold it, and its coordinate system."""

import geopandas as gpd
import numpy as np
import outgrow
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest
import shapely


def test_a_declared_coordinate_system_is_followed(towns, tmp_path):
    expected = outgrow.minzooms(towns, priority="population").minzoom
    points = gpd.points_from_xy(towns.pop("lon"), towns.pop("lat"), crs=4326)
    frame = gpd.GeoDataFrame(
        {"old": points.buffer(0).to_crs(3857), **towns, "shape": points.to_crs(2154)}, geometry="shape"
    )
    frame.to_parquet(tmp_path / "towns.parquet")
    bare = pd.DataFrame({**towns, "x": frame.geometry.x, "y": frame.geometry.y})
    for own, options in [
        (frame, {}),
        (frame.drop(columns="old").to_arrow(), {}),
        (pyarrow.parquet.read_table(tmp_path / "towns.parquet"), {}),
        (bare, {"crs": frame.crs}),
    ]:
        zooms = outgrow.minzooms(own, priority="population", **options)
        np.testing.assert_allclose(zooms.minzoom, expected, atol=1e-6)


def test_polygons_get_a_point_inside_and_missing_geometries_none():
    shapes = [shapely.box(0, 0, 2, 2), shapely.MultiPoint([(5, 6)]), None, shapely.Point()]
    frame = gpd.GeoDataFrame({"name": list("abcd")}, geometry=shapes, crs=4326)
    with pytest.warns(outgrow.OutgrowWarning, match="2 rows without coordinates"):
        zooms = outgrow.minzooms(frame, geometry="all")
    np.testing.assert_allclose(zooms.label_lon, [1, 5, np.nan, np.nan], atol=0.05)
    with pytest.warns(outgrow.OutgrowWarning, match="3 features without a point"):
        assert np.isnan(outgrow.minzooms(frame).minzoom).tolist() == [True, False, True, True]
    frame = frame.set_geometry([shapely.Point(0, 0), shapely.Point(1, 1, 1), *shapes[2:]])
    with pytest.warns(outgrow.OutgrowWarning, match="2 features without a point"):
        assert np.isnan(outgrow.minzooms(frame).minzoom).tolist() == [False, False, True, True]


def test_the_active_geometry_is_found_as_old_geopandas_tells_it(monkeypatch):
    columns = {"old": gpd.points_from_xy([1], [2]), "new": gpd.points_from_xy([3], [4]), "name": ["a"]}
    frame = gpd.GeoDataFrame(columns, geometry="new")
    monkeypatch.delattr(gpd.GeoDataFrame, "active_geometry_name")
    assert outgrow.minzooms(frame, geometry="all").label_lon.tolist() == [3]


SQUARE = shapely.box(0, 0, 4e5, 2e5)
ZIGZAG = shapely.LineString([(0, 0), (1e5, 3e5), (5e5, 0)])


@pytest.mark.filterwarnings("ignore::outgrow.OutgrowWarning")
@pytest.mark.parametrize(
    "shape",
    [
        shapely.Point(1e5, 2e5),
        shapely.Point(1e5, 2e5, 7),
        shapely.MultiPoint([(1e5, 2e5)]),
        ZIGZAG,
        shapely.MultiLineString([ZIGZAG]),
        SQUARE.difference(shapely.box(1e5, 5e4, 3e5, 1e5)),
        shapely.MultiPolygon([SQUARE, shapely.box(-9e5, 0, -1e5, 8e5)]),
    ],
    ids=lambda shape: shape.geom_type,
)
def test_native_geoarrow_gives_what_its_wkb_gives(shape, tmp_path):
    shapes = [shape, None, shapely.affinity.translate(shape, 5e4), type(shape)()]
    frame = gpd.GeoDataFrame({"name": list("abcd")}, geometry=shapes, crs=3857)
    expected = outgrow.minzooms(frame, geometry="all").columns
    assert np.isnan(expected["minzoom"]).tolist() == [False, True, False, True]
    frame.to_parquet(tmp_path / "native.parquet", geometry_encoding="geoarrow")
    tables = [pa.table(frame.to_arrow(geometry_encoding="geoarrow", interleaved=way)) for way in (False, True)]
    for table in [*tables, pyarrow.parquet.read_table(tmp_path / "native.parquet")]:
        np.testing.assert_equal(outgrow.minzooms(table, geometry="all").columns, expected)


def test_a_declaration_holds_until_it_is_overridden():
    points = gpd.points_from_xy([1, 3], [2, 2])
    frame = gpd.GeoDataFrame({"name": ["a", "b"]}, geometry=points, crs=4326)
    with pytest.warns(outgrow.OutgrowWarning, match="`override_crs`"):
        assert outgrow.minzooms(frame, geometry="all", crs="EPSG:3857").label_lon.tolist() == [1, 3]
    metres = frame.to_crs(3857)
    mislabelled = metres.set_crs(2154, allow_override=True)
    zooms = outgrow.minzooms(mislabelled, geometry="all", override_crs=metres.crs)
    np.testing.assert_allclose(zooms.label_lon, [1, 3])
