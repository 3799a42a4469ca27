//! Who wins, and when the filter lets a label through.

use serde_json::{Value as Json, json};

use crate::site::{Site, layer, parting, solve, style};

const PAIR: &str = "aaaa,town,10,0\nbbbb,city,11,0";

fn of_kind(kind: &str, mut members: Json) -> Json {
    members["filter"] = json!(["==", "kind", kind]);
    layer(kind, members)
}

#[test]
fn upper_layer_wins_then_the_lower_sort_key_then_the_earlier_feature() {
    let late = parting(24.0, 1.0);
    solve([layer("all", json!({}))], PAIR).assert_minzoom(2, late);
    let key = json!({ "symbol-sort-key": ["match", ["get", "kind"], "city", 1, 2] });
    solve([layer("all", key)], PAIR).assert_minzoom(1, late);
    let towns = of_kind("town", json!({ "symbol-sort-key": -5 }));
    solve([towns, of_kind("city", json!({}))], PAIR).assert_minzoom(1, late);
}

#[test]
fn label_passes_early_only_behind_one_that_maplibre_is_sure_to_test() {
    // They part at zoom 5.09.
    let from = |city: Json, town: Json| {
        let solved = solve(
            [of_kind("town", town), of_kind("city", city)],
            "aaaa,town,10,0\nbbbb,city,10.4,0",
        );
        solved.assert_minzoom(1, parting(24.0, 0.4));
        solved.label(1)["outgrow:from"].clone()
    };
    assert_eq!(from(json!({}), json!({})), 5.0);
    assert_eq!(
        from(json!({ "text-ignore-placement": true }), json!({})),
        6.0
    );
    assert_eq!(from(json!({ "minzoom": 5.2 }), json!({})), 6.0);
    assert_eq!(
        from(json!({}), json!({ "text-overlap": "cooperative" })),
        6.0
    );
}

#[test]
fn label_waits_for_a_whole_zoom_if_its_hider_is_in_another_tile() {
    let solved = solve(
        [layer("all", json!({}))],
        "aaaa,town,-0.2,1\nbbbb,city,0.2,1",
    );
    solved.assert_minzoom(2, parting(24.0, 0.4));
    assert_eq!(solved.label(2)["outgrow:from"], 6.0);
}

#[test]
fn label_that_may_overlap_is_always_shown_and_in_the_way_of_lower_layers_only() {
    let layers = [
        of_kind("village", json!({})),
        of_kind("stop", json!({ "text-allow-overlap": true })),
        of_kind("city", json!({})),
    ];
    let rows = "aaaa,city,10,0\naaaa,city,9,0\nbbbb,stop,10.1,0\nbbbb,stop,10.2,0\ncccc,village,10.7,0\ndddd,village,8.5,0";
    let solved = solve(layers, rows);
    [1, 3, 4]
        .into_iter()
        .for_each(|id| solved.assert_minzoom(id, 0.0));
    solved.assert_minzoom(2, parting(24.0, 1.0));
    solved.assert_minzoom(5, parting(24.0, 0.5));
    solved.assert_minzoom(6, parting(24.0, 0.5));
}

#[test]
fn range_comes_from_the_layer_and_from_a_filter_on_the_zoom() {
    let filter = json!(["any", ["<", ["zoom"], 6], [">=", ["zoom"], 9]]);
    let solved = solve(
        [layer(
            "all",
            json!({ "minzoom": 2.5, "maxzoom": 12, "filter": filter }),
        )],
        "aaaa,town,10,0",
    );
    let range = |it: &Json| {
        ["minzoom", "from", "until"].map(|key| it[format!("outgrow:{key}")].as_f64().unwrap())
    };
    assert_eq!(
        Vec::from_iter(solved.features.iter().map(range)),
        [[2.5, 2.0, 6.0], [9.0, 9.0, 12.0]]
    );
}

#[test]
fn optional_text_follows_its_icon() {
    let members = json!({ "icon-image": "dot", "text-optional": true, "text-field": ["step", ["zoom"], ["get", "name"], 12, "x"] });
    let solved = solve(
        [layer("all", members)],
        "a,town,10,0\nbbbbbbbbbbbb,town,11,0",
    );
    solved.assert_minzoom(2, parting(39.0, 1.0));
    let bare = solved
        .features
        .iter()
        .find(|it| it["outgrow:icon_only"] == true)
        .unwrap();
    assert!((bare["outgrow:minzoom"].as_f64().unwrap() - parting(14.0, 1.0)).abs() < 1e-6);
    assert_eq!(bare["outgrow:until"], solved.label(2)["outgrow:from"]);
    let gated = |text| json!(["case", ["has", "outgrow:icon_only"], "", text]);
    let field = json!([
        "step",
        ["zoom"],
        gated(json!(["get", "name"])),
        12,
        gated(json!("x"))
    ]);
    assert_eq!(solved.style["layers"][0]["layout"]["text-field"], field);
}

#[test]
fn icon_that_may_overlap_stays_while_its_optional_text_waits() {
    for ignored in [false, true] {
        let members = json!({
            "icon-image": "dot", "text-optional": true, "icon-allow-overlap": true, "icon-ignore-placement": ignored,
        });
        let solved = solve([layer("all", members)], PAIR);
        solved.assert_minzoom(2, parting(24.0, 1.0));
        assert!(
            solved
                .features
                .iter()
                .any(|it| it["id"] == 2 && it["outgrow:from"] == 0.0)
        );
    }
}

#[test]
fn numbers_that_a_style_computes_with_are_read_as_people_type_them() {
    let people = json!(["get", "people"]);
    let by_people = [
        json!({ "symbol-sort-key": ["-", people] }),
        json!({ "symbol-sort-key": ["-", ["coalesce", people, 0]] }),
        json!({ "symbol-sort-key": ["-", ["to-number", people]] }),
        json!({ "symbol-sort-key": ["case", [">", people, 1000], 0, 1] }),
    ];
    for members in by_people {
        let (site, style) = (Site::new(), style([layer("all", members)]));
        let write = |[a, b]: [&str; 2]| {
            site.write(
                "Places.csv",
                format!("name;people;lon;lat\naaaa;{a};10;0\nbbbb;{b};11;0\n"),
            );
            site.restyle(&style, &["Places.csv"])
        };
        site.refuses(&write(["900", "many"]), &["line 3", "people"]);
        for large in ["1500", "1,200,000", "1.200.000", "12 000"] {
            (site.run(&write(["900", large])).unwrap()).assert_minzoom(1, parting(24.0, 1.0));
        }
    }
}
