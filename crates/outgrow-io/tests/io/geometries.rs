//! Which rows are points, and the geometry and coordinate system that are written.

use outgrow_columns::{Columns, Notation, Request};
use outgrow_io::{ErrorKind, Format, Note, Writer};
use serde_json::json;

use crate::support::{collection, json, output, refusal, table};

const GRID: &str = r#""crs":{"type":"name","properties":{"name":"EPSG:27700"}},"#;
const POINT: &str =
    r#""geometry":{"type":"Point","coordinates":[1000.0,2000,5]},"properties":{"a":1,"b":2}"#;
const LINE: &str = r#""bbox":[0,0,1,1],"geometry":{"type":"LineString","coordinates":[[0,0],[3000,1000]]},"properties":{"a":"x"}"#;

#[test]
fn a_multipoint_of_one_is_a_point_and_other_flaws_count_only_with_shapes() {
    let multi =
        |points: &str| format!(r#""geometry":{{"type":"MultiPoint","coordinates":{points}}}"#);
    let mut table = table(
        "a",
        &collection("", &[&multi("[[8,50]]"), &multi("[[1,2],[3,4]]"), LINE]),
    );
    let geometry = table.geometry().unwrap();
    let [x, y] = geometry.point.unwrap();
    let numbers = vec![
        (x, Notation::Degrees),
        (y, Notation::Degrees),
        (0, Notation::Optional),
    ];
    let mut request = Request {
        numbers,
        ..Request::default()
    };
    let cells = Columns::read(&mut table, &request).unwrap();
    assert_eq!([cells.numbers[0][0], cells.numbers[1][0]], [8.0, 50.0]);
    assert!(cells.numbers[0][1].is_nan() && cells.invalid.is_empty());

    request.bytes.extend(geometry.shape);
    let cells = Columns::read(&mut table, &request).unwrap();
    assert!(cells.bytes[0][2].starts_with(br#"{"type":"LineString""#));
    assert_eq!(
        cells
            .invalid
            .iter()
            .map(|(row, flaw)| (*row, flaw.column()))
            .collect::<Vec<_>>(),
        [(2, Some(0))]
    );
}

#[test]
fn a_given_point_replaces_any_geometry_but_that_very_point() {
    let table = table("a", &collection(GRID, &[POINT, LINE, r#""id":7"#]));
    let writer = || Writer::new(&table, Format::GeoJson).with_points(|_| Some([1000.0, 2000.0]));
    let written = json(writer().with_properties(table.find("b").unwrap()));
    let point = json!({"type": "Point", "coordinates": [1000, 2000]});
    assert_eq!(written["crs"]["properties"]["name"], "EPSG:27700");
    assert_eq!(
        written["features"][0]["geometry"]["coordinates"],
        json!([1000.0, 2000, 5])
    );
    assert_eq!(written["features"][0]["properties"], json!({"b": 2}));
    assert_eq!(
        written["features"][1],
        json!({"type": "Feature", "geometry": point, "properties": {}})
    );
    assert_eq!(written["features"][2]["geometry"], point);
    assert_eq!(writer().loss().unwrap(), "the original geometries");
    assert_eq!(Writer::new(&table, Format::GeoJson).loss(), None);
    assert_eq!(
        Writer::new(&table, Format::Csv).loss().unwrap(),
        "the collection's \"crs\""
    );
}

#[test]
fn reprojection_moves_every_position_and_drops_what_described_the_old_ones() {
    let table = table("a", &collection(GRID, &[POINT, LINE]));
    assert_eq!(table.crs(), Some("EPSG:27700"));
    let writer = |format| {
        Writer::new(&table, format).with_wgs84(|_, xy| Some(xy.map(|metres| metres / 1000.0)))
    };
    let written = json(writer(Format::GeoJson));
    assert!(written.get("crs").is_none() && written["features"][1].get("bbox").is_none());
    assert_eq!(
        written["features"][0]["geometry"]["coordinates"],
        json!([1, 2, 5])
    );
    assert_eq!(
        written["features"][1]["geometry"]["coordinates"],
        json!([[0, 0], [3, 1]])
    );
    let csv = output(writer(Format::Csv));
    assert!(
        csv.starts_with("a,b,lon,lat,altitude,geometry\n1,2,1,2,5,\nx,,,,,\"LINESTRING"),
        "{csv}"
    );
    assert!(csv.contains("3 1"), "{csv}");
}

#[test]
fn wkt_becomes_the_geometry_and_points_off_the_globe_draw_a_note_unless_declared() {
    let table = table(
        "a.csv",
        "WKT,name\nPOINT (800 50),a\n\"LINESTRING (0 0, 1 1)\",b\nnowhere,c\n",
    );
    let writer = || Writer::new(&table, Format::GeoJson).with_shape(table.find("wkt").unwrap());
    let features = &json(writer())["features"];
    assert_eq!(
        features[0]["geometry"],
        json!({"type": "Point", "coordinates": [800, 50]})
    );
    assert_eq!(features[1]["geometry"]["type"], "LineString");
    assert_eq!(features[2]["geometry"], json!(null));
    assert_eq!(writer().write(Vec::new()).unwrap(), [Note::OutsideWgs84(1)]);
    assert_eq!(
        writer().with_crs("EPSG:3857").write(Vec::new()).unwrap(),
        []
    );
    assert_eq!(
        json(writer().with_crs("EPSG:3857"))["crs"]["properties"]["name"],
        "EPSG:3857"
    );
}

#[test]
fn features_in_two_coordinate_systems_are_refused() {
    let declaring = format!("{GRID}{POINT}");
    assert_eq!(
        table("a", &collection("", &[&declaring])).crs(),
        Some("EPSG:27700")
    );
    assert!(refusal("a", &collection("", &[&declaring, POINT])).contains("two coordinate systems"));
}

#[test]
fn a_member_that_is_not_json_is_an_error() {
    let table = table("a.csv", "k\n1\n");
    let writer = |json: &'static str| {
        Writer::new(&table, Format::GeoJsonLines).member("m", move |_| Some(json.into()))
    };
    for json in ["", "{\"a\":}", "1,\"x\":2", "NaN"] {
        let error = writer(json).write(Vec::new()).unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Syntax, Some(2)));
    }
    assert!(output(writer(" [1,\n2]\n")).starts_with(r#"{"type":"Feature","m":[1,2],"#));
}
