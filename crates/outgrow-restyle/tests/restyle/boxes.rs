//! Each property gives the box that MapLibre would test.

use serde_json::{Value as Json, json};

use crate::site::{layer, parting, solve};

/// Two labels a degree apart on the equator part once they are `pixels` apart.
#[track_caller]
fn assert_reach(members: Json, name: &str, pixels: f64) {
    let solved = solve(
        [layer("names", members)],
        &format!("{name},dot,10,0\n{name},dot,11,0"),
    );
    solved.assert_minzoom(1, 0.0);
    solved.assert_minzoom(2, parting(pixels, 1.0));
}

#[test]
fn text_is_as_wide_as_its_glyphs_spacing_and_padding() {
    assert_reach(json!({}), "aaaa", 24.0);
    assert_reach(
        json!({ "text-padding": 5, "text-letter-spacing": 0.1 }),
        "aaaa",
        33.0,
    );
    assert_reach(json!({ "text-transform": "uppercase" }), "aßß", 29.0);
    assert_reach(json!({ "text-max-width": 3 }), "aaaa bbb", 24.0);
}

#[test]
fn every_spelling_of_a_text_is_measured() {
    assert_reach(
        json!({ "text-field": "{name}/{kind}{absent}" }),
        "aaaa",
        44.0,
    );
    assert_reach(
        json!({ "text-field": { "type": "identity", "property": "kind" } }),
        "aaaa",
        19.0,
    );
    let sections = json!(["format", ["get", "name"], { "font-scale": 2 }, "b", {}]);
    assert_reach(json!({ "text-field": sections }), "aaaa", 49.0);
}

#[test]
fn size_is_that_of_the_next_whole_zoom_and_padding_that_of_its_own() {
    // From zoom 4 on the text counts as 15 pixels. The padding would grow only at zoom 5.
    let size = json!({ "stops": [[0, 10], [4, 10], [5, 15]] });
    assert_reach(
        json!({ "text-size": size, "text-padding": ["step", ["zoom"], 2, 5, 4] }),
        "aaaa",
        34.0,
    );
}

#[test]
fn label_that_grows_into_a_neighbour_waits_until_they_part_for_good() {
    assert_reach(
        json!({ "text-size": ["step", ["zoom"], 10, 8, 100] }),
        "aaaa",
        204.0,
    );
    assert_reach(
        json!({ "text-field": ["step", ["zoom"], "a", 4, "aaaaaa"] }),
        "a",
        34.0,
    );
}

#[test]
fn expression_that_fails_gives_the_default() {
    assert_reach(json!({ "text-size": ["get", "kind"] }), "aaaa", 36.0);
}

#[test]
fn icon_is_scaled_padded_and_rotated() {
    let icon = json!({ "text-field": "", "icon-image": "{kind}", "icon-size": 2, "icon-padding": [0, 1, 10, 3] });
    assert_reach(icon.clone(), "a", 24.0);
    let mut turned = icon;
    turned["icon-rotate"] = 90.into();
    assert_reach(turned, "a", 30.0);
}

#[test]
fn text_stands_beside_its_icon_at_its_anchor_and_offset() {
    // The text ends 10 + 20 + 2 pixels right of its point, and the next icon starts 7 left of its own.
    assert_reach(
        json!({ "icon-image": "dot", "text-anchor": "left", "text-offset": [1, 0] }),
        "aaaa",
        39.0,
    );
    assert_reach(
        json!({ "icon-image": "dot", "text-anchor": "left", "text-radial-offset": 1 }),
        "aaaa",
        39.0,
    );
}

#[test]
fn icon_that_the_sprite_lacks_takes_no_room_and_is_reported() {
    let solved = solve(
        [layer(
            "names",
            json!({ "icon-image": "{kind}", "icon-size": 9 }),
        )],
        "aaaa,pin,10,0\naaaa,pin,11,0",
    );
    solved.assert_minzoom(2, parting(24.0, 1.0));
    assert!(solved.summary.warnings()[0].contains(r#"the sprite lacks "pin""#));
}
