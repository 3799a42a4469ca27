//! Bad input gets a message that names the layer or file, and nothing is written.

use std::fs;
use std::ops::ControlFlow;

use outgrow_restyle::{ErrorKind, Restyle};
use pmtiles::TileType;
use serde_json::{Value as Json, json};

use crate::site::{Site, layer, style};
use crate::tiles::{tile, write_mbtiles, write_pmtiles};

fn site() -> Site {
    let site = Site::new();
    site.write("places.csv", "name,greek,lon,lat\naaaa,Αθήνα,10,0\n");
    site
}

fn plain() -> Json {
    style([layer("names", json!({}))])
}

#[track_caller]
fn assert_refused(style: &Json, words: &[&str]) {
    let site = site();
    site.refuses(&site.restyle(style, &["places.csv"]), words);
}

#[test]
fn invalid_layer_is_named_with_its_member() {
    let faults = [
        (
            json!({ "text-size": ["frobnicate", 1] }),
            "text-size: \"frobnicate\"",
        ),
        (json!({ "text-size": "large" }), "text-size"),
        (json!({ "text-size": ["*", ["zoom"], 2] }), "zoom"),
        (json!({ "text-size": { "stops": 3 } }), "text-size"),
        (json!({ "text-anchor": "middle" }), "\"middle\" is none of"),
        (json!({ "text-offset": [1] }), "text-offset"),
        (json!({ "filter": ["==", ["get"], 1] }), "filter"),
        (json!({ "filter": "kind" }), "filter"),
        (json!({ "paint": { "text-color": "bleu" } }), "text-color"),
        (json!({ "source": "gone" }), "no source \"gone\""),
        (json!({ "source-layer": null }), "source-layer"),
        (json!({ "minzoom": "4" }), "minzoom"),
    ];
    for (members, word) in faults {
        assert_refused(
            &style([layer("names", members)]),
            &["style.json", "layer \"names\"", word],
        );
    }
}

#[test]
fn file_that_is_no_style_is_named() {
    assert_refused(&json!({ "version": 7 }), &["style.json", "version"]);
    assert_refused(&json!([1]), &["style.json", "no MapLibre style"]);
    assert_refused(
        &style([layer("twin", json!({})), layer("twin", json!({}))]),
        &["\"twin\"", "same id"],
    );
    let site = site();
    let restyle = site.restyle(&plain(), &["places.csv"]);
    site.write("style.json", "{\n\"version\": 8,,");
    site.refuses(&restyle, &["style.json", "line 2"]);
    site.write("style.json", format!("\u{feff}{}", plain()));
    assert!(site.run(&restyle).is_ok());
}

#[test]
fn missing_or_damaged_glyphs_and_sprites_are_named() {
    let with = |members| style([layer("names", members)]);
    assert_refused(
        &with(json!({ "text-field": "{greek}" })),
        &["layer \"names\"", "768-1023.pbf"],
    );
    assert_refused(
        &with(json!({ "text-font": ["../Mono"] })),
        &["layer \"names\"", "can't name a font"],
    );
    let mut icons = with(json!({ "icon-image": "dot" }));
    icons["sprite"] = "gone".into();
    assert_refused(&icons, &["layer \"names\"", "gone.json"]);
    icons["sprite"].take();
    assert_refused(&icons, &["layer \"names\"", "no sprite"]);
    let site = site();
    site.write("fonts/Mono/0-255.pbf", "<html>Not found</html>");
    site.refuses(
        &site.restyle(&plain(), &["places.csv"]),
        &["0-255.pbf", "no glyph range"],
    );
}

#[test]
fn remote_url_needs_a_local_copy() {
    let (site, mut remote) = (
        site(),
        style([layer("names", json!({ "icon-image": "pins:dot" }))]),
    );
    remote["glyphs"] = "https://example.invalid/{fontstack}/{range}.pbf".into();
    remote["sprite"] = json!([{ "id": "pins", "url": "https://example.invalid/pins" }]);
    site.refuses(
        &site.restyle(&remote, &["places.csv"]),
        &["https://example.invalid/pins", "`sprite`"],
    );
    let restyle = site
        .restyle(&remote, &["places.csv"])
        .with_sprite(site.path("icons.json").to_str().unwrap());
    site.refuses(
        &restyle,
        &[
            "layer \"names\"",
            "https://example.invalid/{fontstack}",
            "`glyphs`",
        ],
    );
    let input = Restyle::new(
        site.path("style.json"),
        ["https://example.invalid/base.pmtiles"],
    );
    site.refuses(&input, &["https://example.invalid/base.pmtiles", "network"]);

    let solved = site.run(&restyle.with_glyphs(site.path("fonts"))).unwrap();
    assert_eq!(
        [&solved.style["glyphs"], &solved.style["sprite"]],
        [&remote["glyphs"], &remote["sprite"]]
    );
    assert!(solved.summary.warnings().is_empty());
}

#[test]
fn raster_or_damaged_archive_is_named() {
    let (site, whole) = (site(), tile(&[(1, &[("name", "aaaa")], &[[9, 9]])]));
    let refuses = |name, word| site.refuses(&site.restyle(&plain(), &[name]), &[name, word]);
    write_pmtiles(
        &site.path("photo.pmtiles"),
        TileType::Png,
        &[((0, 0, 0), whole.clone())],
    );
    refuses("photo.pmtiles", "raster");
    write_mbtiles(&site.path("photo.mbtiles"), "jpg", &[]);
    refuses("photo.mbtiles", "raster");
    let tiles = [
        ((0, 0, 0), whole.clone()),
        ((1, 1, 0), whole[..whole.len() - 3].to_vec()),
    ];
    write_pmtiles(&site.path("cut.pmtiles"), TileType::Mvt, &tiles);
    refuses("cut.pmtiles", "tile 1/1/0");
    write_mbtiles(&site.path("cut.mbtiles"), "pbf", &tiles);
    refuses("cut.mbtiles", "tile 1/1/0");
    for name in ["text.pmtiles", "text.mbtiles"] {
        site.write(name, "no archive");
        refuses(name, "no archive of tiles");
    }
    refuses("gone.pmtiles", "cannot read");
}

#[test]
fn no_damage_to_a_tile_causes_a_panic() {
    let (site, mut random) = (site(), fastrand::Rng::with_seed(31));
    let restyle = site.restyle(&plain(), &["base.pmtiles"]);
    let outcomes = (0..200).map(|_| {
        let mut bytes = tile(&[(1, &[("name", "aaaa")], &[[9, 9]])]);
        let at = random.usize(..bytes.len());
        bytes[at] = random.u8(..);
        write_pmtiles(
            &site.path("base.pmtiles"),
            TileType::Mvt,
            &[((0, 0, 0), bytes)],
        );
        restyle
            .write(site.path("labels.pmtiles"), site.path("new.json"))
            .is_ok()
    });
    assert!((1..200).contains(&outcomes.filter(|&is_ok| is_ok).count()));
}

#[test]
fn named_layer_must_be_solved() {
    let site = site();
    let restyle = site.restyle(
        &style([
            layer("names", json!({})),
            layer("turned", json!({ "text-rotate": 9 })),
        ]),
        &["places.csv"],
    );
    site.refuses(
        &restyle.clone().with_layers(["nmaes"]),
        &["\"nmaes\"", "\"names\""],
    );
    site.refuses(
        &restyle.with_layers(["names", "turned"]),
        &["layer \"turned\"", "text-rotate"],
    );
}

#[test]
fn no_output_replaces_a_file_that_the_run_reads() {
    let site = site();
    write_pmtiles(
        &site.path("base.pmtiles"),
        TileType::Mvt,
        &[((0, 0, 0), tile(&[(1, &[("name", "a")], &[[9, 9]])]))],
    );
    let restyle = site.restyle(
        &style([layer("names", json!({ "icon-image": "dot" }))]),
        &["base.pmtiles"],
    );
    let pairs = [
        ["./base.pmtiles", "new.json", "base.pmtiles"],
        ["labels.pmtiles", "style.json", "style.json"],
        ["labels.pmtiles", "icons.json", "icons.json"],
        [
            "labels.pmtiles",
            "fonts/Mono/0-255.pbf",
            "fonts/Mono/0-255.pbf",
        ],
    ];
    for [archive, style, spared] in pairs.map(|names| names.map(|name| site.path(name))) {
        let before = fs::read(&spared).unwrap();
        assert_eq!(
            restyle.write(archive, style).unwrap_err().kind(),
            ErrorKind::Usage
        );
        assert_eq!(fs::read(spared).unwrap(), before);
    }
}

#[test]
fn watcher_stops_the_run() {
    let site = site();
    site.refuses(
        &site
            .restyle(&plain(), &["places.csv"])
            .with_watcher(&|_| ControlFlow::Break(())),
        &["cancelled"],
    );
}
