"""Times `minzooms` on each kind of frame against the whole command on the same file, and prints a table."""

import argparse
import statistics
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial

import geopandas
import outgrow
import pandas
import polars
import pyarrow


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("places", help="a CSV file with the columns name, longitude, latitude and population")
    parser.add_argument("--command", default="outgrow", help="the binary")
    parser.add_argument("--runs", type=int, default=11)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", outgrow.OutgrowWarning)

    places = pandas.read_csv(arguments.places, keep_default_na=False)
    points = geopandas.points_from_xy(places.longitude, places.latitude, crs=4326)
    frames = {
        "pandas": places,
        "pandas, texts as objects": places.astype({"name": object}),
        "Polars": polars.from_pandas(places),
        "Arrow": pyarrow.table(places),
        "GeoPandas": geopandas.GeoDataFrame(places[["name", "population"]], geometry=points),
        "Dict of lists": places.to_dict("list"),
    }
    with tempfile.TemporaryDirectory() as folder:
        command = [arguments.command, "labels", arguments.places, "--priority", "population", "-o", f"{folder}/out.csv"]
        calls: dict[str, Callable[[], object]] = {
            "The command, CSV to CSV": partial(subprocess.run, command, check=True, capture_output=True),
            **{name: partial(outgrow.minzooms, frame, priority="population") for name, frame in frames.items()},
        }
        times: dict[str, list[float]] = {name: [] for name in calls}
        # In turns, so that a change of load hits all alike.
        for _ in range(arguments.runs):
            for name, call in calls.items():
                start = time.perf_counter()
                call()
                times[name].append(time.perf_counter() - start)
    print("| Input | Time |\n|---|--:|")
    for name, own in times.items():
        print(f"| {name} | {1000 * statistics.median(own):.0f} ms |")


if __name__ == "__main__":
    main()
