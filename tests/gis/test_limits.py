"""Under a limit on memory, a damaged or absurd file gets a message and exit status 1."""

import os
import resource
import subprocess
import zipfile
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from programs import AS_POINTS, PLACES, Scratch, run


def capped(mebibytes, path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20,) * 2)

    command = [os.environ["OUTGROW"], "labels", path, "--threads", "1", "-o", "out.csv"]
    return subprocess.run(command, preexec_fn=cap, capture_output=True, text=True, timeout=120, check=False)


class Refused(Scratch):
    def check(self, path, cause, mebibytes=512):
        with self.subTest(path):
            Path("out.csv").unlink(missing_ok=True)
            done = capped(mebibytes, path)
            self.assertEqual(done.returncode, 1, done.stderr)
            self.assertRegex(done.stderr, f"error: .*({cause})")
            self.assertFalse(Path("out.csv").exists())

    def test_files_cut_in_half(self):
        for path in ["a.parquet", "a.fgb", "a.gpkg", "a.shp", "a.shp.zip", "a.xlsx"]:
            run("ogr2ogr", path, PLACES, *AS_POINTS)
            os.truncate(path, os.path.getsize(path) // 2)
            self.check(path, "damaged|cannot be read")

    def test_absurd_sizes(self):
        with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("a.csv", b"name,lon,lat\n" + b"A,0,0\n" * (1 << 24))
        self.check("a.zip", "out of all proportion")

        zeros = pa.repeat(pa.scalar(0, pa.int8()), 1 << 24)
        pq.write_table(pa.table({"lon": zeros, "lat": zeros}), "rows.parquet", row_group_size=1 << 24)
        self.check("rows.parquet", "out of all proportion")

        zeros = zeros[: 1 << 16]
        names = pa.DictionaryArray.from_arrays(zeros, ["A" * (1 << 20)])
        pq.write_table(pa.table({"name": names, "lon": zeros, "lat": zeros}), "texts.parquet", compression="zstd")
        self.check("texts.parquet", "out of all proportion")

        Path("a.fgb").write_bytes(b"fgb\x03fgb\x01" + b"\xff" * 100)
        self.check("a.fgb", "larger than")
