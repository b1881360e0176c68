//! Data flows one way. These tests read the paths in `src` and hold them to `docs/architecture.md`.

use std::path::{Path, PathBuf};

use crate::harness::{Test, tests};
use crate::support::{check_all, entries, project_path};

pub fn tests() -> Vec<Test> {
    tests![
        a_module_imports_only_those_below_it,
        a_language_imports_no_other,
        each_outside_power_has_one_user,
        paths_are_read_through_braces
    ]
}

/// The library's modules, from the bottom up. Each may import only those in earlier rows.
const LAYERS: [&[&str]; 7] = [
    &["attribute", "base"],
    &["middle", "semantics"],
    // Side by side, so the front end and the back end know nothing of each other.
    &["front", "back"],
    &["driver"],
    &["fuzz", "inspect"],
    &["cli"],
    &["bin", "lib"],
];

fn a_module_imports_only_those_below_it() {
    let layer = |module: &str| LAYERS.iter().position(|row| row.contains(&module));
    check_files("src", |module, text| {
        let Some(own) = layer(module) else { return Some("has no place in LAYERS".into()) };
        let is_allowed = |name: &&str| *name == module || layer(name).is_some_and(|it| it < own);
        let wrong = names_after("crate::", text).into_iter().find(|name| !is_allowed(name))?;
        Some(format!("imports `{wrong}`"))
    });
}

fn a_language_imports_no_other() {
    let folders = entries(&project_path("src/front")).into_iter().filter(|path| path.is_dir());
    let folders = folders.filter(|folder| !folder.ends_with("common"));
    let languages: Vec<_> = folders.map(|folder| stem(&folder).to_owned()).collect();
    check_files("src/front", |module, text| {
        let is_other = |name: &&str| *name != module && languages.iter().any(|it| it == name);
        let names = [names_after("front::", text), names_after("super::", text)].concat();
        Some(format!("imports `{}`", names.into_iter().find(is_other)?))
    });
}

fn each_outside_power_has_one_user() {
    let powers = [
        ("inkwell::", "back"),
        ("llvm_sys::", "back"),
        ("codespan_reporting::", "base"),
        ("print!", "cli"),
        ("println!", "cli"),
        ("std::process::exit", "base"),
        ("libc::", "base"),
        ("rustix::", "base"),
        ("std::os::", "base"),
    ];
    check_files("src", |module, text| {
        let (power, owner) =
            powers.iter().find(|(power, owner)| module != *owner && text.contains(power))?;
        Some(format!("uses `{power}`, which is for `{owner}` alone"))
    });
}

fn paths_are_read_through_braces() {
    let text = "use crate::{a, b::{c, d},\n e};\nuse crate::f::{g, h};";
    assert_eq!(names_after("crate::", text), ["a", "b", "e", "f"]);
}

/// Gives `complain` each Rust file in `folder`, with the module of `folder` that it belongs to.
fn check_files(folder: &str, complain: impl Fn(&str, &str) -> Option<String>) {
    let modules = entries(&project_path(folder));
    let files = modules
        .iter()
        .flat_map(|module| rust_files(module).into_iter().map(move |file| (module, file)));
    check_all(files, |(module, file)| {
        let complaint = complain(stem(module), &std::fs::read_to_string(&file).unwrap());
        complaint.map_or(Ok(()), |complaint| Err(format!("{} {complaint}", file.display())))
    });
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return entries(path).iter().flat_map(|entry| rust_files(entry)).collect();
    }
    Vec::from_iter(path.extension().is_some_and(|it| it == "rs").then(|| path.to_owned()))
}

fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

/// The name that follows `prefix` in each path, or the names in the braces that do.
fn names_after<'a>(prefix: &str, text: &'a str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (start, _) in text.match_indices(prefix) {
        let path = &text[start + prefix.len()..];
        if !path.starts_with('{') {
            names.push(first_name(path));
            continue;
        }
        let mut depth = 0;
        for (at, mark) in path.match_indices(['{', ',', '}']) {
            depth += i32::from(mark == "{") - i32::from(mark == "}");
            match depth {
                0 => break,
                1 if mark != "}" => names.push(first_name(&path[at + 1..])),
                _ => {}
            }
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

fn first_name(text: &str) -> &str {
    let mut words = text.trim_start().split(|next: char| !next.is_alphanumeric() && next != '_');
    words.next().unwrap_or_default()
}
