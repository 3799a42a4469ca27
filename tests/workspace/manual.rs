//! The commands and links of the manual. Its Rust samples are this package's doctests.
//!
//! The commands of a page run in order, in a scratch directory with a copy of `docs/`. A command
//! that this module can neither run nor leave to a step of `.ci/run` fails the test.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use outgrow_benches::{built_binary, repository, sample_places};
use outgrow_tests::{list, packages, text};
use serde_json::Value;

/// Programs that every Unix has, and that stay in the scratch directory.
const LOCAL: &[&str] = &[
    "outgrow", "cat", "cut", "echo", "grep", "gzip", "head", "printf", "sort", "tail",
];

/// The map stack, which `tests/maps/run` installs and runs the same recipes with.
const MAP_STACK: &[&str] = &["tippecanoe", "pip", "npm", "npx", "python3"];

fn files_in(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let paths = fs::read_dir(directory)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file())
}

fn pages() -> Vec<(PathBuf, String)> {
    let docs =
        files_in(&repository().join("docs")).filter(|path| path.extension() == Some("md".as_ref()));
    let paths = docs.chain([repository().join("README.md")]);
    paths
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

/// The commands in the `sh` blocks of a page, each with its continued lines and its here-document.
fn commands(page: &str) -> Vec<String> {
    let mut commands = Vec::new();
    for block in page.split("```sh\n").skip(1) {
        let mut lines = block
            .lines()
            .map(str::trim_start)
            .take_while(|&line| line != "```");
        while let Some(first) = lines.next() {
            let mut command = first.to_owned();
            let terminator = first
                .split_once("<<")
                .map(|(_, word)| word.trim_matches([' ', '\'']));
            while terminator.map_or(command.ends_with(['\\', '|']), |word| {
                command.lines().last() != Some(word)
            }) {
                command = command + "\n" + lines.next().expect("the command ends within its block");
            }
            if !command.is_empty() && !command.starts_with('#') {
                commands.push(command);
            }
        }
    }
    commands
}

/// What to run for a cargo command, after checking that the package and targets it names exist.
///
/// `cargo run` becomes the program that it would build, with small inputs if it is a benchmark. The
/// other verbs are steps of `.ci/run`.
fn without_cargo(command: &str, members: &[Value]) -> Option<String> {
    let (cargo, arguments) = command.split_once(" -- ").unwrap_or((command, ""));
    let words: Vec<_> = cargo.split_whitespace().collect();
    let value = |flag: &str| {
        words
            .windows(2)
            .find(|pair| pair[0] == flag)
            .map(|pair| pair[1])
    };
    let package = value("-p").or(value("--package"));
    let chosen = || {
        members
            .iter()
            .filter(|member| package.is_none_or(|name| member["name"] == name))
    };
    assert!(chosen().next().is_some(), "no such package: {command}");
    for kind in ["bin", "bench", "example", "test"] {
        if let Some(name) = value(&format!("--{kind}")) {
            let mut targets = chosen().flat_map(|member| list(member, "targets"));
            assert!(
                targets.any(|target| target["kind"][0] == kind && text(target, "name") == name),
                "no such {kind}: {command}"
            );
        }
    }
    if words[1] != "run" {
        assert!(
            ["test", "bench", "build", "doc", "install", "package"].contains(&words[1]),
            "nothing runs: {command}"
        );
        return None;
    }
    let package = package.unwrap_or("outgrow-cli");
    let (program, extra) = match (value("--example"), value("--bin").unwrap_or("outgrow")) {
        (Some(example), _) => (built_binary(package, &format!("examples/{example}")), ""),
        (_, "notices") => return None,
        (_, name) => (
            built_binary(package, name),
            if package == "outgrow-benches" {
                "--quick"
            } else {
                ""
            },
        ),
    };
    Some(format!(
        "'{}' {extra} {arguments}",
        program.unwrap().display()
    ))
}

fn runnable(command: &str, members: &[Value]) -> Option<String> {
    let command = command.split(" # ").next().unwrap();
    match command.split_whitespace().next().unwrap() {
        "cargo" => without_cargo(command, members),
        program if LOCAL.contains(&program) => Some(command.into()),
        program if MAP_STACK.contains(&program) => None,
        script if script.ends_with("/run") && repository().join(script).is_file() => None,
        _ => panic!("nothing runs: {command}"),
    }
}

#[test]
fn every_command_of_the_manual_succeeds() {
    let members = packages("--no-deps").unwrap();
    let outgrow = built_binary("outgrow-cli", "outgrow").unwrap();
    let mut count = 0;
    for (path, page) in pages() {
        let scratch = tempfile::tempdir().unwrap();
        let mut copy = Command::new("cp");
        copy.arg("-R")
            .arg(repository().join("docs"))
            .arg(scratch.path());
        assert!(copy.status().unwrap().success());
        // The sample stands in for the full list of places, which has the same columns.
        fs::copy(sample_places(), scratch.path().join("cities500.csv")).unwrap();
        for command in commands(&page)
            .iter()
            .filter_map(|command| runnable(command, &members))
        {
            let script = format!("outgrow() {{ '{}' \"$@\"; }}\n{command}", outgrow.display());
            let mut shell = Command::new("bash");
            shell
                .args(["-euo", "pipefail", "-c", &script])
                .current_dir(&scratch);
            let output = shell.stdin(Stdio::null()).output().unwrap();
            let messages = String::from_utf8_lossy(&output.stderr);
            assert!(
                output.status.success(),
                "{}: {command}\n{messages}",
                path.display()
            );
            count += 1;
        }
    }
    assert!(count >= 10, "only {count} commands were found");
}

#[test]
fn every_block_of_the_manual_names_a_language_that_is_tested_or_inert() {
    let known = [
        "rust", "sh", "python", "js", "html", "text", "csv", "json", "toml", "mermaid",
    ];
    for (path, page) in pages() {
        let fences = page
            .lines()
            .filter_map(|line| line.trim_start().strip_prefix("```"));
        for language in fences.step_by(2) {
            assert!(
                known.contains(&language),
                "{}: ```{language}",
                path.display()
            );
        }
    }
}

#[test]
fn every_link_of_the_manual_to_a_file_leads_to_one() {
    for (path, page) in pages() {
        let prose = page.split("```").step_by(2);
        for rest in prose.flat_map(|prose| prose.split("](").skip(1)) {
            let target = rest.split([')', '#']).next().unwrap();
            let is_there = target.contains("://") || path.with_file_name(target).exists();
            assert!(is_there, "{}: {target}", path.display());
        }
    }
}
