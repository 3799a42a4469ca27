use outgrow_geo::Geometry;

use crate::parsed;

const SAMPLES: [&str; 9] = [
    "POINT (1.5 -2)",
    "POINT Z (1 2 3)",
    "LINESTRING ZM (0 0 1 2,0.1 0.0000001 3 4)",
    "POLYGON ((0 0,9 0,0 9,0 0),(1 1,2 1,1 2,1 1))",
    "MULTIPOINT (1 2,3 4)",
    "MULTILINESTRING ((0 0,1 1),(2 2,3 3))",
    "MULTIPOLYGON (((0 0,1 0,0 1,0 0)),((5 5,6 5,5 6,5 5)))",
    "MULTIPOLYGON (EMPTY,((5 5,6 5,5 6,5 5)))",
    "GEOMETRYCOLLECTION (POINT (1 2),GEOMETRYCOLLECTION (LINESTRING (0 0,1 1)))",
];

fn encodings(geometry: &Geometry) -> [Vec<u8>; 4] {
    let (mut wkt, mut json, wkb) = (Vec::new(), Vec::new(), geometry.to_wkb());
    geometry.write_wkt(&mut wkt);
    geometry.write_geojson(&mut json);
    let hex: String = wkb.iter().map(|byte| format!("{byte:02X}")).collect();
    [wkt, json, wkb, hex.into_bytes()]
}

fn refusal(bytes: &[u8]) -> String {
    Geometry::parse(bytes).unwrap_err().to_string()
}

#[test]
fn every_encoding_reads_back_the_same() {
    for sample in SAMPLES {
        let geometry = parsed(sample);
        let encodings = encodings(&geometry);
        assert_eq!(encodings[0], sample.as_bytes());
        for bytes in encodings {
            assert_eq!(Geometry::parse(&bytes).unwrap().as_ref(), Some(&geometry));
        }
    }
}

#[test]
fn other_programs_spellings_are_read() {
    for (spelling, plain) in [
        ("SRID=4326;point(1 2)", "POINT (1 2)"),
        ("POINT(1 2 3)", "POINT Z (1 2 3)"),
        ("POINTM(1 2 3)", "POINT M (1 2 3)"),
        ("MULTIPOINT((1 2), (3e0 4))", "MULTIPOINT (1 2,3 4)"),
        (
            "LineString(1 2 3 4, 5 6 7 8)",
            "LINESTRING ZM (1 2 3 4,5 6 7 8)",
        ),
        (
            "GEOMETRYCOLLECTION(POINT(1 2 3),LINESTRING(0 0 1,1 1 2))",
            "GEOMETRYCOLLECTION Z (POINT Z (1 2 3),LINESTRING Z (0 0 1,1 1 2))",
        ),
        ("00000000013FF00000000000004000000000000000", "POINT (1 2)"),
        (
            r"\x01010000a0e6100000000000000000f03f00000000000000400000000000000840",
            "POINT Z (1 2 3)",
        ),
        (
            r#" {"coordinates": [1, 2], "x": {"type": "]\""}, "type": "Point"}"#,
            "POINT (1 2)",
        ),
    ] {
        assert_eq!(encodings(&parsed(spelling))[0], plain.as_bytes());
    }
}

#[test]
fn a_geometry_without_a_position_is_none() {
    for empty in [
        " ",
        "null",
        "POINT EMPTY",
        "POLYGON Z EMPTY",
        "GEOMETRYCOLLECTION (POINT EMPTY)",
        "0101000000000000000000F87F000000000000F87F",
        r#"{"type":"Point","coordinates":[]}"#,
    ] {
        assert_eq!(Geometry::parse(empty.as_bytes()), Ok(None), "{empty}");
    }
}

#[test]
fn the_short_cut_for_points_agrees_with_the_parser() {
    for sample in SAMPLES {
        let expected = (sample == SAMPLES[0]).then_some([1.5, -2.0]);
        assert_eq!(Geometry::wkb_point(&parsed(sample).to_wkb()), expected);
    }
}

#[test]
fn a_refusal_gives_the_cause() {
    assert_eq!(
        refusal(b"POINT (1 x)"),
        "is not valid WKT: Expected a number for the Y coordinate"
    );
    assert!(refusal(b"POINT (1 1e999)").contains("not finite"));
    assert!(refusal(b"CIRCULARSTRING (0 0,1 1,2 0)").contains("CIRCULARSTRING"));
    assert!(refusal(b"0102000000FFFFFFFF").contains("cut short"));
    assert!(refusal(b"010800000000000000").contains("CONVERT_TO_LINEAR"));
    assert!(refusal(b"POINT (1 2) POINT (3 4)").contains("more follows"));
    assert!(refusal(br#"{"type":"Point","coordinates":[1]}"#).contains("two or more numbers"));
    assert!(refusal(b"LINESTRING (0 0,1 1 1)").contains("too many numbers"));
    assert!(refusal(b"POLYGON ((0 0,1 1,1 0)").contains("cut short"));
    let long = format!("LINESTRING ({}0 0)", "0 0,".repeat(1 << 22));
    assert!(refusal(long.as_bytes()).contains("more than 4194304"));
}

#[test]
fn deep_nesting_is_refused() {
    let json = r#"{"type":"GeometryCollection","geometries":["#;
    for (open, close) in [
        ("GEOMETRYCOLLECTION(", ")"),
        (json, "]}"),
        ("010700000001000000", ""),
    ] {
        let nested = open.repeat(10_000) + &close.repeat(10_000);
        assert!(refusal(nested.as_bytes()).contains("nested"));
    }
}

#[test]
fn damaged_bytes_are_refused_or_have_a_finite_label() {
    let mut random = fastrand::Rng::with_seed(1);
    for whole in SAMPLES
        .into_iter()
        .flat_map(|sample| encodings(&parsed(sample)))
    {
        assert!(Geometry::parse(&whole[..whole.len() - 1]).is_err());
        for _ in 0..100 {
            let mut bytes = whole.clone();
            bytes[random.usize(..whole.len())] = random.u8(..);
            if let Ok(Some(geometry)) = Geometry::parse(&bytes) {
                let label = geometry
                    .label_point(outgrow_geo::Surface::Mercator)
                    .unwrap();
                assert!(label.iter().all(|value| value.is_finite()), "{geometry:?}");
            }
        }
    }
}

#[test]
fn an_outline_is_one_flat_polygon_or_several() {
    let parts = outgrow_geo::parse_outline(SAMPLES[3]).unwrap();
    assert_eq!(parts[0][1][1], [2.0, 1.0]);
    for text in [
        SAMPLES[0],
        "POLYGON Z ((0 0 0,1 0 0,0 1 0))",
        "POLYGON ((0 0,1 0,0 1)) x",
    ] {
        assert!(outgrow_geo::parse_outline(text).is_err(), "{text}");
    }
}

#[test]
fn a_height_that_only_some_positions_have_survives() {
    let line = parsed(r#"{"type":"LineString","coordinates":[[0,0],[1,1,5]]}"#);
    for bytes in encodings(&line) {
        assert_eq!(Geometry::parse(&bytes).unwrap().as_ref(), Some(&line));
    }
    assert_eq!(Geometry::from_geozero(&line), Ok(Some(line)));
}

#[test]
fn the_srid_is_found_in_every_spelling() {
    for (text, srid) in [
        (" srid = 3857 ;POINT(1 2)", Some(3857)),
        (
            "0101000020CD10000066666666667661409A99999999D94140",
            Some(4301),
        ),
        (
            r"\x0020000001000010CD3FF00000000000004000000000000000",
            Some(4301),
        ),
        ("SRID=0;POINT(1 2)", None),
        ("SRID=-1;POINT(1 2)", None),
        ("00000000013FF00000000000004000000000000000", None),
    ] {
        assert_eq!(Geometry::srid(text.as_bytes()), srid, "{text}");
        assert!(parsed(text).as_point().is_some());
    }
    assert!(refusal(b"SRID=tokyo;POINT(1 2)").contains("SRID=4326;"));
}
