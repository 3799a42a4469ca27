//! Checks that every dependency has a permissive licence, and writes the notices that a copy of each
//! product must carry to the `NOTICE` of its crate. With `--check`, fails if such a file is outdated.

#![forbid(unsafe_code)]

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs, io};

use outgrow_tests::{cargo, packages, text};
use serde_json::Value;

/// The licences that we accept, the preferred first, each with words that only its text has.
const PERMISSIVE: [(&str, &str); 9] = [
    (
        "MIT",
        "Permission is hereby granted, free of charge, to any person obtaining a copy of this software",
    ),
    ("Zlib", "must not be misrepresented"),
    ("BSD-2-Clause", "Redistributions in binary form"),
    ("BSD-3-Clause", "Redistributions in binary form"),
    ("ISC", "with or without fee is hereby granted"),
    ("Apache-2.0", "Version 2.0, January 2004"),
    ("Unicode-3.0", "UNICODE LICENSE V3"),
    ("OFL-1.1", "SIL OPEN FONT LICENSE"),
    ("CC0-1.0", "CC0 1.0 Universal"),
];

/// What we ship compiled: its crate, the flags that select what is linked, and what to call it.
const PRODUCTS: &[(&str, &[&str], &str)] = &[
    ("outgrow-cli", &["--target=all"], "The outgrow binary"),
    (
        "outgrow-wasm",
        &["--target=wasm32-unknown-unknown", "--all-features"],
        "The npm package outgrow",
    ),
    (
        "outgrow-python",
        &["--target=all", "--features=extension"],
        "The Python package outgrow",
    ),
];

const PREAMBLE: &str = "\
contains the works below. Pass this file on with any copy of it.
Where a work offers a choice of licences, the one that outgrow takes is given.
`cargo run -p outgrow-tests --bin notices` writes this file.
";

/// The entries of [`PERMISSIVE`] that satisfy an SPDX expression of the form `(A OR B) AND C`.
fn choose(expression: &str) -> Option<Vec<(&'static str, &'static str)>> {
    let choose_one = |choices: &str| {
        let choices = choices.trim_matches(['(', ')']).replace('/', " OR ");
        // This exception only waives conditions.
        let choices = choices.replace(" WITH LLVM-exception", "");
        let offers = |name| choices.split(" OR ").any(|choice| choice.trim() == name);
        PERMISSIVE.into_iter().find(|&(name, _)| offers(name))
    };
    expression.split(" AND ").map(choose_one).collect()
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The texts that `package` asks to have passed on under `licences`.
fn notices_of(package: &Value, licences: &[(&str, &str)]) -> io::Result<Vec<String>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(Path::new(text(package, "manifest_path")).with_file_name(""))? {
        let path = entry?.path();
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_uppercase();
        if path.is_file()
            && ["LICEN", "COPY", "NOTICE"]
                .iter()
                .any(|start| name.starts_with(start))
        {
            files.insert(name, fs::read_to_string(path)?);
        }
    }
    let mut notices = Vec::new();
    for (licence, mark) in licences {
        let found = files
            .values()
            .filter(|file| words(file).contains(mark))
            .min_by_key(|file| file.len());
        notices.push(found.cloned().unwrap_or_else(|| {
            let home = text(package, "repository");
            format!("Licensed under {licence}. Its package has no text of the licence; see {home}")
        }));
    }
    notices.extend(
        files
            .into_iter()
            .filter(|(name, _)| name.starts_with("NOTICE"))
            .map(|(_, file)| file),
    );
    Ok(notices)
}

fn compose(root: &Path, name: &str, flags: &[&str]) -> io::Result<String> {
    let tree = ["tree", "--edges=normal,no-proc-macro", "--prefix=none"];
    let tree = cargo(&[&tree[..], &["--package", name], flags].concat())?;
    let is_linked = |name: &str, version: &str| {
        tree.lines()
            .any(|line| line.split(' ').take(2).eq([name, &format!("v{version}")]))
    };

    // Texts that differ only in their line breaks are given once.
    let mut notices: BTreeMap<String, (BTreeSet<String>, String)> = BTreeMap::new();
    for package in packages("--all-features")?
        .iter()
        .filter(|package| !package["source"].is_null())
    {
        let (name, expression) = (text(package, "name"), text(package, "license"));
        let refusal = || {
            io::Error::other(format!(
                "`{name}` has the licence `{expression}`, which is not on our list"
            ))
        };
        let licences = choose(expression).ok_or_else(refusal)?;
        if is_linked(name, text(package, "version")) {
            for notice in notices_of(package, &licences)? {
                notices
                    .entry(words(&notice))
                    .or_insert((BTreeSet::new(), notice))
                    .0
                    .insert(name.into());
            }
        }
    }
    let font = fs::read_to_string(root.join("crates/outgrow-text/NOTICE-FONT"))?;
    let mut sections: Vec<_> = notices
        .into_values()
        .map(|(names, notice)| (Vec::from_iter(names).join(", "), notice))
        .collect();
    sections.sort();
    sections.insert(0, ("The default font".into(), font));

    let mut file = String::from(PREAMBLE);
    for (title, notice) in sections {
        file += &format!("\n{0}\n{title}\n{0}\n\n", "=".repeat(80));
        file.extend(
            notice
                .trim_matches(['\r', '\n'])
                .lines()
                .flat_map(|line| [line.trim_end(), "\n"]),
        );
    }
    Ok(file)
}

fn run() -> io::Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let is_check = match env::args().nth(1).as_deref() {
        None => false,
        Some("--check") => true,
        Some(_) => return Err(io::Error::other("usage: notices [--check]")),
    };
    for (name, flags, title) in PRODUCTS {
        let path = root.join("crates").join(name).join("NOTICE");
        let notices = format!("{title} {}", compose(&root, name, flags)?);
        if !is_check {
            fs::write(path, notices)?;
        } else if fs::read_to_string(path)? != notices {
            return Err(io::Error::other(format!(
                "crates/{name}/NOTICE is outdated; run `cargo run -p outgrow-tests --bin notices`"
            )));
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn every_required_licence_must_be_permissive() {
    let names = |expression| {
        Some(Vec::from_iter(
            choose(expression)?.into_iter().map(|(name, _)| name),
        ))
    };
    assert_eq!(names("Apache-2.0/MIT"), Some(vec!["MIT"]));
    assert_eq!(
        names("(Apache-2.0 OR MIT) AND BSD-3-Clause"),
        Some(vec!["MIT", "BSD-3-Clause"])
    );
    for refused in ["", "MPL-2.0", "MIT AND GPL-3.0-only", "MIT-Modern-Variant"] {
        assert_eq!(names(refused), None, "{refused}");
    }
}
