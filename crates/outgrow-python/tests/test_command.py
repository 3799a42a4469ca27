"""Results equal the command's bit for bit, from each kind of frame and with each option."""

import subprocess
import sys

import geopandas as gpd
import numpy as np
import outgrow
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pytest
from outgrow._cells import listed
from outgrow._frames import table_of

pytestmark = pytest.mark.filterwarnings("ignore::outgrow.OutgrowWarning")


def geo(frame):
    points = gpd.points_from_xy(frame.longitude, frame.latitude, crs=4326)
    return gpd.GeoDataFrame(frame.drop(columns=["longitude", "latitude"]), geometry=points)


KINDS = {
    "pandas": lambda frame, _: frame,
    "pandas of objects": lambda frame, _: frame.astype(object),
    "pandas of categories": lambda frame, _: frame.astype({"name": "category", "population": "category"}),
    "pandas with masks": lambda frame, _: frame.convert_dtypes().astype({"name": "string[python]"}),
    "pandas on arrow": lambda frame, _: frame.convert_dtypes(dtype_backend="pyarrow"),
    "pandas with an index": lambda frame, _: frame.set_index(["name", "population"]),
    "geopandas": lambda frame, _: geo(frame),
    "geoarrow": lambda frame, _: geo(frame).to_arrow(),
    "polars": lambda _, path: pl.read_csv(path),
    "polars of categories": lambda _, path: pl.read_csv(path, schema_overrides={"name": pl.Categorical}),
    "arrow": lambda _, path: pyarrow.csv.read_csv(path, pyarrow.csv.ReadOptions(block_size=1 << 16)),
    "arrow batch": lambda frame, _: pa.table(frame).combine_chunks().to_batches()[0],
    "arrays": lambda frame, _: {name: column.to_numpy() for name, column in frame.items()},
    "lists": lambda frame, _: frame.to_dict("list"),
    "records": lambda frame, _: frame.to_dict("records"),
    "structured array": lambda frame, _: frame.to_records(index=False),
}


def assert_same(result, written):
    for name, array in result.columns.items():
        if name in ("hidden_by", "eliminated_by", "label_row"):
            assert np.array_equal(array, written[name].fillna(0) - 1), name
        elif array.dtype == object:
            assert array.tolist() == written[name].fillna("").tolist(), name
        else:
            assert array.tobytes() == written[name].to_numpy(array.dtype).tobytes(), name
    assert list(result.columns) == list(written.columns[-len(result.columns) :])


@pytest.fixture(scope="module")
def labelled(command, places_file, read_csv, tmp_path_factory):
    path = tmp_path_factory.mktemp("command") / "labelled.csv"
    command("labels", places_file, "-o", path, priority="population")
    return read_csv(path)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_frame_gives_the_commands_minzooms(kind, places, places_file, labelled):
    zooms = outgrow.minzooms(KINDS[kind](places, places_file), priority="population")
    assert (zooms.minzoom.dtype, zooms.hidden_by.dtype) == (np.float64, np.int64)
    assert_same(zooms, labelled)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_frame_takes_its_result_and_passes_verification(kind, sample, repository):
    options = {"priority": "population", "anchor": "auto"}
    frame = KINDS[kind](sample, repository / "docs/places.csv")
    extended = outgrow.minzooms(frame, **options).add_to(frame)
    assert kind in ("geoarrow", "structured array") or type(extended) is type(frame)
    assert outgrow.verify(extended, **options)
    assert not outgrow.verify(extended, **options, font_size=13)


@pytest.mark.parametrize(
    "options",
    [
        {"priority": ["country=DE,FR", "population:asc"], "ties": "fill", "threads": 1},
        {"priority": "population", "ascending": True, "icon": 6, "icon_height": 9, "anchor": "auto", "gap": 0.1},
        {"text": ["name", "country"], "max_width": 5.5, "font_size": "country=DE:16,FR:13.5,12", "padding": 0},
        {"width": 30, "height": 1e1, "offset_x": -3, "offset_y": 1 / 3, "tile_size": 256, "group": "country"},
        {"radius": 7, "show_from": "country=DE:4,", "show_until": 9, "show_all": 8, "keep": "population"},
        {"projection": "plane", "lon": "latitude", "lat": "longitude", "extent": (-90, 9, 90, -9), "size": (800, 300)},
        {"icon": 8, "icons": "first", "icon_anchor": "bottom", "anchor": "auto", "short_text": "country", "fan": True},
        {"text": "{name}\n{country}", "padding": "population>=1000000:6,1", "repeat": 250, "text_scale": "2:1,6:1.5"},
        {"anchor": "country=DE:left,auto", "max_width": "country=IN:4,9", "look_ahead": True},
        {"crs": "EPSG:3857", "skip_invalid": True},
    ],
)
def test_keywords_mean_what_the_flags_mean(options, command, sample, repository, read_csv, tmp_path):
    command("labels", repository / "docs/places.csv", "-o", tmp_path / "out.csv", **options)
    assert_same(outgrow.minzooms(sample, **options), read_csv(tmp_path / "out.csv"))


def test_fonts_are_read_from_paths(command, sample, repository, read_csv, tmp_path):
    import matplotlib.font_manager

    font = matplotlib.font_manager.findfont("DejaVu Sans:bold")
    command("labels", repository / "docs/places.csv", "-o", tmp_path / "out.csv", font=font)
    zooms = outgrow.minzooms(sample, font=[tmp_path / font])
    assert_same(zooms, read_csv(tmp_path / "out.csv"))
    assert not np.array_equal(zooms.minzoom, outgrow.minzooms(sample).minzoom)


def test_a_look_up_gives_each_label_its_font(command, sample, repository, read_csv, tmp_path):
    from matplotlib.font_manager import findfont

    bold, regular = findfont("DejaVu Sans:bold"), findfont("DejaVu Sans")
    font = f"population>=1000000:{bold},{regular}"
    command("labels", repository / "docs/places.csv", "-o", tmp_path / "out.csv", font=font)
    zooms = outgrow.minzooms(sample, font=font)
    assert_same(zooms, read_csv(tmp_path / "out.csv"))
    assert not any(np.array_equal(zooms.minzoom, outgrow.minzooms(sample, font=one).minzoom) for one in (bold, regular))


STREETS = {
    "name": ["High Street", "Nowhere", "Mill Lane"],
    "geometry": ["LINESTRING (0 0, 0.04 0)", "LINESTRING EMPTY", "LINESTRING (0.02 -0.01, 0.02 0.01)"],
}


@pytest.mark.parametrize(
    "make",
    [
        dict,
        pd.DataFrame,
        pl.DataFrame,
        pa.table,
        lambda streets: pd.DataFrame(streets).to_dict("records"),
        lambda streets: pd.DataFrame(streets).to_records(index=False),
        lambda streets: {"name": pa.array(streets["name"]), "geometry": pd.Series(streets["geometry"]), "kind": "road"},
        lambda streets: gpd.GeoDataFrame(streets, geometry=gpd.GeoSeries.from_wkt(streets["geometry"]), crs=4326),
    ],
)
def test_a_line_is_repeated_for_each_label_along_it(make, command, read_csv, tmp_path):
    pd.DataFrame(STREETS).to_csv(tmp_path / "in.csv", index=False)
    command("labels", tmp_path / "in.csv", "-o", tmp_path / "out.csv", lines="along")
    written, frame = read_csv(tmp_path / "out.csv"), make(STREETS)
    zooms = outgrow.minzooms(frame, lines="along")
    assert len(written) > 6
    assert_same(zooms, written)
    extended = table_of(zooms.add_to(frame))
    assert listed(extended.columns[extended.names.index("name")]) == written.name.tolist()
    assert outgrow.verify(frame, zooms, lines="along")
    assert outgrow.verify(written, lines="along")
    rerun = outgrow.minzooms(written, lines="along")
    np.testing.assert_array_equal(rerun.add_to(written).minzoom, zooms.minzoom)


def test_degenerate_cases_have_their_exact_answers(repository, read_csv):
    cases = sorted(repository.glob("tests/cases/*.expected.csv"))
    assert len(cases) > 30
    for case in cases:
        shapes, expected = read_csv(str(case).replace(".expected", "")), read_csv(case)
        order = outgrow.solve(shapes, shape=case.name.split("-")[0][:-1])
        ids = shapes["id"].to_numpy() if "id" in shapes else np.arange(1, len(shapes) + 1)
        has_one = expected.eliminated_by.notna().to_numpy()
        assert np.array_equal(order.eliminated_by >= 0, has_one), case
        assert np.array_equal(ids[order.eliminated_by[has_one]], expected.eliminated_by[has_one]), case
        assert np.array_equal(order.rank, expected["rank"]), case
        np.testing.assert_allclose(order.time, expected.time, rtol=1e-14)


@pytest.mark.parametrize("options", [{}, {"shape": "cube", "solver": "bucketed", "bucket_size": 7}])
def test_solve_equals_the_command_and_verifies_its_file(options, command, read_csv, tmp_path):
    shapes = pd.DataFrame(np.random.default_rng(1).uniform(1, 2, (500, 3)), columns=["x", "y", "rate"])
    shapes.to_csv(tmp_path / "in.csv", index=False)
    command("solve", tmp_path / "in.csv", "-o", tmp_path / "out.csv", **options)
    written = read_csv(tmp_path / "out.csv")
    assert_same(outgrow.solve(shapes, **options), written)
    assert outgrow.verify(written, shape=options.get("shape"))
    written.loc[7, "time"] *= 1.001
    assert outgrow.verify(written, shape=options.get("shape")).faults[0].startswith("row 8 (counted from 1)")


def test_the_installed_command_has_the_exit_statuses_of_the_binary(installed_command, tmp_path):
    def run(*arguments, **more):
        return subprocess.run([*arguments], capture_output=True, text=True, cwd=tmp_path, **more)

    done = run(installed_command, "solve", "-", input="x,rate\n0,1\n2,1\n")
    assert (done.returncode, done.stdout) == (0, "x,rate,time,eliminated_by,rank\n0,1,inf,,2\n2,1,1,1,1\n")
    assert run(installed_command, "labels", "absent.csv").returncode == 1
    assert run(installed_command, "labels", "--absent").returncode == 2
    assert run(sys.executable, "-m", "outgrow", "--version").stdout.startswith("outgrow ")
