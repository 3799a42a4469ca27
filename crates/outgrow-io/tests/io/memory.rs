//! Running out of memory, in a copy of this process with a limit on its address space.
#![cfg(target_os = "linux")]

use std::process::Command;

use outgrow_io::{ErrorKind, Notation, Selection};

use crate::support::table;

#[test]
fn a_table_too_large_for_memory_is_an_error() {
    const LIMITED: &str = "OUTGROW_TEST_LIMITED";
    if std::env::var_os(LIMITED).is_none() {
        let run = Command::new("sh")
            .args([
                "-c",
                "ulimit -v 600000 && exec \"$0\" a_table_too_large_for_memory",
            ])
            .arg(std::env::current_exe().unwrap())
            .envs([(LIMITED, "1"), ("RAYON_NUM_THREADS", "2")])
            .output()
            .unwrap();
        assert!(
            String::from_utf8_lossy(&run.stdout).contains("ok. 1 passed"),
            "{run:?}"
        );
        return;
    }
    let row = "7".repeat(200) + "\n";
    let mut table = table("a.csv", &format!("n\n{}", row.repeat(100_000)));
    let column = table.require("n").unwrap();
    // Numbers are reserved at once, and texts as they come.
    let (mut numbers, mut texts) = (Selection::new(), Selection::new());
    (0..1000).for_each(|_| _ = numbers.numbers(column, Notation::Finite));
    (0..40).for_each(|_| _ = texts.texts(column));
    for selection in [numbers, texts] {
        let error = table.read(&selection).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Io(std::io::ErrorKind::OutOfMemory));
        assert!(
            error
                .to_string()
                .starts_with("a.csv: there is not enough memory")
        );
    }
}
