//! Shapes through `serde`.

use std::fmt::Debug;

use outgrow_geometry::{Ball, Cap, Cube, Disk, Rect, Square, WrappedRect};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::palette::Palette;

fn round_trip<S: Serialize + DeserializeOwned + Debug>(shape: S) -> String {
    let text = serde_json::to_string(&shape).unwrap();
    let back: S = serde_json::from_str(&text).unwrap();
    // Unlike `==`, this tells the two zeros apart.
    assert_eq!(format!("{back:?}"), format!("{shape:?}"));
    text
}

#[test]
fn shapes_come_back_bit_for_bit() {
    for mut palette in (0..300).map(Palette::new) {
        let [x, y] = palette.point();
        round_trip(Disk::new([x, y], palette.rate()).unwrap());
        // Longer than any array that `serde` knows.
        round_trip(Ball::new(palette.point::<40>(), palette.rate()).unwrap());
        round_trip(Cube::new(palette.point::<3>(), palette.rate()).unwrap());
        round_trip(palette.rect([x, y]));
        round_trip(WrappedRect::new(palette.rect([0.0, y]), palette.length(6.0)).unwrap());
        round_trip(Cap::new(x, y % 90.0, palette.rate()).unwrap());
    }
}

#[test]
fn shapes_are_stored_as_the_arguments_of_their_constructors() {
    let centered = r#"{"center":[1.0,2.0],"rate":3.0}"#;
    assert_eq!(round_trip(Disk::new([1.0, 2.0], 3.0).unwrap()), centered);
    assert_eq!(round_trip(Square::new([1.0, 2.0], 3.0).unwrap()), centered);
    assert_eq!(
        round_trip(Cap::new(370.0, 2.0, 3.0).unwrap()),
        r#"{"lon":370.0,"lat":2.0,"rate":3.0}"#
    );
    let rect = Rect::new([1.0, 2.0], [3.0, 4.0], [5.0, 6.0]).unwrap();
    let corners = r#"{"anchor":[1.0,2.0],"min":[3.0,4.0],"max":[5.0,6.0]}"#;
    assert_eq!(round_trip(rect), corners);
    assert_eq!(
        round_trip(WrappedRect::new(rect, 7.0).unwrap()),
        format!(r#"{{"rect":{corners},"period":7.0}}"#)
    );
}

fn assert_refused<S: DeserializeOwned + Debug>(text: &str, cause: &str) {
    let message = serde_json::from_str::<S>(text).unwrap_err().to_string();
    assert!(message.starts_with(cause), "{message}");
}

#[test]
fn invalid_stored_shapes_are_refused_with_the_cause() {
    assert_refused::<Disk>(r#"{"center":[0,0],"rate":0}"#, "rate is 0.0, but");
    assert_refused::<Square>(r#"{"center":[0,1e101],"rate":1}"#, "center is 1e101, but");
    assert_refused::<Cap>(r#"{"lon":0,"lat":91,"rate":1}"#, "lat is 91.0, but");
    assert_refused::<Rect<1>>(
        r#"{"anchor":[0],"min":[2],"max":[1]}"#,
        "the box is inverted",
    );
    for (x, max, period, cause) in [
        (0, 1, -1, "period is -1.0"),
        (3, 1, 4, "anchor is 3.0"),
        (0, -1, 4, "the box is inverted"),
    ] {
        let rect = format!(r#"{{"anchor":[{x},0],"min":[0,0],"max":[{max},1]}}"#);
        assert_refused::<WrappedRect>(&format!(r#"{{"rect":{rect},"period":{period}}}"#), cause);
    }
}

#[test]
fn stored_shapes_of_another_form_are_refused() {
    assert_refused::<Disk>(
        r#"{"center":[0],"rate":1}"#,
        "invalid length 1, expected 2 coordinates",
    );
    assert_refused::<Disk>(
        r#"{"center":[0,0,0],"rate":1}"#,
        "invalid length 3, expected 2 coordinates",
    );
    assert_refused::<Disk>(r#"{"center":[0,0]}"#, "missing field `rate`");
    assert_refused::<Disk>(r#"{"center":[0,null],"rate":1}"#, "invalid type: null");
}
