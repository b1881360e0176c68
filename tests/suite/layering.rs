//! Imports run one way. These tests read the paths in `src` and hold them to the layers that
//! `docs/architecture.md` describes.

use std::fs;

use crate::harness::{Test, tests};
use crate::support::{check_all, files_below, project_path};

/// The folders of `src` and of `src/tools`, from the bottom up. Each may import only those in earlier rows, so two
/// in one row know nothing of each other.
const LAYERS: [&[&str]; 8] = [
    &["attribute", "base"],
    &["middle", "semantics"],
    &["front", "back"],
    &["translator"],
    &["inspect", "reduce"],
    &["driver", "fuzz", "generate", "grade", "lsp", "serve"],
    &["cli"],
    &["bin", "lib"],
];

/// Libraries and side effects, each with the one folder that may use it.
const RESERVED: [(&str, &str); 9] = [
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

pub fn tests() -> Vec<Test> {
    tests![the_source_keeps_to_its_layers, each_kind_of_breach_is_caught]
}

fn the_source_keeps_to_its_layers() {
    let src = project_path("src");
    let mut files = files_below(&src);
    files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
    check_all(files, |file| {
        let path = file.strip_prefix(&src).unwrap().to_str().unwrap();
        let text = fs::read_to_string(&file).unwrap();
        check_file(path, &text).map_err(|complaint| format!("src/{path} {complaint}"))
    });
}

fn each_kind_of_breach_is_caught() {
    for (path, text, complaint) in [
        ("base/a.rs", "use crate::cli::run;", "imports `cli`"),
        ("back/a.rs", "use crate::{base::{a, b},\n front};", "imports `front`"),
        ("front/a.rs", "use crate::tools::lsp;", "imports `lsp`"),
        ("tools/translator/a.rs", "use crate::tools::inspect::Format;", "imports `inspect`"),
        ("middle/mod.rs", "use super::back::link;", "imports `back`"),
        ("front/calc/a.rs", "use crate::front::impcore::ast;", "imports `impcore`"),
        ("front/common/a.rs", "use super::super::calc;", "imports `calc`"),
        ("driver/a.rs", "eprintln!();", "uses `println!`, which is for `cli` alone"),
        ("new/a.rs", "", "has no place in LAYERS"),
    ] {
        assert_eq!(check_file(path, text), Err(complaint.to_owned()), "{path}");
    }
}

/// Checks the text of one file, whose `path` is relative to `src`.
fn check_file(path: &str, text: &str) -> Result<(), String> {
    // The tools count as if their folders stood beside the compiler's.
    if path == "tools/mod.rs" {
        return Ok(());
    }
    let (path, text) =
        (path.trim_start_matches("tools/"), &text.replace("crate::tools::", "crate::"));
    let module = path.trim_end_matches(".rs").trim_end_matches("/mod");
    let modules: Vec<_> = module.split('/').collect();
    // The names that the file takes from the module that is `depth` levels below the crate's root.
    let taken_from = |prefix: &str, depth: usize| {
        let relative = "super::".repeat(modules.len() - depth);
        [names_after(prefix, text), names_after(&relative, text)].concat()
    };

    let layer = |folder: &str| LAYERS.iter().position(|row| row.contains(&folder));
    let folder = modules[0];
    let own_layer = layer(folder).ok_or("has no place in LAYERS")?;
    let mut forbidden = taken_from("crate::", 0);
    forbidden.retain(|&name| name != folder && layer(name).is_some_and(|it| it >= own_layer));
    // `front/mod.rs` alone names the languages, each of which has a folder beside `common`.
    if let ["front", language, ..] = modules[..] {
        let is_other_language = |name: &&str| {
            ![language, "common"].contains(name) && project_path("src/front").join(name).is_dir()
        };
        forbidden.extend(taken_from("front::", 1).into_iter().filter(is_other_language));
    }
    if let Some(name) = forbidden.first() {
        return Err(format!("imports `{name}`"));
    }

    match RESERVED.iter().find(|(word, owner)| *owner != folder && text.contains(word)) {
        Some((word, owner)) => Err(format!("uses `{word}`, which is for `{owner}` alone")),
        None => Ok(()),
    }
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
