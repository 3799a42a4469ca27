//! Which crate may depend on which, and what a published crate must have.

use std::fs;
use std::path::Path;

use outgrow_benches::repository;
use outgrow_tests::{list, packages, text};
use serde_json::Value;

/// The published crates from the bottom up. Each may depend only on those before it.
const LAYERS: [&str; 10] = [
    "outgrow-geometry",
    "outgrow-envelope",
    "outgrow-rangetree",
    "outgrow-quadtree",
    "outgrow-bvh",
    "outgrow-solvers",
    "outgrow-map",
    "outgrow",
    "outgrow-io",
    "outgrow-cli",
];

fn published() -> Vec<Value> {
    let mut members = packages("--no-deps").unwrap();
    members.retain(|package| package["publish"].is_null());
    members
}

#[test]
fn no_crate_depends_upward_even_for_its_tests() {
    let published = published();
    assert_eq!(published.len(), LAYERS.len());
    for package in &published {
        let name = text(package, "name");
        let layer = LAYERS.iter().position(|&layer| layer == name);
        let below = &LAYERS[..layer.unwrap_or_else(|| panic!("{name} has no layer"))];
        for dependency in list(package, "dependencies") {
            let needed = text(dependency, "name");
            assert!(
                dependency["path"].is_null() || below.contains(&needed),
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
