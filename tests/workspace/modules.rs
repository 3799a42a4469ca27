//! No two modules of a crate import each other, directly or through others.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use outgrow_benches::repository;

/// The crates whose modules are stages. In the others, the parts of one algorithm share its types.
const STAGED: [&str; 9] = [
    "bvh", "cli", "columns", "export", "io", "job", "map", "restyle", "web",
];

type Module = Vec<String>;

/// The code of each module under `folder`, without comments and unit tests.
fn sources(folder: &Path, parent: &Module, found: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.clone();
        module.extend((!["lib", "mod"].contains(&stem)).then(|| stem.to_owned()));
        if path.is_dir() {
            sources(&path, &module, found);
        } else if path.extension() == Some("rs".as_ref()) && stem != "tests" {
            let text = fs::read_to_string(&path).unwrap();
            let code = text
                .split("\n#[cfg(test)]\nmod tests {")
                .next()
                .unwrap()
                .lines();
            found.insert(
                module,
                code.filter(|line| !line.trim().starts_with("//"))
                    .flat_map(|line| ["\n", line])
                    .collect(),
            );
        }
    }
}

/// The paths of a tree such as `a::{b, c::{d as e}}`.
fn paths(tree: &str) -> Vec<Module> {
    let (mut found, mut prefixes, mut start) = (Vec::new(), vec![Module::new()], 0);
    for (end, mark) in tree
        .match_indices(['{', '}', ','])
        .chain([(tree.len(), "")])
    {
        let piece = tree[start..end].split_whitespace().next().unwrap_or("");
        let mut path = prefixes.last().unwrap().clone();
        path.extend(
            piece
                .split("::")
                .filter(|part| !part.is_empty())
                .map(String::from),
        );
        if mark == "{" {
            prefixes.push(path);
        } else if !piece.is_empty() {
            found.push(path);
        }
        prefixes.truncate(prefixes.len() - usize::from(mark == "}"));
        start = end + 1;
    }
    found
}

/// What a module imports, as paths from the crate's root.
fn imports(module: &Module, code: &str) -> Vec<Module> {
    let starts = [
        "\nuse ",
        "\npub use ",
        "\npub(crate) use ",
        "\npub(super) use ",
    ];
    let trees = starts.iter().flat_map(|start| code.split(start).skip(1));
    let resolve = |path: Module| {
        path.into_iter().fold(module.clone(), |mut resolved, part| {
            match &*part {
                "crate" => resolved.clear(),
                "super" => drop(resolved.pop()),
                "self" => {}
                _ => resolved.push(part),
            }
            resolved
        })
    };
    trees
        .flat_map(|tree| paths(tree.split(';').next().unwrap()))
        .map(resolve)
        .collect()
}

/// The module that defines what `path` names, behind any re-exports.
fn home(path: &[String], imports: &BTreeMap<Module, Vec<Module>>) -> Module {
    let depth = (0..=path.len())
        .rfind(|&depth| imports.contains_key(&path[..depth]))
        .unwrap();
    let is_source = |own: &&Module| own.last() == path.get(depth) && own.len() > depth + 1;
    match imports[&path[..depth]].iter().find(is_source) {
        Some(source) if source != path => home(source, imports),
        _ => path[..depth].to_vec(),
    }
}

/// The modules that lie on a cycle, or between two.
fn tangle(sources: &BTreeMap<Module, String>) -> Vec<String> {
    let imports: BTreeMap<_, _> = sources
        .iter()
        .map(|(module, code)| (module.clone(), imports(module, code)))
        .collect();
    let needs = |(module, paths): (&Module, &Vec<Module>)| {
        let homes = paths.iter().map(|path| home(path, &imports));
        (
            module.clone(),
            homes
                .filter(|other| other != module)
                .collect::<BTreeSet<_>>(),
        )
    };
    let mut left: BTreeMap<_, _> = imports.iter().map(needs).collect();
    loop {
        let all = left.clone();
        left.retain(|module, needs| {
            needs.iter().any(|other| all.contains_key(other))
                && all.values().any(|needs| needs.contains(module))
        });
        if left.len() == all.len() {
            return left.keys().map(|module| module.join("::")).collect();
        }
    }
}

#[test]
fn no_modules_import_each_other() {
    let tangles = STAGED.map(|name| {
        let mut found = BTreeMap::new();
        sources(
            &repository().join(format!("crates/outgrow-{name}/src")),
            &Module::new(),
            &mut found,
        );
        (name, tangle(&found))
    });
    assert!(
        tangles.iter().all(|(_, tangle)| tangle.is_empty()),
        "{tangles:?}"
    );
}

#[test]
fn a_cycle_is_found_through_a_re_export() {
    let module = |name: &str| name.split_terminator("::").map(String::from).collect();
    let sources = [
        ("", "\npub use table::Table;"),
        ("row", "\nuse std::fmt;\nuse crate::{Table, error::Error};"),
        ("table", "\nuse super::row::{self, Row};"),
        ("error", ""),
    ];
    assert_eq!(
        tangle(
            &sources
                .map(|(name, code)| (module(name), code.into()))
                .into()
        ),
        ["row", "table"]
    );
}
