use outgrow_io::{Error, ErrorKind, Format, Note, Table, Writer};

use crate::{SHAPEFILE, bytes, features, open, options, path, read, zipped};

/// The fixture with one file changed, or left out.
fn with(extension: &str, content: Option<&[u8]>) -> Result<Table, Error> {
    let member = |name: &'static str| match name.ends_with(extension) {
        true => content.map(|content| (name, content.to_vec())),
        false => Some((name, bytes(name))),
    };
    read(
        zipped(&Vec::from_iter(SHAPEFILE.into_iter().filter_map(member))),
        &options(),
    )
}

#[test]
fn rings_become_polygons_with_their_holes() {
    let source = features(&open("shapes.geojson"));
    for table in [
        open("polygons.shp"),
        open("polygons.shx"),
        with("shx", None).unwrap(),
    ] {
        assert_eq!(features(&table), [source[2].clone(), source[5].clone()]);
    }
}

#[test]
fn the_files_beside_it_are_listed() {
    let table = open("polygons.shp");
    assert!(
        SHAPEFILE
            .iter()
            .all(|name| table.files().contains(&path(name)))
    );
}

#[test]
fn the_code_page_is_honoured() {
    let name = |table: Table| features(&table)[1]["properties"]["name"].clone();
    assert_eq!(
        name(with("cpg", Some(b"ANSI 1251\r\n")).unwrap()),
        "\u{41e}le"
    );
    assert_eq!(name(with("cpg", Some(b"88591")).unwrap()), "Île");
    assert_eq!(name(with("cpg", Some(b"OEM 850")).unwrap()), "╬le");
    assert_eq!(name(with("cpg", Some(b"861")).unwrap()), "╬le");
    assert!(
        with("cpg", Some(b"895"))
            .unwrap_err()
            .to_string()
            .contains("\"895\"")
    );
}

#[test]
fn text_that_is_not_utf8_needs_a_declaration() {
    let undeclared = with("cpg", None).unwrap();
    let error = Writer::new(&undeclared, Format::Csv)
        .write(Vec::new())
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.column()),
        (ErrorKind::Encoding, Some("name"))
    );
}

#[test]
fn a_deleted_record_is_left_out_with_a_note() {
    let mut dbf = bytes("polygons.dbf");
    let first = usize::from(dbf[8]);
    dbf[first] = b'*';
    let table = with("dbf", Some(&dbf)).unwrap();
    assert_eq!(table.notes(), [Note::DeletedRows(1)]);
    assert_eq!(features(&table), features(&open("polygons.shp"))[1..]);
}

#[test]
fn attributes_must_be_there_for_every_shape() {
    assert!(
        with("dbf", None)
            .unwrap_err()
            .to_string()
            .contains(".dbf file is missing")
    );
    let mut dbf = bytes("polygons.dbf");
    dbf[4] = 1;
    assert!(
        with("dbf", Some(&dbf))
            .unwrap_err()
            .to_string()
            .contains("2 shapes")
    );
}
