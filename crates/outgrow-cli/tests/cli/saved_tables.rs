//! Tables as people and spreadsheets save them give the result of the clean one.

use crate::run::outgrow;

const LABELS: &str = "labels - --priority population";

const CLEAN: &str = "name,lon,lat,population,note
Düsseldorf,6.7762,51.2217,620523,
Köln,6.95,50.9333,1024621,Dom
Mönchengladbach,6.4417,51.1854,261742,
Jüchen,6.5,51.1,950,
";

/// The same with semicolons, decimal commas and points between thousands.
const GERMAN: &str = "name;lon;lat;population;note
Düsseldorf;6,7762;51,2217;620.523;
Köln;6,95;50,9333;1.024.621;Dom
Mönchengladbach;6,4417;51,1854;261.742;
Jüchen;6,5;51,1;950;
";

fn results(flags: &str, saved: impl AsRef<[u8]>) -> Vec<Vec<String>> {
    let run = outgrow(&format!("{LABELS} --format csv {flags}"), saved);
    vec![run.column("minzoom"), run.column("hidden_by")]
}

fn with_header(header: &str) -> String {
    CLEAN.replace("name,lon,lat,population", header)
}

#[test]
fn every_layout_gives_the_result_of_the_clean_table() {
    let clean = results("", CLEAN);
    assert_eq!(clean[1], ["2", "", "1", "1"]);
    for saved in [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().into(),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " , "),
        CLEAN.replace(",\n", "\n"),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace("Dom", "\"Dom,\r\n\"\"Rhein\"\"\""),
        CLEAN
            .replace("1024621", "\"1,024,621\"")
            .replace("620523", "\"620,523\""),
        CLEAN.replace("1024621", "1\u{a0}024\u{a0}621"),
        GERMAN.into(),
        GERMAN.replace("1.024.621", "999.999"),
        format!("sep=;\r\n{GERMAN}"),
        format!("\n\n{CLEAN}\n\n"),
        format!("Towns, by size\n\n{CLEAN}"),
        format!("Towns of 2024;;;;\n;;;;\n{GERMAN};;;;\n;;;;\n"),
        with_header(" NAME , Longitude,LATITUDE , Population "),
        with_header("Name,lng,Lat,population"),
        with_header("name,Long,lat,population"),
        with_header("name,X,Y,population"),
    ] {
        assert_eq!(results("", &saved), clean, "{saved}");
    }
}

#[test]
fn every_encoding_gives_the_clean_output() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{CLEAN}");
    let saved: [Vec<u8>; 4] = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into(),
    ];
    let clean = outgrow(LABELS, CLEAN).ok().stdout;
    for saved in saved {
        let run = outgrow(&format!("{LABELS} --encoding windows-1252"), saved);
        assert_eq!(run.ok().stdout, clean);
    }
}

#[test]
fn a_code_page_is_the_one_that_is_named() {
    let saved = encoding_rs::WINDOWS_1251
        .encode("name,lon,lat\nМосква,37,55\nНовгород,31,58\n")
        .0;
    let run = outgrow("labels - --encoding windows-1251", &saved);
    assert_eq!(run.column("name"), ["Москва", "Новгород"]);
    let run = outgrow("labels - --encoding cp1252", &saved);
    assert_eq!(run.column("name")[0], "Ìîñêâà");
    outgrow("verify - --encoding cp1252", run.stdout).ok();
    outgrow("labels - --encoding utf-8", &saved).refuses(&["line 2", "UTF-8"]);
}

#[test]
fn an_ambiguous_number_is_refused_with_the_flag_that_settles_it() {
    let saved = "x;rate\n0;1\n1,234;1\n";
    outgrow("solve -", saved).refuses(&["line 3", "\"1,234\"", "ambiguous", "--decimal"]);
    assert_eq!(
        outgrow("solve - --decimal point", saved).column("time")[1],
        "617"
    );
    assert_eq!(
        outgrow("solve - --decimal comma", saved).column("time")[1],
        "0.617"
    );
}

#[test]
fn numbers_come_out_as_written_and_the_result_verifies() {
    let run = outgrow(LABELS, GERMAN).says(&["decimal comma"]);
    assert_eq!(run.column("lon")[1], "6,95");
    assert_eq!(run.column("population")[1], "1.024.621");
    outgrow("verify - --priority population", run.stdout).ok();
}
