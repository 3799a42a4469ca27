//! Finds the workspace's programs from a test or a benchmark in another of its packages.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Outcome;

/// The root of the checkout that this crate was built in.
pub fn repository() -> PathBuf {
    let mut root = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
    root.pop();
    root
}

/// The directory, such as `target/release`, of the profile that this program was built with.
fn profile_directory() -> Outcome<PathBuf> {
    let program = env::current_exe()?;
    let mut directories = program.ancestors().skip(1);
    let directory = directories.find(|directory| !directory.ends_with("deps"));
    Ok(directory.ok_or("this program is in no directory")?.into())
}

fn program_in(directory: &Path, name: &str) -> PathBuf {
    directory
        .join(name)
        .with_extension(env::consts::EXE_EXTENSION)
}

/// The program `name` or `examples/name` of `package`, in the caller's profile, built if missing.
///
/// `cargo test --workspace` has built them all. Building one alone would select other features of
/// the dependencies, and so compile most of them a second time.
///
/// # Errors
///
/// If it is missing and cannot be built.
pub fn built_binary(package: &str, name: &str) -> Outcome<PathBuf> {
    let path = program_in(&profile_directory()?, name);
    if path.exists() {
        Ok(path)
    } else {
        rebuilt_binary(package, name)
    }
}

/// Like [`built_binary`], but brought up to date in any case.
///
/// # Errors
///
/// If cargo fails.
pub fn rebuilt_binary(package: &str, name: &str) -> Outcome<PathBuf> {
    let directory = profile_directory()?;
    let profile = directory.file_name().filter(|&name| name != "debug");
    let (kind, target) = name
        .strip_prefix("examples/")
        .map_or(("--bin", name), |example| ("--example", example));
    let status = Command::new(env!("CARGO"))
        .current_dir(repository())
        .args([
            "build",
            "--quiet",
            "--package",
            package,
            kind,
            target,
            "--profile",
        ])
        .arg(profile.unwrap_or("dev".as_ref()))
        .arg("--target-dir")
        .arg(directory.parent().ok_or("there is no target directory")?)
        .status()?;
    if !status.success() {
        return Err(format!("building `{name}` ended with {status}").into());
    }
    Ok(program_in(&directory, name))
}
