use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::read::GzDecoder;
use outgrow_web::Viewer;
use serde_json::{Value, json};

use crate::maps::solve;

fn page(viewer: Viewer<'_>) -> String {
    let mut page = Vec::new();
    viewer.write(&mut page).unwrap();
    String::from_utf8(page).unwrap()
}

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
fn page_holds_names_ids_and_priorities_by_rank_and_no_other_column() {
    let table = "id,name,lon,lat,pop,owner;e,Ely,0,52,2,secret;p, Port \r\nLouis,57,-20,9,secret";
    let page = page(Viewer::new(&solve(table, "priority=pop")));
    let (header, _) = unpack(&page);
    assert_eq!(header["names"], json!(["Port\nLouis", "Ely"]));
    assert_eq!(header["ids"], json!(["p", "e"]));
    assert_eq!(header["priorities"], json!(["9", "2"]));
    assert!(!header.to_string().contains("secret") && !page.contains("secret"));
    assert!(page.contains("SIL OPEN FONT LICENSE"));
}

#[test]
fn page_keeps_every_bit_of_a_minzoom() {
    let rows: String = (0..200)
        .map(|i| format!(";A,{},0", f64::from(i).sqrt()))
        .collect();
    let map = solve(&format!("name,lon,lat{rows}"), "");
    let (_, columns) = unpack(&page(Viewer::new(&map)));
    for rank in 0..200 {
        // The minzooms follow two columns of eight bytes.
        let bytes = std::array::from_fn(|byte| columns[200 * (16 + byte) + rank]);
        assert_eq!(f64::from_le_bytes(bytes), map.label(rank).minzoom);
    }
}

#[test]
fn page_that_draws_no_text_holds_no_font() {
    let page = page(Viewer::new(&solve("name,lon,lat;Ely,0,0", "radius=5")));
    assert_eq!(unpack(&page).0["faces"], json!([]));
    assert!(!page.contains("SIL OPEN FONT LICENSE"));
}

#[test]
fn page_of_a_plot_holds_the_inputs_own_values() {
    let map = solve("name,x,y;A,512341.5,0;B,-0.1,5412348", "projection=plane");
    let (_, columns) = unpack(&page(Viewer::new(&map)));
    // They follow four columns of eight bytes.
    let value = |axis: usize, rank: usize| {
        f64::from_le_bytes(std::array::from_fn(|byte| {
            columns[2 * (32 + 8 * axis + byte) + rank]
        }))
    };
    let points = [0, 1].map(|rank| [value(0, rank), value(1, rank)]);
    assert_eq!(points, [[512_341.5, 0.0], [-0.1, 5_412_348.0]]);
}

#[test]
fn credit_is_neither_markup_nor_a_placeholder() {
    let map = solve("name,lon,lat", "");
    let page = page(Viewer::new(&map).with_attribution("<i>&{{title}}"));
    assert!(page.contains(">&lt;i>&amp;{{title}}</span>"));
}
