"""The command and the other programs, run in a scratch directory."""

import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parents[2]
PLACES = REPOSITORY / "docs/places.csv"

# Options by which GDAL reads PLACES as points.
AS_POINTS = (
    "-oo X_POSSIBLE_NAMES=longitude -oo Y_POSSIBLE_NAMES=latitude -oo KEEP_GEOM_COLUMNS=NO "
    "-oo AUTODETECT_TYPE=YES -oo AUTODETECT_SIZE_LIMIT=0"
).split()


def run(*command: str | Path, stdin: str = "") -> str:
    """What a program prints. It must succeed."""
    done = subprocess.run(command, input=stdin, capture_output=True, text=True, check=False)
    assert done.returncode == 0, f"{command}: {done.stderr}"
    return done.stdout


def labels(*arguments: str | Path) -> None:
    run(os.environ["OUTGROW"], "labels", *arguments)


def rows(path: str | Path) -> list[dict[str, str]]:
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def features(*source: str) -> list[dict[str, Any]]:
    """A file as GDAL reads it."""
    return json.loads(run("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", *source))["features"]


def layer(path: str) -> dict[str, Any]:
    """What GDAL says about a file's first layer."""
    return json.loads(run("ogrinfo", "-json", path))["layers"][0]


class Scratch(unittest.TestCase):
    """Each test has an empty working directory."""

    def setUp(self) -> None:
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
