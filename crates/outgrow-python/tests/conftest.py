"""The tests run against an installed wheel, and compare it with the command that the wheel installs.

OUTGROW_PLACES names a table to use in place of docs/places.csv, such as all of GeoNames' cities500.csv.
OUTGROW names another binary to compare with.
"""

import os
import subprocess
import sysconfig
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest

matplotlib.use("agg")


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[3]


@pytest.fixture(scope="session")
def places_file(repository):
    return Path(os.environ.get("OUTGROW_PLACES", repository / "docs/places.csv")).resolve()


@pytest.fixture(scope="session")
def read_csv():
    """Takes only empty cells for missing, since NA is a country."""
    return lambda path: pd.read_csv(path, keep_default_na=False, na_values=[""])


@pytest.fixture(scope="session")
def places(places_file, read_csv):
    return read_csv(places_file)


@pytest.fixture(scope="session")
def sample(repository, read_csv):
    return read_csv(repository / "docs/places.csv")


@pytest.fixture(scope="session")
def installed_command():
    return Path(sysconfig.get_path("scripts")) / "outgrow"


@pytest.fixture(scope="session")
def command(installed_command):
    """Runs the command with the flags that stand for these keywords."""

    def run(*arguments, **options):
        for name, value in options.items():
            flag = "--" + name.replace("_", "-")
            for item in value if isinstance(value, list) else [value]:
                text = ",".join(map(str, item)) if isinstance(item, tuple) else item
                arguments += (flag if item is True else f"{flag}={text}",)
        done = subprocess.run(
            [os.environ.get("OUTGROW", installed_command), *arguments], capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr

    return run


@pytest.fixture
def towns():
    return {
        "name": ["Versailles", "Paris", "Lyon"],
        "lon": [2.13, 2.35, 4.83],
        "lat": [48.80, 48.86, 45.76],
        "population": [85_000, 2_100_000, 520_000],
    }


@pytest.fixture
def cloud(sample):
    x, y, priority = np.random.default_rng(0).normal(size=(3, len(sample)))
    return np.exp(x / 3), 1e4 * np.exp(y / 3), sample.name, priority


@pytest.fixture(autouse=True)
def close_figures():
    yield
    from matplotlib import pyplot

    pyplot.close("all")
