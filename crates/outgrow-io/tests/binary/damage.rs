//! A damaged file is read or refused. It never causes a panic, an abort or an endless loop.

use std::io::sink;

use fastrand::Rng;
use outgrow_io::{Error, Format, Writer};

use crate::archives::{TOWNS, workbook};
use crate::{SHAPEFILE, bytes, geopackage, options, read, zipped};

/// `DAMAGE_ROUNDS` sets another number, for a longer search.
fn rounds() -> u64 {
    std::env::var("DAMAGE_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap())
}

fn convert(bytes: Vec<u8>, layer: Option<&str>) -> Result<(), Error> {
    let table = read(
        bytes,
        &layer.map_or(options(), |layer| options().with_layer(layer)),
    )?;
    [table.format(), Format::GeoJson]
        .into_iter()
        .try_for_each(|format| Writer::new(&table, format).write(sink()).map(drop))
}

fn damaged(whole: &[u8], seed: u64) -> Vec<u8> {
    let (mut random, mut bytes) = (Rng::with_seed(seed), whole.to_vec());
    let filled: Vec<usize> = (0..whole.len()).filter(|&at| whole[at] != 0).collect();
    let at = random.choice(filled).unwrap();
    let patch: &[u8] = match random.u8(..4) {
        0 => &[0xff, 0xff, 0xff, 0x7f],
        1 => &[0xfe, 0xff, 0xff, 0xff, 0x07],
        2 => &[whole[at] ^ 1 << random.u8(..8)],
        _ => &[random.u8(..)],
    };
    bytes[at..]
        .iter_mut()
        .zip(patch)
        .for_each(|(byte, new)| *byte = *new);
    bytes
}

/// Some damage must be noticed, and some must be harmless, or the files never reached a decoder.
fn assert_survives(name: &str, attempt: impl Fn(u64) -> Result<(), Error>) {
    let refused = (0..rounds()).filter(|&seed| attempt(seed).is_err()).count() as u64;
    assert!(0 < refused && refused < rounds(), "{name}: {refused}");
}

#[test]
fn changed_bytes_are_survived() {
    for name in [
        "typed.parquet",
        "shapes.parquet",
        "native.parquet",
        "shapes.fgb",
        "indexed.fgb",
    ] {
        let whole = bytes(name);
        assert_survives(name, |seed| convert(damaged(&whole, seed), None));
    }
    let whole = geopackage();
    assert_survives("GeoPackage", |seed| {
        convert(damaged(&whole, seed), Some("shapes"))
    });
}

#[test]
fn changed_members_of_archives_are_survived() {
    let shapefile = SHAPEFILE
        .map(|name| (name.to_owned(), bytes(name)))
        .to_vec();
    let workbook = workbook(&[TOWNS])
        .into_iter()
        .map(|(name, xml)| (name, xml.into_bytes()))
        .collect();
    for members in [shapefile, workbook] {
        assert_survives(&members[0].0, |seed| {
            let mut members: Vec<_> = members
                .iter()
                .map(|(name, bytes)| (name.as_str(), bytes.clone()))
                .collect();
            let chosen = seed as usize % members.len();
            members[chosen].1 = damaged(&members[chosen].1, seed);
            convert(zipped(&members), None)
        });
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    let archive = zipped(&SHAPEFILE.map(|name| (name, bytes(name))));
    for (whole, layer) in [
        (bytes("typed.parquet"), None),
        (bytes("shapes.fgb"), None),
        (archive, None),
        (geopackage(), Some("shapes")),
    ] {
        for len in (16..whole.len()).step_by(whole.len() / 23) {
            assert!(
                convert(whole[..len].to_vec(), layer).is_err(),
                "{:?} at {len}",
                &whole[..4]
            );
        }
    }
}
