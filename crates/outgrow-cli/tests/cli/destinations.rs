//! Where the output goes, and what is left when that fails.

use std::fs;
use std::io::Read;
use std::path::PathBuf;

use tempfile::TempDir;

use crate::run::{command, outgrow, outgrow_in, root};

const DISKS: &str = "x,rate\n0,1\n2,1\n";
const SOLVED: &str = "x,rate,time,eliminated_by,rank\n0,1,inf,,2\n2,1,1,1,1\n";

/// A folder that holds just `out.csv`.
fn folder_with(content: &str) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out.csv");
    fs::write(&file, content).unwrap();
    (folder, file)
}

#[test]
fn the_output_may_be_the_input() {
    let (folder, file) = folder_with(DISKS);
    assert_eq!(
        outgrow_in(&folder, "solve out.csv -o out.csv", "")
            .ok()
            .stdout,
        ""
    );
    assert_eq!(fs::read_to_string(file).unwrap(), SOLVED);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn bad_data_leaves_an_earlier_file_whole() {
    let (folder, file) = folder_with("earlier");
    outgrow_in(&folder, "solve - -o out.csv", "x,rate\n0,0\n").exits(1);
    assert_eq!(fs::read_to_string(file).unwrap(), "earlier");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_destination_that_cannot_be_written_is_named_before_any_work() {
    let (folder, _) = folder_with("");
    for path in ["absent/out.csv", "."] {
        let run = outgrow_in(&folder, &format!("solve - -o {path}"), "");
        run.refuses(&[&format!("cannot write {path}:")]);
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = command(root(), "labels docs/places.csv").spawn().unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 9])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}

/// A limit on file size stops a write halfway: as a full disk does if its signal is ignored, and
/// as a kill does if not.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_or_a_kill_leaves_an_earlier_file_whole() {
    for (trap, status) in [("trap '' XFSZ;", Some(1)), ("", None)] {
        let (folder, file) = folder_with("earlier");
        let script =
            format!(r#"{trap} ulimit -c 0; ulimit -f 64; exec "$0" labels "$1" -o out.csv"#);
        let output = std::process::Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_outgrow")])
            .arg(root().join("docs/places.csv"))
            .current_dir(&folder)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), status);
        assert_eq!(fs::read_to_string(file).unwrap(), "earlier");
        assert!(status.is_none() || fs::read_dir(&folder).unwrap().count() == 1);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn devices_and_pipes_are_written_in_place() {
    use std::os::unix::fs::FileTypeExt;

    for path in ["-", "/dev/stdout"] {
        assert_eq!(
            outgrow(&format!("solve - -o {path}"), DISKS).ok().stdout,
            SOLVED
        );
    }
    let (folder, _) = folder_with("");
    let pipe = folder.path().join("pipe");
    let made = std::process::Command::new("mkfifo").arg(&pipe).status();
    assert!(made.unwrap().success());
    let reader = std::thread::spawn({
        let pipe = pipe.clone();
        move || fs::read_to_string(pipe)
    });
    outgrow_in(&folder, "solve - -o pipe", DISKS).ok();
    assert_eq!(reader.join().unwrap().unwrap(), SOLVED);
    assert!(pipe.metadata().unwrap().file_type().is_fifo());
}
