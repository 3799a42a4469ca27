"""The viewer, tiles and the style are those of the command."""

import gzip
import json
from functools import partial
from html.parser import HTMLParser

import outgrow
import pandas as pd
import pytest
from pmtiles.reader import MemorySource, Reader, all_tiles

OPTIONS = {"priority": "population", "icon": 6, "anchor": "auto", "attribution": "GeoNames"}


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def fields_of(archive):
    return Reader(MemorySource(archive.read_bytes())).metadata()["vector_layers"][0]["fields"]


def test_the_saved_page_is_the_commands(command, sample, repository, tmp_path):
    command("view", repository / "docs/places.csv", "-o", tmp_path / "command.html", **OPTIONS)
    view = outgrow.view(sample, title="places.csv", **OPTIONS)
    view.save(tmp_path / "python.html")
    assert (tmp_path / "python.html").read_bytes() == (tmp_path / "command.html").read_bytes()
    assert outgrow.verify(sample, view.minzooms, **OPTIONS)


def test_a_notebook_gets_the_page_in_one_sandboxed_frame(towns):
    hostile = '"></iframe></script><script>alert(1)</script>'
    towns["name"][0] = hostile
    view = outgrow.view(towns, priority="population", title=hostile, frame_height=300)
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed(view._repr_html_())
    [(tag, attributes)] = tags
    assert (tag, attributes["sandbox"], attributes["srcdoc"]) == ("iframe", "allow-scripts", view.html)
    assert "height:300px" in attributes["style"]
    assert hostile not in view.html


def test_tiles_and_style_are_the_commands(command, sample, repository, tmp_path):
    options = {**OPTIONS, "max_zoom": 6}
    ours, theirs = tmp_path / "python", tmp_path / "command"
    for folder in (ours, theirs):
        (folder / "www").mkdir(parents=True)
    arguments = ["-o", theirs / "map.pmtiles", "--style", theirs / "www/style.json"]
    command("labels", repository / "docs/places.csv", *arguments, properties="name,population", **options)
    zooms = outgrow.write_tiles(
        sample, ours / "map.pmtiles", style=ours / "www/style.json", properties=["name", "population"], **options
    )
    assert outgrow.verify(sample, zooms, **OPTIONS)
    assert files_in(ours) == files_in(theirs)
    assert {".pmtiles", ".json", ".pbf", ".png"} == {path.suffix for path in files_in(ours)}
    assert json.loads((ours / "www/style.json").read_bytes())["sources"]["labels"]["url"] == "pmtiles://../map.pmtiles"


def test_no_output_takes_the_name_of_another_kind_of_data(towns, tmp_path):
    tiles = partial(outgrow.write_tiles, towns, priority="population")
    writers = {
        "roads.mbtiles": tiles,
        "roads.gpkg": lambda path: tiles(tmp_path / "a.pmtiles", style=path),
        "roads.csv": outgrow.view(towns, priority="population").save,
    }
    for name, write in writers.items():
        (tmp_path / name).write_text("precious")
        with pytest.raises(ValueError, match="what its name says"):
            write(tmp_path / name)
        assert (tmp_path / name).read_text() == "precious"


def test_tiles_keep_the_types_of_the_columns(towns, tmp_path):
    towns |= {"code": ["01", "2", "3"], "capital": [False, True, None], "tags": [{"a": 1}, None, []]}
    outgrow.write_tiles(towns, tmp_path / "map.pmtiles", priority="population", properties="all")
    types = [fields_of(tmp_path / "map.pmtiles")[name] for name in ("population", "code", "capital", "tags")]
    assert types == ["Number", "String", "Boolean", "String"]
    tiles = all_tiles(MemorySource((tmp_path / "map.pmtiles").read_bytes()))
    assert {zoom for (zoom, _, _), _ in tiles} == set(range(15))


@pytest.mark.parametrize("properties", [None, [], "none"])
def test_tiles_publish_no_column_unless_it_is_named(properties, towns, tmp_path):
    towns["id"] = ["secret-1", "secret-2", "secret-3"]
    outgrow.write_tiles(towns, tmp_path / "map.pmtiles", priority="population", properties=properties)
    assert {name.partition(":")[0] for name in fields_of(tmp_path / "map.pmtiles")} == {"outgrow"}
    tiles = [gzip.decompress(tile) for _, tile in all_tiles(MemorySource((tmp_path / "map.pmtiles").read_bytes()))]
    assert any(b"Versailles" in tile for tile in tiles)
    assert not any(b"secret" in tile for tile in tiles)


@pytest.fixture
def styled(towns, tmp_path):
    """A style, and the file that it draws."""
    layout = {"text-field": "{name}", "text-font": ["Noto Sans Regular"], "symbol-sort-key": ["get", "population"]}
    names = {"id": "names", "type": "symbol", "source": "base", "source-layer": "towns", "layout": layout}
    layers = [names, {**names, "id": "peaks", "source-layer": "peaks"}]
    sources = {"base": {"type": "vector", "url": "pmtiles://base.pmtiles"}}
    (tmp_path / "old.json").write_text(json.dumps({"version": 8, "sources": sources, "layers": layers}))
    pd.DataFrame(towns).to_csv(tmp_path / "towns.csv", index=False)
    return tmp_path / "old.json", tmp_path / "towns.csv"


def test_restyle_writes_the_commands_files_and_reports_each_layer(command, styled, tmp_path):
    ours, theirs = tmp_path / "python", tmp_path / "command"
    ours.mkdir(), theirs.mkdir()
    command("restyle", *styled, "-o", theirs / "labels.pmtiles", style=theirs / "new.json", max_zoom=9)
    report = outgrow.restyle(*styled, ours / "labels.pmtiles", style=ours / "new.json", max_zoom=9)
    assert files_in(ours) == files_in(theirs)
    assert [(it.id, it.labels, it.left is None) for it in report.layers] == [("peaks", 0, False), ("names", 3, True)]
    assert 'layer "names": 3 labels' in str(report)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"layers": ["names", "roads"]}, ValueError, '"roads"'),
        ({"font": "absent.ttf"}, FileNotFoundError, r"absent\.ttf"),
        ({"icon": 6}, TypeError, "'icon'; the style describes"),
    ],
)
def test_restyle_writes_nothing_after_an_error(options, error, message, styled, tmp_path):
    with pytest.raises(error, match=message):
        outgrow.restyle(*styled, tmp_path / "labels.pmtiles", style=tmp_path / "new.json", **options)
    assert set(tmp_path.iterdir()) == set(styled)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"priority": "name"}, ValueError, "row 0"),
        ({"projection": "plane"}, ValueError, "mercator"),
        ({"style": "style.json", "width": 3, "height": 3}, ValueError, "a style draws texts and disks"),
        ({"style": "absent/style.json"}, FileNotFoundError, "absent"),
        ({"style": "./map.pmtiles"}, ValueError, "can't both"),
    ],
)
def test_an_error_leaves_the_files_as_they_were(options, error, message, towns, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "map.pmtiles").write_text("old")
    with pytest.raises(error, match=f"(?i){message}"):
        outgrow.write_tiles(towns, "map.pmtiles", **options)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
