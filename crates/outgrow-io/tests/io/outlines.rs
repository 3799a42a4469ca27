//! Outlines in WKT.

use outgrow_io::{ErrorKind, parse_outline};

#[test]
fn parts_and_holes_keep_their_nesting() {
    let text = " multipolygon (((0 0, 9 0, 0 9), (1 1, 2 1, 1 2)), ((-1 -1, -2e0 -1, -1 -2.5))) ";
    let parts = parse_outline(text).unwrap();
    assert_eq!(parts.iter().map(Vec::len).collect::<Vec<_>>(), [2, 1]);
    assert_eq!(parts[1][0], [[-1.0, -1.0], [-2.0, -1.0], [-1.0, -2.5]]);
}

#[test]
fn anything_but_one_flat_polygon_is_refused() {
    let nested = "GEOMETRYCOLLECTION(".repeat(100_000);
    for text in [
        "",
        "POINT(1 2)",
        "POLYGON((0 0,1 0,0 1)",
        "POLYGON((0 0,1 0,0 1)) POLYGON((0 0,1 0,0 1))",
        "POLYGON Z((0 0 0,1 0 0,0 1 0))",
        "POLYGON((0 0,1 x,0 1))",
        &nested,
    ] {
        assert_eq!(parse_outline(text).unwrap_err().kind(), ErrorKind::Row);
    }
    let endless = format!("POLYGON(({}0 0))", "0 0,".repeat(1 << 20));
    assert_eq!(
        parse_outline(&endless).unwrap_err().kind(),
        ErrorKind::Limit
    );
}
