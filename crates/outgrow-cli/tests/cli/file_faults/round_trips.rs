//! Whatever `labels` writes verifies with the same flags, and a rerun on it gives the same result.

use fastrand::Rng;

use super::Folder;
use crate::run::column;

const FORMATS: [&str; 10] = [
    "csv",
    "tsv",
    "geojson",
    "geojsonl",
    "geojsonseq",
    "records",
    "record-lines",
    "parquet",
    "fgb",
    "tippecanoe",
];

/// Each list is one column's spellings, and the first needs a decimal comma beside it.
const PRIORITIES: [&[&str]; 6] = [
    &["80.000", "330", "1.125", "2.500", "NA"],
    &["9007199254740993", "9007199254740992", "0.5", ""],
    &["1.10", "1.1", "1E2", "-3", "+4"],
    &["1,234,567", "12,000", "1 500", "7"],
    &["2024-03-01", "13/01/2024", "2023-12-31 23:00-02:00", "\\N"],
    &["3", "2", "1"],
];
const NAMES: [&str; 9] = [
    "Alder",
    "Birch Hill Farm",
    "=1+1",
    "007",
    "NA",
    "Zoë",
    "\"a;b\"",
    "\"say \"\"hi\"\"\"",
    "\"two\nlines\"",
];
const FLAGS: [&str; 6] = [
    "",
    "--icon 6 --anchor auto",
    "--max-width 4 --id code",
    "--radius 9 --group name",
    "--font-size size --ascending",
    "--projection plane",
];

/// A table as people save it. The last row has no position.
fn saved(random: &mut Rng, priorities: &[&str], has_commas: bool) -> String {
    let mut text = String::from("code;name;x;y;size;rank\n");
    for row in 0..12 {
        let [x, y, size] = [8.0, 50.0, 12.0].map(|least| format!("{:.3}", least + random.f64()));
        let numbers = if row == 11 {
            format!(";;{size}")
        } else {
            format!("{x};{y};{size}")
        };
        let numbers = numbers.replace('.', if has_commas { "," } else { "." });
        let (name, rank) = (
            random.choice(NAMES).unwrap(),
            priorities[row % priorities.len()],
        );
        text += &format!("{row:02};{name};{numbers};{rank}\n");
    }
    text
}

#[test]
fn every_output_verifies_and_gives_its_own_result_again() {
    let mut random = Rng::with_seed(25);
    for case in 0..12 {
        let kind = case % PRIORITIES.len();
        let folder = Folder::holding("in", saved(&mut random, PRIORITIES[kind], kind == 0));
        let flags = format!(
            "--priority rank {}",
            FLAGS[(case + case / 6 * 4) % FLAGS.len()]
        );
        let expected = folder.run(&format!("labels in {flags}")).ok().stdout;
        // Half of the cases start from a format with types.
        if case >= 6 {
            let format = random.choice(&FORMATS[2..9]).unwrap();
            folder
                .run(&format!("labels in {flags} --format {format} -o in"))
                .ok();
        }
        for format in FORMATS
            .into_iter()
            .filter(|&own| own != "tippecanoe" || !flags.contains("plane"))
        {
            let all = format!("{flags} --replace --format {format}");
            println!("case {case}: {all}");
            folder.run(&format!("labels in {all} -o once")).ok();
            folder.run(&format!("verify once {all}")).ok();
            let again = folder.run(&format!("labels once {flags} --replace --format csv"));
            for name in ["minzoom", "hidden_by"] {
                assert_eq!(again.column(name), column(&expected, name));
            }
        }
    }
}
