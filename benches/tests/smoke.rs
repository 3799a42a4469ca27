//! The measuring programs run, on tiny inputs.

use std::fs;
use std::process::Command;

use outgrow_benches::{Family, SLOW_FAMILIES};

fn output_of(command: &mut Command) -> String {
    let output = command.arg("--quick").output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn tune_has_a_row_for_every_usual_family() {
    let table = output_of(&mut Command::new(env!("CARGO_BIN_EXE_tune")));
    for family in Family::usual() {
        let start = format!("{} ", family.name);
        assert!(table.lines().any(|row| row.starts_with(&start)), "{table}");
    }
}

#[test]
fn slow_has_a_row_for_every_slow_family() {
    let table = output_of(&mut Command::new(env!("CARGO_BIN_EXE_slow")));
    assert_eq!(table.matches("| Plain |").count(), SLOW_FAMILIES.len());
}

#[test]
fn timings_runs_the_command_for_every_row() {
    let table = output_of(&mut Command::new(env!("CARGO_BIN_EXE_timings")));
    assert_eq!(table.matches("× |").count(), 16, "{table}");
}

#[test]
fn compare_fills_every_table_and_draws_the_plots() {
    let plots = tempfile::tempdir().unwrap();
    let tables = output_of(
        Command::new(env!("CARGO_BIN_EXE_compare"))
            .arg("--plots")
            .arg(plots.path()),
    );
    assert!(
        tables.contains("event queue on rstar") && !tables.contains("NaN"),
        "{tables}"
    );
    for name in [
        "rivals",
        "solvers",
        "rates",
        "spread",
        "threads",
        "instruction-sets",
    ] {
        let plot = fs::read_to_string(plots.path().join(name).with_extension("svg")).unwrap();
        assert!(plot.matches("<text").count() > 8, "{name}");
    }
}

#[test]
fn choices_counts_labels_and_times_every_family() {
    let tables = output_of(&mut Command::new(env!("CARGO_BIN_EXE_choices")));
    assert!(tables.contains("| Best of 8 "), "{tables}");
    assert_eq!(tables.matches("× |").count(), 24, "{tables}");
}

#[test]
fn walls_compares_four_solvers_on_the_boxes_that_it_takes() {
    let table = output_of(&mut Command::new(env!("CARGO_BIN_EXE_walls")));
    assert_eq!(table.matches("Exponent").count(), 4, "{table}");
    assert!(
        table.contains("`level-combs`") && !table.contains("`flyers`"),
        "{table}"
    );
}
