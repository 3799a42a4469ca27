//! The flags that all commands share, and bad usage.

use crate::run::{BOXES, outgrow};

#[test]
fn bad_usage_exits_with_2_and_names_the_flag() {
    for (args, named) in [
        ("solve - --shape star", "--shape"),
        ("solve - --solver best", "--solver"),
        ("solve - --bucket-size 4", "--solver bucketed"),
        ("solve - --solver bucketed --bucket-size 0", "--bucket-size"),
        ("solve - --threads 0", "--threads"),
        ("solve - --ascending", "--priority"),
        ("solve - --encoding klingon", "--encoding"),
        ("solve - --format tippecanoe", "tippecanoe"),
        ("labels", "INPUT"),
        ("labels - --width 3", "--height"),
        ("labels - --width 3 --height 3 --radius 3", "--radius"),
        ("labels - --radius -1", "--radius"),
        ("labels - --font-size 0", "--font-size"),
        ("labels - --offset-y nan", "--offset-y"),
        ("labels - --padding -1", "padding"),
        ("labels - --tile-size 0", "tile size"),
        ("labels - --anchor north", "top-left"),
        ("labels - --icons never", "--icons"),
        ("labels - --text-scale 9:1,4:2", "rising zooms"),
        ("labels - --repeat -1", "--repeat"),
        ("labels - --fit -1", "--fit"),
        ("labels - --repeat-until 99", "--repeat-until"),
        ("labels - --fan --radius 3", "--fan"),
        ("labels - --radius rate>=many:16,12", "NUMBER:NUMBER"),
    ] {
        assert_eq!(
            outgrow(args, "x,y,rate\n").exits(2).says(&[named]).stdout,
            ""
        );
    }
}

#[test]
fn every_command_has_help_with_examples() {
    for command in ["", "solve", "labels", "verify", "completions"] {
        let help = outgrow(&format!("{command} --help"), "").ok().stdout;
        let (_, examples) = help.split_once("Example").unwrap();
        assert!(examples.contains(&format!("outgrow {command}")));
    }
}

#[test]
fn short_help_lists_ten_flags_and_long_help_all() {
    let [short, long] =
        ["-h", "--help"].map(|flag| outgrow(&format!("labels {flag}"), "").ok().stdout);
    let of_labels = short
        .split_once("Running:")
        .map_or(&*short, |(before, _)| before);
    let is_flag = |line: &&str| line.starts_with("      --") || line.starts_with("  -o");
    assert_eq!(of_labels.lines().filter(is_flag).count(), 10, "{short}");
    assert!(!short.contains("--fan") && long.contains("--fan"));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = outgrow(&format!("completions {shell}"), "").ok().stdout;
        assert!(script.contains("skip-invalid"));
    }
}

#[test]
fn timings_end_stderr_as_one_line_of_json() {
    let solved = outgrow("solve - --timings", "x,rate\n0,1\n1,1\n").ok();
    let verified = outgrow("verify - --timings", &solved.stdout).ok();
    let labelled = outgrow("labels docs/places.csv --timings", "").ok();
    for run in [solved, verified, labelled] {
        let last = run.stderr.lines().last().unwrap();
        let seconds: serde_json::Value = serde_json::from_str(last).unwrap();
        let is_timed = |phase| seconds[phase].as_f64().unwrap() > 0.0;
        assert!(["read", "solve", "write"].into_iter().all(is_timed));
        assert!(
            !run.stderr.contains(['\r', '\u{1b}']),
            "a bar outside a terminal"
        );
    }
}

#[test]
fn rows_go_by_the_id_flag_else_the_id_column_else_their_number() {
    let hider = |flags: &str, header: &str| {
        let csv = format!("{header},code,lon,lat\nx,\"a,1\",0,0\ny,b,0,0\n");
        outgrow(&format!("{BOXES} {flags}"), csv).column("hidden_by")[1].clone()
    };
    assert_eq!(hider("--id code", "id"), "a,1");
    assert_eq!(hider("", "id"), "x");
    assert_eq!(hider("", "key"), "1");
    outgrow(BOXES, "id,lon,lat\nx,0,0\nx,1,1\n")
        .ok()
        .says(&["\"x\" repeats", "--id"]);
}

#[test]
fn a_column_of_a_new_name_is_refused_unless_it_is_to_be_replaced() {
    let csv = "lon,MinZoom,lat\n0,old,0\n";
    outgrow(BOXES, csv).refuses(&["\"MinZoom\"", "--replace"]);
    let run = outgrow(&format!("{BOXES} --replace"), csv).ok();
    assert_eq!(run.stdout, "lon,minzoom,lat,hidden_by\n0,0,0,\n");
    assert_eq!(
        outgrow(&format!("{BOXES} --replace"), &run.stdout).stdout,
        run.stdout
    );
}

#[test]
fn text_that_a_spreadsheet_would_run_gets_an_apostrophe() {
    let csv = "id,lon,lat,note\n=1+1,-5,-5,@home\nb,-5,-5,-2e3\nc,90,9,+A1\nd,170,50,-\n";
    let run = outgrow(BOXES, csv).says(&["4 cells", "--verbatim"]);
    assert_eq!(run.column("note"), ["'@home", "-2e3", "'+A1", "-"]);
    assert_eq!(run.column("hidden_by")[1], "'=1+1");
    assert_eq!(run.column("lon")[0], "-5");
    outgrow(&BOXES.replace("labels", "verify"), run.stdout).ok();

    let run = outgrow(&format!("{BOXES} --verbatim"), csv);
    assert_eq!(run.column("note"), ["@home", "-2e3", "+A1", "-"]);
    let run = outgrow(&format!("{BOXES} --format geojson"), csv);
    assert_eq!(run.json()["features"][0]["properties"]["id"], "=1+1");
}
