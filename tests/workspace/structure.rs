//! Which crate may depend on which, and what a published crate must have.

use std::fs;
use std::path::Path;

use outgrow_benches::repository;
use outgrow_tests::{list, packages, text};
use serde_json::Value;

/// The arrows of the diagram in the manual, from each crate to one that it may use.
fn arrows() -> Vec<(String, String)> {
    let page = fs::read_to_string(repository().join("docs/architecture.md")).unwrap();
    let diagram = page.split("```").nth(1).unwrap();
    let crates = |nodes: &str| -> Vec<String> {
        let name = |node: &str| match node.split('[').next().unwrap().trim() {
            "facade" => "outgrow".into(),
            node => format!("outgrow-{node}"),
        };
        nodes.split('&').map(name).collect()
    };
    let mut arrows = Vec::new();
    for line in diagram.lines() {
        for pair in line.split("-->").collect::<Vec<_>>().windows(2) {
            for from in crates(pair[0]) {
                arrows.extend(crates(pair[1]).into_iter().map(|to| (from.clone(), to)));
            }
        }
    }
    arrows
}

fn leads(arrows: &[(String, String)], start: &str, end: &str) -> bool {
    let mut next = arrows.iter().filter(|(from, _)| from == start);
    next.any(|(_, to)| to == end || leads(arrows, to, end))
}

fn published() -> Vec<Value> {
    let mut members = packages("--no-deps").unwrap();
    members.retain(|package| package["publish"].is_null());
    members
}

#[test]
fn each_crate_depends_only_along_the_arrows_of_the_diagram_even_for_its_tests() {
    let arrows = arrows();
    assert!(leads(&arrows, "outgrow-cli", "outgrow-geometry"));
    assert!(!leads(&arrows, "outgrow-io", "outgrow-solvers"));
    assert!(!leads(&arrows, "outgrow-job", "outgrow-io"));
    for package in &packages("--no-deps").unwrap() {
        let name = text(package, "name");
        if !repository().join("crates").join(name).exists() {
            continue;
        }
        assert!(
            arrows.iter().any(|(from, to)| from == name || to == name),
            "{name} is not in the diagram"
        );
        for dependency in list(package, "dependencies") {
            let needed = text(dependency, "name");
            assert!(
                dependency["path"].is_null() || leads(&arrows, name, needed),
                "{name} depends on {needed}"
            );
        }
    }
}

#[test]
fn every_published_crate_is_complete() {
    for package in &published() {
        let (name, manifest) = (
            text(package, "name"),
            Path::new(text(package, "manifest_path")),
        );
        for field in ["description", "license", "readme", "rust_version"] {
            assert!(!text(package, field).is_empty(), "{name} has no {field}");
        }
        for field in ["keywords", "categories"] {
            assert!(
                (1..=5).contains(&list(package, field).len()),
                "{name} needs one to five {field}"
            );
        }
        let read = |path: &Path| fs::read_to_string(path).unwrap_or_default();
        assert!(
            read(manifest).contains("\nversion = \""),
            "{name} has no version of its own"
        );
        for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
            let copy = read(&manifest.with_file_name(licence));
            assert!(
                copy == read(&repository().join(licence)),
                "{name} has no true copy of {licence}"
            );
        }
        let has = |kind| {
            list(package, "targets")
                .iter()
                .any(|target| target["kind"][0] == kind)
        };
        assert!(has("bench"), "{name} has no benchmark");
        let has_example = read(&manifest.with_file_name("README.md")).contains("```rust");
        assert!(
            has_example || !has("lib"),
            "the README of {name} has no example"
        );
    }
}
