"""The viewer, tiles and the style are those of the command."""

import json
from html.parser import HTMLParser

import outgrow
import pytest
from pmtiles.reader import MemorySource, Reader, all_tiles

OPTIONS = {"priority": "population", "icon": 6, "anchor": "auto", "attribution": "GeoNames"}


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
    for name in ("map.pmtiles", "www/style.json"):
        assert (ours / name).read_bytes() == (theirs / name).read_bytes()
    assert json.loads((ours / "www/style.json").read_bytes())["sources"]["labels"]["url"] == "pmtiles://../map.pmtiles"


def test_tiles_keep_the_types_of_the_columns(towns, tmp_path):
    towns |= {"code": ["01", "2", "3"], "capital": [False, True, None], "tags": [{"a": 1}, None, []]}
    outgrow.write_tiles(towns, tmp_path / "map.pmtiles", priority="population")
    source = MemorySource((tmp_path / "map.pmtiles").read_bytes())
    fields = Reader(source).metadata()["vector_layers"][0]["fields"]
    types = [fields[name] for name in ("population", "code", "capital", "tags")]
    assert types == ["Number", "String", "Boolean", "String"]
    assert {zoom for (zoom, _, _), _ in all_tiles(source)} == set(range(15))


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
