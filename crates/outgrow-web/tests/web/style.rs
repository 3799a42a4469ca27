use outgrow_job::LabelMap;
use outgrow_web::{Property, Source, Style, StyleError};
use serde_json::{Value, json};

use crate::maps::{options, solve};

fn archive(map: &LabelMap) -> Style<'_> {
    Style::new(
        map,
        Source::Archive {
            url: "a.pmtiles".into(),
        },
    )
}

fn parse(style: &Style<'_>) -> Value {
    serde_json::from_str(&style.to_json()).unwrap()
}

fn of_layers(style: &Value, key: &str) -> Vec<Value> {
    let layers = style["layers"].as_array().unwrap();
    layers.iter().map(|layer| layer[key].clone()).collect()
}

#[test]
fn the_layers_do_not_follow_the_data() {
    let rows = (0..200).map(|row| {
        format!(
            ";Name,{},0,{},{}",
            f64::from(row).sqrt(),
            3.0 + f64::from(row) / 10.0,
            row % 50 == 0
        )
    });
    let table = format!("name,lon,lat,until,must{}", rows.collect::<String>());
    for (flags, ids) in [
        ("icon=6 anchor=auto show_until=until", json!(["labels-0"])),
        ("keep=must", json!(["labels-0", "labels-kept"])),
        ("radius=20", json!(["disks", "labels-0"])),
    ] {
        assert_eq!(
            json!(of_layers(&parse(&archive(&solve(&table, flags))), "id")),
            ids
        );
    }
}

#[test]
fn the_test_is_off_where_it_cannot_stand_in_for_the_solver() {
    for (flags, may_overlap) in [
        ("", json!(false)),
        ("group=name", json!(true)),
        ("show_all=16.5", json!(["step", ["zoom"], false, 17, true])),
    ] {
        let style = parse(&archive(&solve("name,lon,lat;A,0,0;B,1,0", flags)));
        assert_eq!(
            style["layers"][0]["layout"]["text-allow-overlap"],
            may_overlap
        );
    }
}

#[test]
fn a_label_beyond_the_deepest_zoom_draws_a_warning() {
    let map = solve("lon,lat;0,0;5.625,0;1e-9,0", "radius=30");
    assert!(
        archive(&map)
            .warning()
            .unwrap()
            .starts_with("1 label with a minzoom above")
    );
}

#[test]
fn style_reads_no_column_of_the_input() {
    let map = solve(
        "title,lon,lat,em;A,0,0,9",
        "text=title font_size=em offset_x=em icon=em",
    );
    let style = serde_json::from_str::<Value>(&archive(&map).to_json_without_fonts()).unwrap();
    let text = style.to_string();
    let reads: Vec<&str> = text.split(r#"["get",""#).skip(1).collect();
    assert!(reads.len() > 5 && reads.iter().all(|rest| rest.starts_with(Property::PREFIX)));
    assert!(style.get("font-faces").is_none());
}

#[test]
fn style_holds_a_face_only_if_a_text_uses_it() {
    let style = parse(&archive(&solve("name,lon,lat;Ely,0,0", "")));
    assert_eq!(
        style["layers"][0]["layout"]["text-font"],
        json!(["Noto Sans Regular"])
    );
    let faces = style["font-faces"]["Noto Sans Regular"].as_array().unwrap();
    assert!(faces.len() == 1 && faces[0]["url"].as_str().unwrap().starts_with("data:font/"));
    assert!(
        style["metadata"]
            .to_string()
            .contains("SIL OPEN FONT LICENSE")
    );
    assert!(
        parse(&archive(&solve("name,lon,lat;東京,0,0", "")))
            .get("font-faces")
            .is_none()
    );
}

#[test]
fn each_source_is_spelled_as_maplibre_wants_it() {
    let map = solve("name,lon,lat;A,0,0", "");
    let url = || String::from("u");
    for (source, expected, layers) in [
        (
            Source::Tiles {
                url: url(),
                max_zoom: 9,
            },
            json!({ "type": "vector", "tiles": ["u"], "maxzoom": 9 }),
            json!(["labels", "poi"]),
        ),
        (
            Source::Archive { url: url() },
            json!({ "type": "vector", "url": "pmtiles://u" }),
            json!(["labels", "poi"]),
        ),
        (
            Source::GeoJson { url: url() },
            json!({ "type": "geojson", "data": "u" }),
            json!([null]),
        ),
    ] {
        let style = parse(&Style::new(&map, source).with_tile_layers(["poi", "labels"]));
        assert_eq!(style["sources"]["labels"], expected);
        assert_eq!(json!(of_layers(&style, "source-layer")), layers);
    }
    let credited = parse(&archive(&map).with_attribution("<b>&"));
    assert_eq!(credited["sources"]["labels"]["attribution"], "&lt;b>&amp;");
}

#[test]
fn what_a_style_cannot_draw_is_refused() {
    for (flags, expected) in [
        ("icon=6 anchor=auto tile_size=512", Ok(())),
        ("radius=9 anchor=center offset_x=0", Ok(())),
        ("glyph_url=/fonts/{range}.pbf", Err(StyleError::GlyphUrl)),
        ("projection=plane", Err(StyleError::Projection)),
        ("tile_size=256", Err(StyleError::TileSize)),
        ("width=9 height=9", Err(StyleError::Boxes)),
        ("radius=9 anchor=top", Err(StyleError::OffsetDisks)),
        ("radius=9 offset_y=dy", Err(StyleError::OffsetDisks)),
    ] {
        assert_eq!(Style::check(&options(flags)), expected, "{flags}");
    }
}

#[test]
fn archive_is_found_from_the_folder_of_the_style() {
    for (archive, style, url) in [
        ("/a/map.pmtiles", "/a/style.json", "map.pmtiles"),
        (
            "/a/b/../c/#1?%.pmtiles",
            "/a/./style.json",
            "c/%231%3F%25.pmtiles",
        ),
        ("/a/ö.pmtiles", "/a/b/c/style.json", "../../%C3%B6.pmtiles"),
    ] {
        let found = Source::archive_at(archive.as_ref(), style.as_ref());
        assert_eq!(found, Source::Archive { url: url.into() });
    }
}

#[test]
fn a_map_opens_where_its_labels_show() {
    for (rows, view) in [
        ("A,10,0,,;B,20,0,,", json!([[15.0, 0.0], 5])),
        ("A,178,0,,;B,-176,0,,", json!([[-179.0, 0.0], 5])),
        ("A,-120,0,,;B,0,0,,;C,140,0,,", json!([[10.0, 0.0], 0])),
        ("A,10,50,,;Never,-100,0,1,1", json!([[10.0, 50.0], 14])),
        ("A,10,50,15.5,;B,20,0,9,", json!([[10.0, 50.0], 16])),
        ("A,10,50,,3", json!([[10.0, 50.0], 2])),
        ("Never,10,50,1,1", json!([null, null])),
    ] {
        let table = format!("name,lon,lat,from,until;{rows}");
        let style = parse(&archive(&solve(&table, "show-from=from show-until=until")));
        assert_eq!(json!([style["center"], style["zoom"]]), view, "{rows}");
    }
}
