use outgrow_columns::Columns;
use outgrow_geo::Crs;
use outgrow_io::{ErrorKind, Format, Table, Value, Writer};

use crate::{bytes, features, open, options, present, read, written};

const WRITABLE: [Format; 2] = [Format::Parquet, Format::FlatGeobuf];

fn code(table: &Table) -> Option<u32> {
    Columns::crs(table).and_then(Crs::stated_code)
}

#[test]
fn files_from_gdal_hold_the_features_of_their_source() {
    let expected = features(&open("shapes.geojson"));
    assert_eq!(features(&open("shapes.parquet")), expected);
    assert_eq!(
        present(&open("shapes.fgb")),
        present(&open("shapes.geojson"))
    );

    let mut found =
        features(&read(bytes("layers.gpkg.gz"), &options().with_layer("shapes")).unwrap());
    for (feature, fid) in found.iter_mut().zip(1..) {
        assert_eq!(
            feature["properties"]
                .as_object_mut()
                .unwrap()
                .remove("fid")
                .unwrap(),
            fid
        );
    }
    assert_eq!(found, expected);
    assert_eq!(features(&open("native.parquet"))[1], expected[5]);
}

#[test]
fn what_is_written_reads_back() {
    let heights = r#"{"type":"Feature","properties":{"a":[1],"b":true,"c":0.5},"geometry":{"type":"Point","coordinates":[1,2,3]}}
        {"type":"Feature","properties":{"a":null,"b":null,"c":null},"geometry":null}"#;
    for table in [
        open("shapes.geojson"),
        open("shapes.fgb"),
        read(heights, &options()).unwrap(),
    ] {
        for format in WRITABLE {
            let copy = read(written(Writer::new(&table, format)), &options()).unwrap();
            assert_eq!((copy.format(), present(&copy)), (format, present(&table)));
        }
    }
}

#[test]
fn rows_keep_their_order_over_many_blocks() {
    let rows: String = (0..120_000)
        .map(|row| format!("{},{}\n", row % 359 - 179, row % 7))
        .collect();
    let table = read(format!("x,y\n{rows}"), &options()).unwrap();
    for format in WRITABLE {
        let writer = Writer::new(&table, format).column("row", |row| Value::Integer(row as u64));
        let position = ["x", "y"].map(|name| table.require(name).unwrap());
        let copy = read(written(writer.with_position(Some(position))), &options()).unwrap();
        let text = crate::csv(&copy);
        assert_eq!(text.lines().count(), 120_001);
        for (row, line) in (0..).zip(text.lines().skip(1)) {
            let (x, y) = (row % 359 - 179, row % 7);
            assert_eq!(line, format!("{x},{y},{row},{x},{y}"));
        }
    }
}

#[test]
fn a_table_without_rows_keeps_its_columns() {
    let table = read("a,b\n", &options()).unwrap();
    for format in WRITABLE {
        let copy = read(written(Writer::new(&table, format)), &options()).unwrap();
        assert!(copy.is_empty() && copy.require("b").is_ok());
    }
}

#[test]
fn a_coordinate_system_is_read_and_kept() {
    let grid = read(bytes("layers.gpkg.gz"), &options().with_layer("grid")).unwrap();
    for table in [grid, open("indexed.fgb")] {
        assert_eq!((table.len(), code(&table)), (2, Some(27700)));
        for format in WRITABLE {
            assert_eq!(
                code(&read(written(Writer::new(&table, format)), &options()).unwrap()),
                Some(27700)
            );
        }
    }
}

#[test]
fn a_given_system_is_declared() {
    for fixture in ["shapes.parquet", "typed.parquet", "shapes.fgb"] {
        let table = open(fixture);
        let bytes = written(Writer::new(&table, table.format()).with_crs("EPSG:2056"));
        assert_eq!(code(&read(bytes, &options()).unwrap()), Some(2056));
    }
}

#[test]
fn several_layers_are_named() {
    for options in [options(), options().with_layer("roads")] {
        let error = read(bytes("layers.gpkg.gz"), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Layer);
        assert!(
            ["\"grid\"", "\"shapes\""]
                .iter()
                .all(|name| error.to_string().contains(name)),
            "{error}"
        );
    }
}

#[test]
fn reading_a_geopackage_that_was_edited_leaves_no_file_beside_it() {
    let (folder, mut database) = (tempfile::tempdir().unwrap(), crate::geopackage());
    // The versions of the format that stand for a write-ahead log.
    database[18..20].fill(2);
    let path = folder.path().join("a?b #%.gpkg");
    std::fs::write(&path, database).unwrap();
    let table = Table::open(path, &options().with_layer("shapes")).unwrap();
    assert_eq!(features(&table).len(), open("shapes.geojson").len());
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
