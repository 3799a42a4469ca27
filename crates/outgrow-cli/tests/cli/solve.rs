//! `outgrow solve`, on every shape and solver.

use std::f64::consts::FRAC_PI_2;
use std::fs;

use crate::run::{assert_near, column, numbers, outgrow, root};

fn solvers_for(shape: &str, dimension: char) -> Vec<&'static str> {
    let mut solvers = vec!["fast", "simulation", "quadratic", "bucketed"];
    if shape != "box" && dimension <= '3' {
        solvers.extend(["quadtree", "compressed-quadtree"]);
    }
    solvers.extend((shape == "cube").then_some("range-tree"));
    solvers.extend((shape == "cube" && dimension == '2').then_some("walls"));
    solvers
}

#[test]
fn every_solver_gives_the_answers_found_in_rational_arithmetic() {
    let mut cases = 0;
    for entry in fs::read_dir(root().join("tests/cases")).unwrap() {
        let path = entry.unwrap().path();
        let file = path.file_name().unwrap().to_str().unwrap();
        let Some(name) = file.strip_suffix(".expected.csv") else {
            continue;
        };
        let expected = fs::read_to_string(&path).unwrap();
        let kind = name.split('-').next().unwrap();
        let (shape, dimension) = (&kind[..kind.len() - 1], kind.chars().last().unwrap());
        let solve = format!("solve tests/cases/{name}.csv --shape {shape}");
        let output = outgrow(&solve, "").ok().stdout;
        for exact in ["eliminated_by", "rank"] {
            assert_eq!(column(&output, exact), column(&expected, exact), "{name}");
        }
        let times = numbers(&output, "time").into_iter();
        for (time, expected) in times.zip(numbers(&expected, "time")) {
            assert!(
                time == expected || (time / expected - 1.0).abs() <= 1e-14,
                "{name}"
            );
        }
        for solver in solvers_for(shape, dimension) {
            let run = outgrow(&format!("{solve} --solver {solver}"), "").ok();
            assert!(run.stdout == output, "{solver} on {name}");
        }
        outgrow(&format!("verify - --shape {shape}"), output).ok();
        cases += 1;
    }
    assert_eq!(cases, 33);
}

#[test]
fn the_output_is_the_input_plus_three_columns() {
    let run = outgrow("solve - --priority p", "id,x,rate,p\na,3,1,1\nb,0,1,2\n").ok();
    let expected = "id,x,rate,p,time,eliminated_by,rank\na,3,1,1,1.5,b,1\nb,0,1,2,inf,,2\n";
    assert_eq!(run.stdout, expected);
}

#[test]
fn each_shape_reads_its_columns() {
    let triangle = "\"POLYGON((0 -1,2 0,0 1,0 -1))\"";
    let two_squares = "\"MULTIPOLYGON(((-1 -1,1 -1,1 1,-1 1)),((5 5,6 5,6 6,5 6)))\"";
    let polygons = format!("x,y,outline\n0,0,{triangle}\n6,0,{two_squares}\n");
    let boxes = "x,y,z,xmin,xmax,ymin,ymax,zmin,zmax\n0,0,0,-1,1,-1,1,0,3\n0,0,8,-1,1,-1,1,-1,9\n";
    for (shape, csv, time) in [
        ("ball", "x,y,z,w,rate\n0,0,0,0,1\n2,2,2,2,1\n", 2.0),
        ("cube", "x,y,z,rate\n0,0,0,1\n2,2,6,2\n", 2.0),
        ("box", boxes, 2.0),
        ("cap", "lon,lat,rate\n0,0,0.5\n77,90,0.5\n", FRAC_PI_2),
        ("ellipse", "x,y,rx,ry,angle\n0,0,3,1,0\n10,0,9,2,90\n", 2.0),
        ("polygon", &polygons, 2.0),
    ] {
        for solver in [
            "fast",
            "simulation",
            "quadratic",
            "bucketed --bucket-size 1",
        ] {
            let run = outgrow(&format!("solve - --shape {shape} --solver {solver}"), csv).ok();
            assert_near(numbers(&run.stdout, "time")[1], time);
            outgrow(
                &format!("verify - --shape {shape} --solver {solver}"),
                run.stdout,
            )
            .ok();
        }
    }
}

#[test]
fn a_solver_that_cannot_take_the_shape_names_those_that_can() {
    let run = outgrow("solve - --solver range-tree", "x,y,rate\n0,0,1\n").exits(2);
    let run = run.says(&[
        "range-tree solver can't take balls in 2-D",
        "fast",
        "compressed-quadtree",
    ]);
    assert_eq!(run.stdout, "");
}

#[test]
fn walls_takes_boxes_with_a_common_point_and_names_two_lines_otherwise() {
    let solve = "solve - --shape box --solver walls --priority p";
    let csv = "x,y,xmin,ymin,xmax,ymax,p\n0,0,-1,1,1,2,1\n0,9,-1,-1,1,9,3\n";
    assert_near(numbers(&outgrow(solve, csv).ok().stdout, "time")[0], 3.0);
    outgrow(solve, format!("{csv}5,5,-1,3,1,4,2\n")).refuses(&[
        "line 2 and line 4",
        "common point",
        "fast",
    ]);
}

#[test]
fn an_invalid_shape_is_refused_with_its_line_column_and_value() {
    let refuses = |shape: &str, csv: &str, phrases: &[&str]| {
        outgrow(&format!("solve - --shape {shape}"), csv).refuses(phrases);
    };
    refuses(
        "ball",
        "x,rate\n0,1\n0,0\n",
        &["line 3", "\"rate\"", "\"0\""],
    );
    refuses(
        "cube",
        "x,y,rate\n0,1e200,1\n",
        &["line 2", "\"y\"", "1e200"],
    );
    refuses("cap", "lon,lat,rate\n35,139,1\n", &["\"lat\"", "swapped"]);
    refuses(
        "ellipse",
        "x,y,rx,ry,angle\n-1,0,1,-1,0\n",
        &["\"ry\"", "-1"],
    );
    let inverted = "x,y,xmin,ymin,xmax,ymax\n0,0,0,2,1,1\n";
    refuses("box", inverted, &["\"ymin\"", "inverted"]);
    for (outline, cause) in [
        ("POLYGON((0 0,2 2,2 0,0 2,0 0))", "self-crossing"),
        ("POLYGON EMPTY", "empty"),
        ("POINT(0 0)", "WKT POLYGON"),
    ] {
        let csv = format!("x,y,outline\n0,0,\"{outline}\"\n");
        refuses("polygon", &csv, &["line 2", "\"outline\"", cause]);
    }
}

#[test]
fn no_rows_and_one_row_are_ordinary() {
    assert_eq!(outgrow("solve -", "x,rate\n").column("time"), [""; 0]);
    assert_eq!(outgrow("solve -", "x,rate\n1,1").column("time"), ["inf"]);
}
