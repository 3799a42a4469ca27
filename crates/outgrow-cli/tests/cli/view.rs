//! The page as a file. What it does in a browser is tested in `tests/maps`.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::read::GzDecoder;
use serde_json::{Value, json};

use crate::run::outgrow;

/// The header of the page's payload, and the bytes after it.
fn unpack(page: &str) -> (Value, Vec<u8>) {
    let (_, rest) = page.split_once(r#"octet-stream">"#).unwrap();
    let packed = STANDARD.decode(rest.split_once('<').unwrap().0).unwrap();
    let mut bytes = Vec::new();
    GzDecoder::new(&packed[..]).read_to_end(&mut bytes).unwrap();
    let columns = bytes.split_off(bytes.iter().position(|&byte| byte == b'\n').unwrap() + 1);
    (serde_json::from_slice(&bytes).unwrap(), columns)
}

#[test]
fn page_holds_names_by_priority_and_no_other_column() {
    let csv = "name,lon,lat,pop,owner\nEly,0,52,2,secret\n\" Port \r\nLouis\",57,-20,9,secret\n";
    let page = outgrow("view - --priority pop", csv).ok().stdout;
    let (header, _) = unpack(&page);
    assert_eq!(header["names"], json!(["Port\nLouis", "Ely"]));
    assert!(!header.to_string().contains("secret") && !page.contains("secret"));
    assert!(page.contains("SIL OPEN FONT LICENSE"));
}

#[test]
fn page_never_rounds_a_minzoom_down() {
    let rows: String = (0..200)
        .map(|i| format!("A,{},0\n", f64::from(i).sqrt()))
        .collect();
    let csv = format!("name,lon,lat\n{rows}");
    let exact = outgrow("labels -", &csv).minzooms();
    let (_, columns) = unpack(&outgrow("view -", &csv).ok().stdout);
    for (label, exact) in exact.into_iter().enumerate() {
        // The minzooms follow two columns of eight bytes.
        let stored = f32::from_le_bytes([16, 17, 18, 19].map(|byte| columns[200 * byte + label]));
        assert!((0.0..1e-5).contains(&(f64::from(stored) - exact)));
    }
}

#[test]
fn credit_is_neither_markup_nor_a_placeholder() {
    let page = outgrow("view - --attribution <i>&{{title}}", "name,lon,lat\n")
        .ok()
        .stdout;
    assert!(page.contains(">&lt;i>&amp;{{title}}</span>"));
}
