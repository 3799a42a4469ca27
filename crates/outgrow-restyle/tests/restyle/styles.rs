//! The new style, and the summary.

use outgrow_job::Options;
use serde_json::json;

use crate::site::{Site, layer, solve, style};

#[test]
fn all_but_the_solved_layers_source_filter_and_sort_key_stays() {
    let paint = json!({ "text-color": ["match", ["get", "kind"], "city", "red", "#123"] });
    let names = layer(
        "names",
        json!({ "paint": paint, "minzoom": 3, "metadata": { "own": 1 } }),
    );
    let layers = [
        json!({ "id": "sea", "type": "background" }),
        names,
        layer("off", json!({ "visibility": "none" })),
    ];
    let (mut old, mut new) = (style(layers.clone()), solve(layers, "aaaa,city,10,0").style);
    let source = new["sources"]
        .as_object_mut()
        .unwrap()
        .remove("outgrow")
        .unwrap();
    assert_eq!(
        source,
        json!({ "type": "vector", "url": "pmtiles://labels.pmtiles" })
    );
    old["layers"][1]["source"] = "outgrow".into();
    old["layers"][1]["source-layer"] = "names".into();
    old["layers"][1]["filter"] = outgrow_web::Style::zoom_filter();
    old["layers"][1]["layout"]["symbol-sort-key"] = json!(["get", "outgrow:minzoom"]);
    assert_eq!(new, old);
}

#[test]
fn labels_keep_the_properties_that_are_read_or_asked_for() {
    let site = Site::new();
    site.write(
        "places.csv",
        "name,tint,kind,phone,lon,lat\naaaa,red,city,0123,10,0\n",
    );
    let names = layer(
        "names",
        json!({ "paint": { "text-color": ["get", "tint"] }, "filter": ["has", "kind"] }),
    );
    let restyle = site.restyle(&style([names]), &["places.csv"]);
    let label = site.run(&restyle).unwrap().label(1).clone();
    assert!(
        label["name"] == "aaaa"
            && label["tint"] == "red"
            && label["kind"].is_null()
            && label["phone"].is_null()
    );
    let options = Options::new().with("properties", "phone").unwrap();
    assert_eq!(
        site.run(&restyle.with_options(options)).unwrap().label(1)["phone"],
        "0123"
    );
}

#[test]
fn chosen_side_takes_the_place_of_variable_anchors() {
    let anchors = json!([
        "step",
        ["zoom"],
        ["literal", ["left", "right"]],
        9,
        ["literal", ["top"]]
    ]);
    let members = json!({ "text-variable-anchor": anchors, "text-radial-offset": 1 });
    let solved = solve([layer("names", members)], "aaaa,city,11,0\nbbbb,city,10,0");
    solved.assert_minzoom(2, 0.0);
    assert_eq!(
        [1, 2].map(|id| solved.label(id)["outgrow:side"].clone()),
        [0.0, 1.0]
    );
    let layout = &solved.style["layers"][0]["layout"];
    let by_side = |first, second, deep| {
        json!([
            "step",
            ["zoom"],
            ["match", ["get", "outgrow:side"], first, second],
            9,
            deep
        ])
    };
    let mut anchor = by_side(json!([0]), json!("left"), json!("top"));
    anchor[2].as_array_mut().unwrap().push("right".into());
    assert_eq!(layout["text-anchor"], anchor);
    // The offset gains the padding, and above or below the point loses 7/24 em.
    let mut offset = by_side(
        json!([1]),
        json!(["literal", [-1.2, 0.0]]),
        json!(["literal", [0.0, 0.91]]),
    );
    offset[2]
        .as_array_mut()
        .unwrap()
        .push(json!(["literal", [1.2, 0.0]]));
    assert_eq!(layout["text-offset"], offset);
    assert!(layout["text-variable-anchor"].is_null() && layout["text-radial-offset"].is_null());
}

#[test]
fn summary_says_why_a_layer_is_left_and_whether_it_can_hide_ours() {
    let layers = [
        layer("below", json!({ "text-rotate": 30 })),
        layer("solved", json!({})),
        layer("empty", json!({ "filter": ["==", "kind", "lake"] })),
        layer("roads", json!({ "source-layer": "roads" })),
        layer(
            "live",
            json!({ "text-size": ["global-state", "size"], "text-ignore-placement": true }),
        ),
    ];
    let summary = solve(layers, "aaaa,city,10,0\nbbbb,city,10,0").summary;
    let lines = [
        r#"layer "live": left to MapLibre, since we can't follow its operator "global-state""#,
        r#"layer "roads": left to MapLibre, since no input has the layer "roads"; it lies above solved layers and can still hide their labels"#,
        r#"layer "empty": left to MapLibre, since no feature passes its filter and has a text or an icon"#,
        r#"layer "solved": 2 labels, of which 1 never find room"#,
        r#"layer "below": left to MapLibre, since we can't follow its text-rotate"#,
    ];
    assert_eq!(
        Vec::from_iter(summary.layers().iter().map(ToString::to_string)),
        lines
    );
}

#[test]
fn style_without_glyphs_gets_them_and_is_told_of_a_font_that_stands_in() {
    let site = Site::new();
    site.write("places.csv", "name,lon,lat\nΑθήνα,23.7,38\n");
    let mut bare = style([layer("names", json!({}))]);
    bare.as_object_mut().unwrap().remove("glyphs");
    let solved = site.run(&site.restyle(&bare, &["places.csv"])).unwrap();
    assert_eq!(solved.style["glyphs"], "new.glyphs/{fontstack}/{range}.pbf");
    assert!(site.path("new.glyphs/Mono/768-1023.pbf").exists());
    assert!(solved.summary.warnings()[0].contains(r#""Mono" is drawn in "Noto Sans Regular""#));
}

#[test]
fn globe_is_reported() {
    let (site, mut globe) = (Site::new(), style([layer("names", json!({}))]));
    site.write("places.csv", "name,lon,lat\naaaa,10,0\n");
    globe["projection"] = json!({ "type": "globe" });
    let solved = site.run(&site.restyle(&globe, &["places.csv"])).unwrap();
    assert!(solved.summary.warnings()[0].contains("\"globe\""));
}

#[test]
fn second_run_leaves_the_layers_of_the_first() {
    let site = Site::new();
    site.write("names.csv", "name,lon,lat\naaaa,10,0\n");
    let solved = solve([layer("names", json!({}))], "aaaa,city,10,0").style;
    site.refuses(
        &site.restyle(&solved, &["names.csv"]),
        &["an earlier run solved it"],
    );
}

#[test]
fn ids_of_a_file_are_published_only_to_a_layer_that_reads_them() {
    let hover =
        json!({ "text-opacity": ["case", ["boolean", ["feature-state", "hover"], false], 1, 0.5] });
    for (paint, id) in [(json!({}), 1), (hover, 4711)] {
        let site = Site::new();
        site.write("places.csv", "id,name,lon,lat\n4711,aaaa,0,0\n");
        let style = style([layer("names", json!({ "paint": paint }))]);
        let solved = site.run(&site.restyle(&style, &["places.csv"])).unwrap();
        solved.assert_minzoom(id, 0.0);
    }
}

#[test]
#[cfg(unix)]
fn url_from_the_root_starts_at_the_style_or_is_a_whole_path() {
    let site = Site::new();
    site.write("places.csv", "name,lon,lat\naaaa,0,0\n");
    for folder in ["/fonts".into(), site.path("fonts").display().to_string()] {
        let mut style = style([layer("names", json!({}))]);
        style["glyphs"] = format!("{folder}/{{fontstack}}/{{range}}.pbf").into();
        let solved = site.run(&site.restyle(&style, &["places.csv"])).unwrap();
        solved.assert_minzoom(1, 0.0);
    }
}
