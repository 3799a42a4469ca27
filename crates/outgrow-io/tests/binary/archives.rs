use outgrow_columns::Columns;
use outgrow_io::{ErrorKind, Note};

use crate::{bytes, csv, features, open, options, read, zipped};

/// A workbook with sheets named `s0`, `s1` and so on, of these rows. Style 1 is a date.
pub(crate) fn workbook(sheets: &[&str]) -> Vec<(String, String)> {
    let each = |item: &dyn Fn(usize) -> String| (0..sheets.len()).map(item).collect::<String>();
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let listed = each(&|n| format!(r#"<sheet name="s{n}" r:id="r{n}"/>"#));
    let links = each(&|n| {
        format!(r#"<Relationship Id="r{n}" Type="{kind}/worksheet" Target="worksheets/{n}.xml"/>"#)
    });
    let root = format!(
        r#"<Relationships><Relationship Id="r" Type="{kind}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
    );
    let fixed = [
        ("_rels/.rels", root),
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{kind}"><sheets>{listed}</sheets></workbook>"#),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            format!("<Relationships>{links}</Relationships>"),
        ),
        (
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#
                .into(),
        ),
    ];
    let sheet = |(n, rows)| {
        (
            format!("xl/worksheets/{n}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        )
    };
    fixed
        .map(|(name, xml)| (name.into(), xml))
        .into_iter()
        .chain(sheets.iter().enumerate().map(sheet))
        .collect()
}

fn xlsx(sheets: &[&str]) -> Vec<u8> {
    zipped(&Vec::from_iter(
        workbook(sheets)
            .iter()
            .map(|(name, xml)| (name.as_str(), xml)),
    ))
}

pub(crate) const TOWNS: &str = r#"
    <row r="1"><c r="B1" t="str"><v>Towns</v></c></row>
    <row r="3"><c r="B3" t="str"><v>name</v></c><c r="C3" t="str"><v>lon</v></c><c r="D3" t="str"><v>lat</v></c><c r="E3" t="str"><v>day</v></c></row>
    <row r="4"><c r="B4" t="inlineStr"><is><t>A "b"&#10;c</t></is></c><c r="C4"><v>1.234</v></c><c r="D4"><f>1+1</f><v>2</v></c></row>
    <row r="9"><c r="B9" t="str"><v>007</v></c><c r="D9"><v>95</v></c><c r="E9" s="1"><v>43890</v></c></row>"#;

#[test]
fn a_sheet_is_read_as_it_is_shown() {
    let table = read(xlsx(&["", TOWNS]), &options()).unwrap();
    assert_eq!(
        csv(&table).replace('"', ""),
        "name,lon,lat,day\nA b\nc,1.234,2,\n007,,95,2020-02-29\n"
    );
    assert_eq!(table.notes(), [Note::TitleLines(1)]);
    let error = table.row_error(1, Some(2), "is off the globe");
    assert_eq!(
        error,
        "input, row 9, column \"lat\": \"95\" is off the globe"
    );
}

#[test]
fn one_of_several_sheets_must_be_chosen() {
    let bytes = xlsx(&[TOWNS, TOWNS]);
    assert_eq!(
        read(&*bytes, &options()).unwrap_err().kind(),
        ErrorKind::Layer
    );
    assert_eq!(read(bytes, &options().with_layer("S1")).unwrap().len(), 2);
}

#[test]
fn the_one_table_in_an_archive_is_found() {
    let archive = zipped(&[
        ("readme.txt", "x"),
        ("__MACOSX/._DE.txt", "x"),
        ("DE.txt", "a,b\n1,2\n"),
    ]);
    assert_eq!(csv(&read(archive, &options()).unwrap()), "a,b\n1,2\n");
    let archive = zipped(&[
        ("notes.txt", b"x".to_vec()),
        ("a/b.parquet", bytes("shapes.parquet")),
    ]);
    assert_eq!(
        features(&read(archive, &options()).unwrap()),
        features(&open("shapes.parquet"))
    );
}

#[test]
fn a_member_is_chosen_with_or_without_its_extension() {
    let archive = zipped(&[("routes.txt", "a\n1\n"), ("stops.txt", "b\n2\n")]);
    assert_eq!(
        read(&*archive, &options()).unwrap_err().kind(),
        ErrorKind::Layer
    );
    for name in ["stops", "stops.txt"] {
        assert_eq!(
            csv(&read(&*archive, &options().with_layer(name)).unwrap()),
            "b\n2\n"
        );
    }
}

#[test]
fn an_archive_in_an_archive_is_refused() {
    let archive = zipped(&[("a.csv", zipped(&[("a.csv", "a\n1\n")]))]);
    assert!(
        read(archive, &options())
            .unwrap_err()
            .to_string()
            .contains("another archive")
    );
}

#[test]
fn a_member_may_be_neither_absurd_nor_larger_than_it_says() {
    for (size, cause) in [
        (2_000_000_000_u32, "out of all proportion"),
        (5, "cannot be read"),
    ] {
        let mut archive = zipped(&[("a.csv", "a\n1\n".repeat(100))]);
        let entry = archive
            .windows(4)
            .position(|start| start == b"PK\x01\x02")
            .unwrap();
        archive[entry + 24..][..4].copy_from_slice(&size.to_le_bytes());
        let error = read(archive, &options()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_sheet_costs_only_the_cells_that_it_has() {
    let row =
        |n| format!(r#"<row r="{n}"><c r="A{n}"><v>1</v></c><c r="XFD{n}"><v>1</v></c></row>"#);
    let rows: String = (1..3000).map(row).collect();
    let mut table = read(xlsx(&[&rows]), &options().with_header(false)).unwrap();
    let all = Vec::from_iter(0..table.columns().len());
    assert_eq!((table.len(), all.len()), (2999, 16_384));
    assert_eq!(table.properties(&all).unwrap().row(2998).count(), 2);
}
