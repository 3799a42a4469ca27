//! Answers that were computed by other programs.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use outgrow_geometry::{Ball, Cap, Cube, Rect};
use outgrow_solvers::Fast;

use crate::contenders::Contenders;
use crate::outcome;

struct Row(HashMap<String, String>);

impl Row {
    fn number(&self, column: &str) -> f64 {
        self.0[column].parse().unwrap()
    }

    /// A 1-based column as an index.
    fn index(&self, column: &str) -> Option<usize> {
        let cell = &self.0[column];
        (!cell.is_empty()).then(|| cell.parse::<usize>().unwrap() - 1)
    }

    fn point<const D: usize>(&self, suffix: &str) -> [f64; D] {
        std::array::from_fn(|axis| self.number(&format!("{}{suffix}", ["x", "y", "z", "w"][axis])))
    }
}

fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn read(path: &str) -> Vec<Row> {
    csv::Reader::from_path(here(path))
        .unwrap()
        .deserialize()
        .map(|row| Row(row.unwrap()))
        .collect()
}

fn is_close(found: f64, expected: f64, tolerance: f64) -> bool {
    found == expected || (found / expected - 1.0).abs() <= tolerance
}

fn check_case<S: Contenders>(case: &str, shape: fn(&Row) -> S) {
    let shapes: Vec<S> = read(&format!("cases/{case}.csv"))
        .iter()
        .map(shape)
        .collect();
    let expected = read(&format!("cases/{case}.expected.csv"));
    for (solver, result) in outcome::of_every_solver(&shapes) {
        assert_eq!(result.len(), expected.len());
        for (i, row) in expected.iter().enumerate() {
            let place = format!("{solver} on {case}, id {}", i + 1);
            assert_eq!(
                result.eliminator(i),
                row.index("eliminated_by"),
                "eliminator: {place}"
            );
            assert_eq!(Some(result.rank(i)), row.index("rank"), "rank: {place}");
            assert!(
                is_close(result.time(i), row.number("time"), 1e-14),
                "time: {place}"
            );
        }
    }
}

fn ball<const D: usize>(row: &Row) -> Ball<D> {
    Ball::new(row.point::<D>(""), row.number("rate")).unwrap()
}

fn cube<const D: usize>(row: &Row) -> Cube<D> {
    Cube::new(row.point::<D>(""), row.number("rate")).unwrap()
}

fn rect(row: &Row) -> Rect<2> {
    Rect::new(
        row.point::<2>(""),
        row.point::<2>("min"),
        row.point::<2>("max"),
    )
    .unwrap()
}

#[test]
fn every_solver_gives_the_rational_answer_to_every_case() {
    let files = fs::read_dir(here("cases"))
        .unwrap()
        .map(|file| file.unwrap().file_name());
    let cases: Vec<String> = files
        .filter_map(|file| Some(file.to_str()?.strip_suffix(".expected.csv")?.to_owned()))
        .collect();
    assert!(cases.len() >= 33, "cases are missing");
    for case in &cases {
        match case.split('-').next().unwrap() {
            "ball1" => check_case(case, ball::<1>),
            "ball2" => check_case(case, ball::<2>),
            "ball3" => check_case(case, ball::<3>),
            "ball4" => check_case(case, ball::<4>),
            "cube1" => check_case(case, cube::<1>),
            "cube2" => check_case(case, cube::<2>),
            "cube3" => check_case(case, cube::<3>),
            "cube4" => check_case(case, cube::<4>),
            "box2" => check_case(case, rect),
            shape => panic!("no reader for the shape {shape}"),
        }
    }
}

#[test]
fn caps_on_real_places_vanish_when_growing_balls_says() {
    let rows = read("data/caps-20k.csv");
    assert_eq!(rows.len(), 20_000);
    let cap =
        |row: &Row| Cap::new(row.number("lon"), row.number("lat"), row.number("rate")).unwrap();
    let caps: Vec<Cap> = rows.iter().map(cap).collect();
    // A shape's fate depends only on those before it, so the slow solvers can take a prefix.
    let mut results = outcome::of_every_solver(&caps[..600]);
    results.push(("fast".to_owned(), outcome::solve(&Fast::new(), &caps)));
    for (solver, result) in results {
        for (i, row) in rows[..result.len()].iter().enumerate() {
            let (found, expected) = (result.time(i), row.number("expected_time"));
            assert!(
                is_close(found, expected, 1e-9),
                "{solver}, id {}: {found} for {expected}",
                i + 1
            );
        }
    }
}
