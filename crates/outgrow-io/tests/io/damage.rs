//! Seeded damage to sound files, and the inputs that a coverage-guided fuzzer once broke a law with.

use crate::laws::check;

const SOUND: [&str; 6] = [
    "name,lon,lat\n\"Ba\"\"r, \n x\",1.5,2\n=a,-3,4e1\n",
    "sep=;\r\nTitle;;\r\n\r\nname;lon;lat\r\nÅ;1.234,5;2,5\r\n;;\r\n",
    "lon\tlat\tname\r1\t2\t\"a\" b\r",
    r#"{"features":[{"type":"Feature","id":1,"geometry":{"type":"Point","coordinates":[1,2,3]},
        "properties":{"name":"a\u00e9\n","n":[1,{"b":null}]}}],"type":"FeatureCollection","x":1}"#,
    "\u{1e}{\"type\":\"Feature\",\"geometry\":null,\"properties\":null}\n\
     \u{1e}{\"properties\":{\"lon\":\"1,5\"},\"type\":\"Feature\"}\n",
    "MULTIPOLYGON(((0 0,1 0,0 1,0 0)),((2 2,3 2,2 3)))",
];

#[test]
fn damaged_files_are_refused_or_come_out_whole() {
    const TOKENS: &[u8] = b"\"\"\",,;\t\n\r {}[]:\\.-e1='()\x00\x1e\xef\xff";
    let mut random = fastrand::Rng::with_seed(6);
    let mut accepted = 0;
    for round in 0..3000 {
        let mut bytes = SOUND[round % SOUND.len()].as_bytes().to_vec();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..bytes.len());
            let span = at..bytes.len().min(at + random.usize(1..12));
            match random.u8(..4) {
                0 => bytes[at] = *random.choice(TOKENS).unwrap(),
                1 => bytes.insert(at, *random.choice(TOKENS).unwrap()),
                2 if span.len() < bytes.len() => drop(bytes.drain(span)),
                _ => drop(bytes.splice(at..at, bytes[span].to_vec())),
            }
        }
        let outcome = std::panic::catch_unwind(|| check(&bytes));
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("{}", bytes.escape_ascii())));
    }
    assert!((1000..2900).contains(&accepted), "{accepted}");
}

#[test]
fn a_collection_that_is_cut_short_anywhere_is_refused() {
    let whole = SOUND[3].as_bytes();
    assert!(check(whole));
    assert!((1..whole.len()).all(|len| !check(&whole[..len])));
}
