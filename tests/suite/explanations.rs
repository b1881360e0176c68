//! The pages behind `tinyc explain` are complete, and their examples do what they say.

use std::collections::BTreeSet;

use crate::harness::{Test, tests};
use crate::support::{Sandbox, check_all, files_below, project_path};

pub fn tests() -> Vec<Test> {
    tests![
        every_code_is_explained,
        every_section_has_a_code_of_its_own,
        examples_get_their_sections_code,
    ]
}

/// The texts of the files under `src` whose names end in `suffix`.
fn sources(suffix: &str) -> Vec<String> {
    let paths = files_below(&project_path("src"));
    let chosen = paths.iter().filter(|path| path.to_string_lossy().ends_with(suffix));
    chosen.map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

/// Each `## E0101: title` section, as its code and its text.
fn sections() -> Vec<(String, String)> {
    let pages = sources("explanations.md");
    let sections = pages.iter().flat_map(|page| page.split("\n## ").skip(1));
    let split = sections.map(|section| section.split_once(':').expect("a heading has a code"));
    split.map(|(code, text)| (code.to_owned(), text.to_owned())).collect()
}

fn codes_in_the_source() -> BTreeSet<String> {
    let mut codes = BTreeSet::new();
    for source in sources(".rs") {
        let product = source.split("#[cfg(test)]").next().unwrap();
        for (letter, constructor) in [('E', "Code::Error("), ('W', "Code::Warning(")] {
            let arguments = product.split(constructor).skip(1);
            let numbers = arguments.filter_map(|rest| rest.split_once(')')?.0.parse::<u16>().ok());
            codes.extend(numbers.map(|number| format!("{letter}{number:04}")));
        }
    }
    codes
}

fn every_code_is_explained() {
    let sandbox = Sandbox::empty();
    check_all(codes_in_the_source(), |code| {
        let outcome = sandbox.tinyc("explain").arg(&code).run();
        let is_explained = outcome.status == 0 && outcome.stdout.contains(&code);
        if is_explained { Ok(()) } else { Err(outcome.to_string()) }
    });
}

fn every_section_has_a_code_of_its_own() {
    let mut unclaimed = codes_in_the_source();
    check_all(sections(), |(code, _)| match unclaimed.remove(&code) {
        true => Ok(()),
        false => Err(format!("{code} is explained twice, or is never reported")),
    });
}

fn examples_get_their_sections_code() {
    let sections = sections();
    let examples = sections.iter().flat_map(|(code, text)| {
        let fenced = text.split("```").skip(1).step_by(2);
        fenced.map(move |block| (code, block.split_once('\n').unwrap()))
    });
    let programs = examples.filter(|(_, (fence, _))| !["", "text", "console"].contains(fence));
    check_all(programs, |(code, (fence, program))| check_example(code, fence, program));
}

/// `fence` is a language, then `wrong` or `warned` unless the example is correct, then perhaps
/// `strict`.
fn check_example(code: &str, fence: &str, program: &str) -> Result<(), String> {
    let tags: Vec<_> = fence.split(',').collect();
    let has_extension = ["stack", "grammar"].contains(&tags[0]);
    let file = if has_extension { format!("example.{}", tags[0]) } else { "example".into() };
    let sandbox = Sandbox::with(&file, program);
    let check = match tags[0] {
        "stack" => sandbox.tiny(""),
        "grammar" => sandbox.tinyc("check"),
        language => sandbox.tinyc("check --lang").arg(language),
    };
    let strictness = if tags.contains(&"strict") { "--strict" } else { "" };
    let outcome = check.words("--message-format=json").words(strictness).arg(file).run();

    let (is_wrong, is_warned) = (tags.contains(&"wrong"), tags.contains(&"warned"));
    let diagnostics = outcome.diagnostics();
    let found: BTreeSet<_> = diagnostics.iter().filter_map(|one| one["code"].as_str()).collect();
    let expected = BTreeSet::from_iter((is_wrong || is_warned).then_some(code));
    if found == expected && (outcome.status != 0) == is_wrong {
        return Ok(());
    }
    Err(format!(
        "{code}: the `{fence}` example gave {found:?}, status {}\n{program}",
        outcome.status
    ))
}
