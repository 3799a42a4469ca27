//! The workspace as cargo describes it, for the tests of its structure and licences.

use std::io;
use std::process::Command;

use serde_json::Value;

#[cfg(doctest)]
mod manual {
    include!(concat!(env!("OUT_DIR"), "/pages.rs"));
}

/// What `cargo` with these arguments prints, when run in the workspace.
///
/// # Errors
///
/// If it fails.
pub fn cargo(arguments: &[&str]) -> io::Result<String> {
    let output = Command::new(env!("CARGO"))
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()?;
    if !output.status.success() {
        return Err(io::Error::other(String::from_utf8_lossy(&output.stderr)));
    }
    String::from_utf8(output.stdout).map_err(io::Error::other)
}

/// The packages that `cargo metadata` lists with this flag.
///
/// # Errors
///
/// If it fails.
pub fn packages(flag: &str) -> io::Result<Vec<Value>> {
    let mut metadata: Value =
        serde_json::from_str(&cargo(&["metadata", "--format-version=1", flag])?)?;
    Ok(serde_json::from_value(metadata["packages"].take())?)
}

/// The string `field` of a JSON object, or an empty one.
pub fn text<'a>(object: &'a Value, field: &str) -> &'a str {
    object[field].as_str().unwrap_or_default()
}

/// The elements of the array `field` of a JSON object.
pub fn list<'a>(object: &'a Value, field: &str) -> &'a [Value] {
    object[field].as_array().map_or(&[], Vec::as_slice)
}
