"""Ordinary columns of every type, and clear errors for the others."""

import datetime
from decimal import Decimal

import numpy as np
import outgrow
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from outgrow._frames import table_of


def read_only(values):
    array = np.array(values)
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    "priority",
    [
        *(np.array([1, 3, 2], kind) for kind in ("i1", "u2", "i4", "u8", "f2", "f4", ">f8", ">i4", "g", "U1", "S1")),
        np.array([2, 0, 3, 0, 1])[::-2],
        np.array([[1, 9], [3, 0], [2, 9]], float)[:, 0],
        read_only([1, 3, 2]),
        np.array([2**62, 2**62 + 2, 2**62 + 1]),
        [10**25, 10**25 + 2, 10**25 + 1],
        [Decimal("1.1"), 3, 2.5],
        [1.234, "3,5", 2],
        (np.int8(1), np.float32(3), 2),
        pa.array([9, 1, 3, 2], pa.int16())[1:],
        pa.chunked_array([["9", "1"], [], ["3", "2"]])[1:],
        pa.array(["9", "1", "3", "2"], pa.large_string())[1:],
        pa.array(["1", "3", "2"], pa.string_view()),
        pa.array([1, 3, 2]).dictionary_encode(),
        pl.Series([1, 3, 2], dtype=pl.UInt8),
        pl.Series([1, 3, 2], dtype=pl.Float32),
        pl.Series([1, 3, 2], dtype=pl.Decimal(5, 2)),
        pd.Series([1, 3, 2], index=[2, 0, 1]),
        pd.Categorical([1, 3, 2]),
        pd.Index([1, 3, 2]),
    ],
    ids=lambda column: f"{type(column).__name__}-{getattr(column, 'dtype', '')}",
)
def test_numbers_of_any_type_and_layout_are_read(priority):
    assert outgrow.solve({"x": [0, 1, 3], "rate": 1, "p": priority}, priority="p").eliminated_by.tolist() == [1, -1, 1]


@pytest.mark.parametrize(
    "priority",
    [
        [None, -1, -2],
        [pd.NA, -1, -2],
        [np.nan, -1.0, -2.0],
        ["NA", "-1", "-2"],
        np.ma.array([9, -1, -2], mask=[True, False, False]),
        pd.Series([None, -1, -2], dtype="Int16"),
        pd.Series([None, -1, -2], dtype="Float32"),
        pd.Series([None, -1, -2], dtype="category"),
        pd.Series([None, "-1", "-2"], dtype="string"),
        pd.Series([None, True, False], dtype="boolean"),
        pl.Series([None, -1, -2]),
        pl.Series([None, "-1", "-2"]),
        pa.array([None, -1, -2]),
        pa.array([None, "-1", "-2"]),
    ],
)
def test_a_missing_priority_goes_last_with_a_warning_at_the_callers_line(priority):
    with pytest.warns(outgrow.OutgrowWarning, match="1 row with an empty priority") as caught:
        order = outgrow.solve({"x": [0, 1, 3], "rate": 1, "p": priority}, priority="p")
    assert order.eliminated_by.tolist() == [1, -1, 1]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("column", "texts"),
    [
        ([7, None, 2.5], ["7", "-", "2.5"]),
        (["Ünï", np.nan, 3], ["Ünï", "-", "3"]),
        (np.array([0.1, np.nan, 3], "f4"), ["0.1", "-", "3"]),
        (np.array(["2020-01-02", "NaT", "2021-03-04"], "M8[D]"), ["2020-01-02", "-", "2021-03-04"]),
        ([datetime.date(2020, 1, 2), pd.NaT, True], ["2020-01-02", "-", "true"]),
        (pl.Series(["é", None, " b "], dtype=pl.Enum(["é", " b "])), ["é", "-", "b"]),
        (pa.nulls(3), ["-", "-", "-"]),
        (pa.array([None] * 3, pa.string()), ["-", "-", "-"]),
    ],
)
def test_anything_can_be_a_text(column, texts, towns):
    zooms = outgrow.minzooms({**towns, "own": column, "other": "-"}, text=["own", "other"], priority="population")
    assert zooms.label_text.tolist() == texts


def test_rows_without_coordinates_get_no_result(towns):
    towns["lon"][2] = towns["lat"][2] = None
    with pytest.warns(outgrow.OutgrowWarning, match="1 row without coordinates"):
        zooms = outgrow.minzooms(towns, priority="population")
    assert np.isnan(zooms.minzoom).tolist() == [False, False, True]
    assert zooms.hidden_by.tolist() == [1, -1, -1]


@pytest.mark.parametrize("index", [[5, 5, 5], [2, 1, 0], pd.MultiIndex.from_arrays([[1, 1, 2], list("abc")])])
def test_the_result_is_added_by_position_whatever_the_index(index, towns):
    frame = pd.DataFrame(towns, index=index)
    extended = outgrow.minzooms(frame, priority="population").add_to(frame)
    assert extended.hidden_by.tolist() == [1, -1, 1]
    assert extended.index.equals(frame.index)
    assert "minzoom" not in frame
    with pytest.raises(ValueError, match="the frame has 2 rows, but the result has 3"):
        outgrow.minzooms(frame, priority="population").add_to(frame[:2])


def test_an_index_of_texts_is_the_label_where_no_column_is(towns):
    frame = pd.DataFrame(towns).set_index("name").rename_axis(None)
    expected = outgrow.minzooms(towns, priority="population").minzoom
    assert np.array_equal(outgrow.minzooms(frame, priority="population").minzoom, expected)


@pytest.mark.parametrize("make", [dict, pd.DataFrame, pl.DataFrame, pa.table])
def test_dotted_paths_reach_into_nested_values(make, towns):
    expected = outgrow.minzooms(towns, priority="population").minzoom
    towns["names"] = [{"common": {"fr": name}} for name in towns.pop("name")]
    zooms = outgrow.minzooms(make(towns), text="names.common.fr", priority="population")
    assert np.array_equal(zooms.minzoom, expected)
    with pytest.raises(ValueError, match=r'row 0, column "names": .* is an object or array'):
        outgrow.minzooms(make(towns), text="names")
    with pytest.raises(ValueError, match=r'there is no column "names\.rare"'):
        outgrow.minzooms(make(towns), text="names.rare")


@pytest.mark.parametrize("make", [dict, pd.DataFrame, pl.DataFrame, pa.table])
def test_a_frame_without_rows_has_an_empty_result(make):
    frame = make({"name": np.array([], str), "lon": np.array([]), "lat": np.array([])})
    zooms = outgrow.minzooms(frame)
    assert zooms.minzoom.shape == zooms.hidden_by.shape == (0,)
    assert outgrow.verify(frame, zooms)


def test_columns_that_are_not_used_are_not_read(towns):
    class Unreadable(list):
        def __iter__(self):
            raise ZeroDivisionError

    towns["other"] = Unreadable([1, 2, 3])
    assert outgrow.minzooms(towns, priority="population").minzoom[1] == 0
    with pytest.raises(ZeroDivisionError):
        outgrow.minzooms(towns, priority="other")


@pytest.mark.parametrize(
    ("change", "options", "error", "message"),
    [
        ({"lat": [1, 139.5, 2]}, {}, ValueError, r'(?s)row 1, column "lat": "139\.5" .*`skip_invalid`'),
        ({"lat": [1, 2, np.inf]}, {}, ValueError, 'row 2, column "lat"'),
        ({"population": [1, 2, "many"]}, {"priority": "population"}, ValueError, 'row 2, column "population": "many"'),
        ({"name": ["a", "\ud800", "c"]}, {}, ValueError, 'row 1, column "name": the text is not valid Unicode'),
        ({"lat": [1, 2]}, {}, ValueError, 'the column "lat" has 2 rows, but "name" has 3'),
        ({"lat": np.ones((3, 2))}, {}, ValueError, 'the column "lat" has 2 dimensions'),
        ({"lat": iter([1, 2, 3])}, {}, TypeError, 'the column "lat" is a list_iterator'),
        ({"lat": {1, 2, 3}}, {}, TypeError, 'the column "lat" is a set'),
        ({}, {"priority": "populaton"}, ValueError, 'did you mean "population"'),
        ({}, {"fontsize": 3}, TypeError, "did you mean 'font_size'"),
        ({}, {"font_size": -1}, ValueError, "`font_size`"),
        ({}, {"priority": np.ones(3)}, TypeError, "add those as a column"),
        ({}, {"font_size": [9, 9, 9]}, TypeError, "add those as a column"),
        ({}, {"ties": "coin"}, ValueError, "one of row, fill"),
        ({}, {"threads": 0}, ValueError, "`threads` can't be 0"),
        ({}, {"font": "absent.ttf"}, FileNotFoundError, r"absent\.ttf"),
        ({}, {"font": __file__}, ValueError, "`font` "),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(change, options, error, message, towns):
    with pytest.raises(error, match=message):
        outgrow.minzooms({**towns, **change}, **options)


@pytest.mark.parametrize("frame", ["places.csv", None, np.ones((3, 2)), pd.Series([1]), pl.LazyFrame({"x": [1]})])
def test_what_is_no_frame_is_refused(frame):
    with pytest.raises(TypeError, match=r"expected a data frame|collect"):
        outgrow.minzooms(frame)


def test_an_option_without_effect_is_a_warning(towns):
    with pytest.warns(outgrow.OutgrowWarning, match="`max_zoom` has no effect"):
        zooms = outgrow.minzooms(towns, priority="population", max_zoom=9, font_size=None)
    assert 'priority: the larger "population"' in zooms.notes


INSTANTS = ["2020-01-02T03:04:05.000000001", "2020-01-02T03:04:05.000000003", "2020-01-02T03:04:05.000000002"]
DAYS = [datetime.date(1969, 12, 31), datetime.date(2020, 1, 10), datetime.date(2020, 1, 9)]
# Clocks went back in that hour, so the latest instant does not have the latest reading.
AUTUMN = pd.to_datetime(["2020-10-25 00:10", "2020-10-25 01:05", "2020-10-25 00:50"], utc=True).tz_convert("CET")


@pytest.mark.parametrize(
    "priority",
    [
        DAYS,
        np.array(DAYS, "M8[D]"),
        np.array(["1999-12", "2020-10", "2020-09"], "M8[M]"),
        np.array(["2020-01-02T03", "2020-01-02T11", "2020-01-02T04"], "M8[h]"),
        np.array(INSTANTS, "M8[ns]"),
        pd.Series(np.array(INSTANTS, "M8[ns]")),
        pd.Series(np.array(INSTANTS, "M8[ns]")).dt.tz_localize("Asia/Kathmandu"),
        pd.Series(AUTUMN),
        pd.period_range("2020-01", periods=3, freq="M")[[0, 2, 1]],
        pl.Series(DAYS),
        pl.Series(np.array(INSTANTS, "M8[ns]")),
        pl.Series(pa.array(AUTUMN)),
        pa.array(DAYS),
        pa.array(AUTUMN),
        pa.array(np.array(INSTANTS, "M8[ns]")),
        [datetime.time(9), datetime.time(10, 0, 0, 5), datetime.time(10)],
    ],
    ids=lambda column: f"{type(column).__name__}-{getattr(column, 'dtype', '')}",
)
def test_the_later_date_or_time_wins(priority):
    assert outgrow.solve({"x": [0, 1, 3], "rate": 1, "p": priority}, priority="p").eliminated_by.tolist() == [1, -1, 1]


@pytest.mark.parametrize(
    "make", [dict, pd.DataFrame, pl.DataFrame, pa.table, lambda towns: pa.table(towns).to_pylist()]
)
def test_the_results_of_an_earlier_run_go_as_a_whole(make, towns):
    def rerun(frame, **options):
        extended = outgrow.minzooms(frame, priority="population", **options).add_to(frame)
        return extended, set(table_of(extended).names)

    first, names = rerun(make(towns), icon=6, anchor="auto", max_width=4)
    assert names == {*towns, "minzoom", "hidden_by", "label_anchor", "label_text"}
    assert rerun(first)[1] == {*towns, "minzoom", "hidden_by"}
    assert "label_text" in rerun(first, text="label_text")[1]
    assert "label_angle" in rerun(rerun(make({**towns, "label_angle": [1, 2, 3]}))[0])[1]
