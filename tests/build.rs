//! Makes every page of the manual the documentation of a module, so that its samples are doctests.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let variable = |name| env::var(name).map_err(io::Error::other);
    let root = Path::new(&variable("CARGO_MANIFEST_DIR")?).join("..");
    println!("cargo::rerun-if-changed=../docs");

    // Unpacked from a package, this crate has no manual beside it.
    let mut pages = vec![root.join("README.md")];
    for entry in fs::read_dir(root.join("docs")).into_iter().flatten() {
        pages.push(entry?.path());
    }
    let mut modules = String::new();
    for page in pages
        .iter()
        .filter(|page| page.extension() == Some("md".as_ref()))
    {
        let stem = page.file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.to_lowercase().replace('-', "_");
        modules += &format!("#[doc = include_str!({page:?})]\nmod {name} {{}}\n");
    }
    fs::write(Path::new(&variable("OUT_DIR")?).join("pages.rs"), modules)
}
