//! Peak memory, as the kernel counts it.
//!
//! A counting allocator would slow down the timings of the same binary, so this reads the resident
//! set's high-water mark (on Linux only). An allocator keeps freed pages and hands them out again,
//! which would hide their use: take each figure in a process of its own.

use std::process::{Command, Stdio};
use std::{env, fs};

use crate::{Input, Outcome};

fn status_bytes(process: &str, field: &str) -> Outcome<usize> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let line = status.lines().find_map(|line| line.strip_prefix(field));
    let kibibytes = line.and_then(|line| line.split_whitespace().next());
    Ok(kibibytes
        .ok_or("the kernel reports no resident set")?
        .parse::<usize>()?
        * 1024)
}

/// The most bytes that are resident while `work` runs, beyond its input and what was there before.
/// The result of `work` counts.
///
/// # Errors
///
/// If `work` fails, or there is no `/proc/self`.
pub fn extra_peak_bytes<T>(
    input: impl FnOnce() -> Input,
    work: impl FnOnce(&Input) -> Outcome<T>,
) -> Outcome<usize> {
    let before = status_bytes("self", "VmRSS:")?;
    let input = input();
    // Resets the high-water mark, which the generator's scratch space has raised.
    fs::write("/proc/self/clear_refs", "5")?;
    let _result = std::hint::black_box(work(&input)?);
    Ok(status_bytes("self", "VmHWM:")?.saturating_sub(before + input.bytes()))
}

/// The most bytes that the process with this id has had resident so far.
///
/// # Errors
///
/// If it has ended, or there is no `/proc`.
pub fn peak_bytes_of(process: u32) -> Outcome<usize> {
    status_bytes(&process.to_string(), "VmHWM:")
}

/// Starts this program again with `arguments`, and reads the number that it prints.
///
/// # Errors
///
/// If the process fails or prints something else.
pub fn in_fresh_process(arguments: &[&str]) -> Outcome<f64> {
    let output = Command::new(env::current_exe()?)
        .args(arguments)
        .stderr(Stdio::inherit())
        .output()?;
    if !output.status.success() {
        return Err(format!(
            "measuring `{}` ended with {}",
            arguments.join(" "),
            output.status
        )
        .into());
    }
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}
