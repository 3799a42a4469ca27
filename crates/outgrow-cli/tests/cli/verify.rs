//! `outgrow verify` accepts what the other commands write, and finds what was changed in it.

use crate::run::{outgrow, outgrow_in};

const SOLVED: &str = "id,x,rate,time,eliminated_by,rank
a,0,1,inf,,4
b,2,1,1,a,1
c,8,1,4,a,3
d,11,1,1.5,c,2
";

const LABELLED: &str = "lon,lat,minzoom,hidden_by\n0,0,0,\n1.40625,0,5,1\n5.625,0,3,1\n0,0,inf,1\n";

#[test]
fn each_kind_of_false_claim_is_found_and_its_rows_are_named() {
    assert!(outgrow("verify -", SOLVED).ok().stdout.contains("4 shapes"));
    for (true_claim, false_claim, phrases) in [
        (
            "4,a,3",
            "4.000000001,a,3",
            ["row 3 (id \"c\", line 4)", "at time 4.0"],
        ),
        (
            "4,a,3",
            "3,b,3",
            ["row 2 (id \"b\", line 3)", "has vanished"],
        ),
        ("4,a,3", "1.5,d,3", ["id \"d\"", "does not outrank"]),
        ("4,a,3", "4,nobody,3", ["id \"c\"", "does not exist"]),
        ("4,a,3", "4,,3", ["id \"c\"", "no eliminator"]),
        ("4,a,3", ",,", ["id \"c\"", "no result"]),
        ("4,a,3", "4,a,2", ["id \"c\"", "same rank"]),
        ("4,a,3", "4,a,3.5", ["id \"c\"", "out of range"]),
        ("1.5,c,2", "inf,,2", ["id \"d\"", "both live on"]),
        ("c,8,1", "c,8,0", ["id \"c\"", "not a valid row"]),
    ] {
        let run = outgrow("verify -", SOLVED.replace(true_claim, false_claim));
        let run = run.exits(1).says(&phrases);
        assert!(run.stdout.contains(phrases[1]));
    }
}

#[test]
fn a_changed_minzoom_or_hider_is_found() {
    let verify = |csv: &str| outgrow("verify - --width 60 --height 20", csv);
    assert!(verify(LABELLED).ok().stdout.contains("4 labels"));
    for false_claim in [
        "2.999,1", "3.001,1", "0,", "inf,1", "3,2", "3,9", "3,", "-3,1", "x,1",
    ] {
        verify(&LABELLED.replace("3,1", false_claim))
            .exits(1)
            .says(&["row 3 (line 4)"]);
    }
}

#[test]
fn a_result_verifies_only_with_the_flags_that_made_it() {
    let flags = [
        "--priority population",
        "--font-size 14",
        "--anchor bottom-left",
        "--group country",
        "--tile-size 256",
    ];
    let all = flags.join(" ");
    let output = outgrow(&format!("labels docs/places.csv {all}"), "")
        .ok()
        .stdout;
    outgrow(&format!("verify - {all}"), &output).ok();
    for flag in flags {
        outgrow(&format!("verify - {}", all.replace(flag, "")), &output).exits(1);
    }
}

#[test]
fn repeated_and_empty_ids_do_not_get_in_the_way() {
    let disks = "id,x,rate\nsame,0,1\nsame,10,1\n,30,1\nb,11,1\nc,31,1\n";
    let solved = outgrow("solve -", disks).ok().stdout;
    outgrow("verify -", &solved).ok();
    outgrow("verify -", solved.replace("0.5,same", "0.5,c")).exits(1);
}

#[test]
fn a_result_still_verifies_after_a_spreadsheet_or_a_data_frame_has_saved_it() {
    for saved in [
        "ID;X;Rate;Time;Eliminated By;Rank\na;0;1;inf;;2\nb;1;2;0,333333333333333;a;1\n",
        "id,x,rate,time,eliminated_by,rank\n7,0,1,inf,,2\n8,2,1,1.0,7.0,1\n",
        "x,rate,time,eliminated_by,rank\n0,1,inf,,2.0\n2,1,1.0,1.0,1.0\n",
    ] {
        assert!(outgrow("verify -", saved).ok().stdout.contains("2 shapes"));
    }
}

#[test]
fn the_report_never_replaces_the_file_that_is_verified() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    std::fs::write(folder.path().join("solved.csv"), SOLVED).unwrap();
    outgrow_in(&folder, "verify solved.csv -o ./solved.csv --replace", "").ok();
    assert_eq!(read("solved.csv"), SOLVED);
    outgrow_in(&folder, "verify solved.csv -o report.txt", "").ok();
    assert!(read("report.txt").starts_with("ok"));
}

#[test]
fn a_file_without_results_is_refused() {
    outgrow("verify docs/places.csv", "").refuses(&["\"minzoom\"", "output of solve or labels"]);
}
