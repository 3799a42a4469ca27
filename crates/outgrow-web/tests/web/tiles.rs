use outgrow_web::{Property, PropertyValue, TileRules, TileZooms};
use serde_json::{Map, Value, json};

use crate::maps::solve;

const NEVER: f64 = f64::INFINITY;

/// A label's properties, without the prefix of their names.
pub(crate) fn properties(rules: &TileRules<'_>, rank: usize) -> Value {
    let pairs = rules.values(rank).map(|(property, value)| {
        assert_eq!(rules.value(rank, property).as_ref(), Some(&value));
        assert_eq!(property.is_text(), matches!(value, PropertyValue::Text(_)));
        let name = property.name().strip_prefix(Property::PREFIX).unwrap();
        match value {
            PropertyValue::Number(number) => (name.into(), json!(number)),
            PropertyValue::Text(text) => (name.into(), json!(text)),
        }
    });
    pairs.collect::<Map<_, _>>().into()
}

fn merged(zooms: TileZooms, own: Value) -> Value {
    serde_json::from_str(&zooms.to_tippecanoe(Some(&own.to_string()))).unwrap()
}

#[test]
fn properties_are_what_was_measured_and_only_what_applies() {
    let table = "name,lon,lat,icon,until; 1e9 ,0,0,6,9;,90,0,8,;Twin,90,0,8,";
    let map = solve(
        table,
        "icon=icon anchor=top-left show_until=until offset_x=1",
    );
    let rules = TileRules::new(&map, 14);
    let named = json!({
        "minzoom": 0.0, "from": 0.0, "until": 9.0, "text": "1e9", "font_size": 12.0, "anchor": "top-left",
        "offset_x": 6.0, "offset_y": 5.0, "icon_width": 6.0, "icon_height": 6.0,
    });
    let icon_alone = json!({ "minzoom": 0.0, "from": 0.0, "icon_width": 8.0, "icon_height": 8.0 });
    let all: Vec<Value> = (0..3).map(|rank| properties(&rules, rank)).collect();
    assert_eq!(all, [named, icon_alone, json!({})]);
    assert_eq!(rules.properties().len(), 10);
    assert!(!rules.properties().contains(&Property::Radius));
}

#[test]
fn a_label_passes_early_only_behind_a_hider_that_holds_it_back_all_the_way() {
    let pair = "name,lon,lat,from,until,must;Alder,0,0,0,,;Birch,1,0,,,";
    for (table, flags, is_early) in [
        (pair, "", true),
        (pair, "icon=6 anchor=left", true),
        (&pair.replace("0,0,0,,", "0,0,0,,1"), "keep=must", true),
        (
            &pair.replace("0,0,0,,", "0,0,4.1,,"),
            "show_from=from",
            false,
        ),
        (&format!("{pair};Cedar,9,9,,,1"), "group=must", false),
        (pair, "show_all=4.5", false),
        ("lon,lat;0,0;1,0", "radius=12", false),
        ("name,lon,lat;Alder,179.5,0;Birch,-179.5,0", "", false),
        // MapLibre's boxes are smaller than these, and pass each other.
        (
            "name,lon,lat,dy;Alder,0,0,0;Birch,1,0,18.3",
            "offset_y=dy",
            false,
        ),
    ] {
        let map = solve(table, flags);
        let (minzoom, rules) = (map.label(1).minzoom, TileRules::new(&map, 14));
        let whole = if is_early {
            minzoom.floor()
        } else {
            minzoom.ceil()
        };
        assert!(minzoom.fract() > 0.0, "{table} {flags}");
        assert_eq!(properties(&rules, 1)["from"], whole, "{table} {flags}");
        assert_eq!(
            properties(&rules.without_early_labels(), 1)["from"],
            minzoom.ceil()
        );
    }
}

#[test]
fn a_text_that_comes_later_has_zooms_of_its_own() {
    let table = "name,short,lon,lat;Oakhaven,,8,0;Saint Bartholomew upon Wold,St B.,9,0";
    for (flags, rank, first_tiles, expected) in [
        // The short text is due from 4.98. The full one is from 6.38, and waits for a whole zoom.
        ("short_text=short", 1, 4, json!([4.0, 4.0, 7.0])),
        // The second dot holds the first name back until 5.66.
        (
            "icon=6 anchor=left icons=always",
            0,
            0,
            json!([0.0, null, 5.0]),
        ),
    ] {
        let map = solve(table, flags);
        let rules = TileRules::new(&map, 14);
        let all = properties(&rules, rank);
        assert_eq!(
            json!(["from", "short_from", "text_from"].map(|key| &all[key])),
            expected
        );
        assert_eq!(rules.zooms(rank).range(), Some(first_tiles..=14));
    }
}

#[test]
fn disks_and_boxes_have_their_size_and_no_text() {
    for (flags, expected) in [
        (
            "radius=7",
            json!({ "minzoom": 0.0, "from": 0.0, "radius": 7.0 }),
        ),
        (
            "width=7 height=3",
            json!({ "minzoom": 0.0, "from": 0.0, "width": 7.0, "height": 3.0 }),
        ),
    ] {
        let map = solve("name,lon,lat;A,0,0", flags);
        assert_eq!(properties(&TileRules::new(&map, 14), 0), expected);
    }
}

#[test]
fn text_has_only_the_line_breaks_that_were_measured() {
    let map = solve("name,lon,lat;\nA \r\n\n B\n\n,0,0", "");
    assert_eq!(properties(&TileRules::new(&map, 14), 0)["text"], "A\n\nB");
}

#[test]
fn point_beyond_mercator_is_where_it_was_solved() {
    let map = solve("name,lon,lat;Pole,10,-90", "");
    let [lon, lat] = TileRules::new(&map, 14).point(0);
    assert!(lon == 10.0 && (lat + 85.0511).abs() < 1e-4);
}

#[test]
fn label_is_in_the_tiles_whose_span_meets_its_own() {
    for (minzoom, until, expected) in [
        (0.0, NEVER, Some(0..=14)),
        (13.2, NEVER, Some(13..=14)),
        (300.0, NEVER, Some(14..=14)),
        (3.0, 7.0, Some(3..=6)),
        (3.9, 7.1, Some(3..=7)),
        (0.0, 0.5, Some(0..=0)),
        (16.0, 18.0, Some(14..=14)),
        (NEVER, 7.0, None),
        (NEVER, NEVER, None),
    ] {
        assert_eq!(TileZooms::new(minzoom, until, 14).range(), expected);
    }
}

#[test]
fn label_that_is_never_shown_gets_an_empty_range() {
    let member = |max_zoom| TileZooms::new(NEVER, NEVER, max_zoom).to_tippecanoe(None);
    assert_eq!(member(14), r#"{"minzoom":14,"maxzoom":0}"#);
    assert_eq!(member(0), r#"{"minzoom":0}"#);
}

#[test]
fn own_member_is_kept_and_the_narrower_limits_hold() {
    let own = json!({ "minzoom": 4, "maxzoom": 10, "layer": "place" });
    for (minzoom, until, expected) in [
        (1.5, NEVER, [4, 10]),
        (6.5, 8.0, [6, 7]),
        (NEVER, NEVER, [14, 0]),
    ] {
        let member = merged(TileZooms::new(minzoom, until, 14), own.clone());
        assert_eq!(
            [&member["minzoom"], &member["maxzoom"]],
            expected.map(Value::from).each_ref()
        );
        assert_eq!(TileZooms::layer(&member.to_string()).unwrap(), "place");
        assert_eq!(TileZooms::given(&member.to_string()), own.to_string());
    }
    let zooms = TileZooms::new(6.5, NEVER, 14);
    assert_eq!(merged(zooms, json!({ "minzoom": "9" }))["minzoom"], "9");
    assert_eq!(merged(zooms, json!([9])), json!({ "minzoom": 6 }));
}

#[test]
fn changed_limit_is_a_fault_and_a_given_one_is_not() {
    let zooms = TileZooms::new(6.5, 9.0, 14);
    for own in [
        json!(null),
        json!({ "minzoom": 7 }),
        json!({ "maxzoom": 7, "layer": "a" }),
    ] {
        let member = merged(zooms, own);
        assert_eq!(zooms.fault_in(&member.to_string()), None);
        for (key, wrong) in [
            ("minzoom", 5),
            ("minzoom", 8),
            ("maxzoom", 6),
            ("maxzoom", 9),
        ] {
            let mut forged = member.clone();
            forged[key] = wrong.into();
            let fault = zooms.fault_in(&forged.to_string()).unwrap();
            assert!(
                fault.starts_with(&format!("tippecanoe.{key} is {wrong},")),
                "{fault}"
            );
        }
    }
}
