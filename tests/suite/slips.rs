//! What `tinyc check` says of correct programs in which one token has been changed.

use std::collections::HashMap;
use std::ops::Range;

use fastrand::Rng;
use serde_json::Value;

use crate::diagnostics::{apply, replaced};
use crate::harness::Test;
use crate::support::{Sandbox, TestFile, check_all, programs_in};

const SEED: u64 = 1;
const SLIPS: usize = 2_000;
const MAX_PERCENT_WITH_SEVERAL_ERRORS: usize = 4;

/// These errors come from the checker, so a text that has only them does parse.
const CHECKER_CODES: &[&str] = &[
    "E0108", "E0211", "E0212", "E0213", "E0214", "E0215", "E0309", "E0507", "E0508", "E0509",
    "E0510", "E0511", "E0512", "E0513", "E0514", "E0515",
];

/// A correct program without its comments.
struct Program {
    text: String,
    tokens: Vec<Range<usize>>,
}

pub fn tests() -> Vec<Test> {
    let mut tests = Vec::new();
    for language in ["calc", "structured", "procedural", "impcore"] {
        let name = |test: &str| format!("{language}::{test}");
        tests.push(Test::new(name("a_slip_is_one_error"), || a_slip_is_one_error(language)));
        tests.push(Test::new(name("repairs_parse"), || repairs_parse(language, "")));
        tests.push(Test::new(name("strict_repairs_parse"), || repairs_parse(language, "--strict")));
    }
    tests
}

/// The language is left to be guessed, since a wrong guess is a cause of many errors.
fn a_slip_is_one_error(language: &str) {
    let texts = slips(language, SLIPS);
    let reports = check(&texts, language, "");
    let errors =
        reports.iter().map(|all| all.iter().filter(|it| it["severity"] == "error").count());
    let rejected: Vec<_> = errors.zip(&texts).filter(|&(errors, _)| errors > 0).collect();
    let several: Vec<_> = rejected.iter().filter(|&&(errors, _)| errors > 1).collect();
    let rate =
        format!("{} of {} rejected programs have several errors", several.len(), rejected.len());
    println!("{language}: {rate}");
    assert!(rejected.len() > SLIPS / 2, "too few of the slips are errors: {rate}");
    assert!(
        100 * several.len() <= MAX_PERCENT_WITH_SEVERAL_ERRORS * rejected.len(),
        "{rate}, such as\n{}",
        several[0].1
    );
}

fn repairs_parse(language: &str, flags: &str) {
    let flags = format!("--lang {language} {flags}");
    let texts = slips(language, SLIPS / 4);
    let reports = check(&texts, language, &flags);
    let mut repairs = Vec::new();
    for (text, report) in texts.iter().zip(&reports) {
        for diagnostic in report.iter().filter(|it| !it["repair"].is_null()) {
            let others = syntax_errors(report) - syntax_errors(std::slice::from_ref(diagnostic));
            repairs.push((text, &diagnostic["repair"], others));
        }
    }
    let repaired: Vec<_> = repairs.iter().map(|&(text, repair, _)| apply(repair, text)).collect();
    let reports = check(&repaired, language, &flags);
    check_all(
        repairs.iter().zip(&repaired).zip(&reports),
        |((&(text, repair, others), new), report)| {
            let old = replaced(repair, text);
            let new_end = new.len() - (text.len() - old.end);
            let joins =
                |old_at, new_at| is_within_word(new, new_at) && !is_within_word(text, old_at);
            if joins(old.start, old.start) || joins(old.end, new_end) {
                return Err(format!("{repair} joins two tokens in\n{new}"));
            }
            match syntax_errors(report) <= others {
                true => Ok(()),
                false => Err(format!("{repair} does not parse in\n{new}")),
            }
        },
    );
}

fn syntax_errors(diagnostics: &[Value]) -> usize {
    let errors = diagnostics.iter().filter(|it| it["severity"] == "error");
    errors.filter(|it| !CHECKER_CODES.iter().any(|code| it["code"] == *code)).count()
}

fn is_within_word(text: &str, offset: usize) -> bool {
    text[..offset].ends_with(char::is_alphanumeric)
        && text[offset..].starts_with(char::is_alphanumeric)
}

/// Checks all the texts in one run, and gives the diagnostics of each.
fn check(texts: &[String], language: &str, flags: &str) -> Vec<Vec<Value>> {
    let extension = if language == "impcore" { "imp" } else { "tiny" };
    let names: Vec<_> = (0..texts.len()).map(|index| format!("{index}.{extension}")).collect();
    let sandbox = Sandbox::empty();
    names.iter().zip(texts).for_each(|(name, text)| sandbox.write(name, text));
    let command = sandbox.tinyc("check --message-format=json").words(flags);
    let outcome = command.words(&names.join(" ")).run();
    assert!(matches!(outcome.status, 0 | 1), "{outcome}");
    let mut by_file: HashMap<String, Vec<Value>> = HashMap::new();
    for diagnostic in outcome.diagnostics() {
        let file = diagnostic["labels"][0]["file"].as_str().unwrap_or_default();
        by_file.entry(file.to_owned()).or_default().push(diagnostic);
    }
    names.iter().map(|name| by_file.remove(name).unwrap_or_default()).collect()
}

/// Makes programs that each have one token deleted, inserted, replaced, or swapped with the next.
fn slips(language: &str, count: usize) -> Vec<String> {
    let programs = correct_programs(language);
    let mut rng = Rng::with_seed(SEED);
    let mut slip = || {
        let Program { text, tokens } = rng.choice(&programs).unwrap();
        let index = rng.usize(..tokens.len());
        let token = tokens[index].clone();
        let donor = rng.choice(&programs).unwrap();
        let other = &donor.text[rng.choice(&donor.tokens).unwrap().clone()];
        let (place, new) = match (rng.u8(..4), tokens.get(index + 1)) {
            (0, _) => (token, String::new()),
            (1, _) => (token.start..token.start, other.to_owned()),
            (2, Some(next)) => {
                let gap = &text[token.end..next.start];
                let swapped = format!("{} {gap}{}", &text[next.clone()], &text[token.clone()]);
                (token.start..next.end, swapped)
            }
            _ => (token, other.to_owned()),
        };
        let before = &text[..place.start];
        let gap = if before.ends_with(|last: char| !last.is_whitespace()) { " " } else { "" };
        format!("{before}{gap}{new} {}", &text[place.end..])
    };
    (0..count).map(|_| slip()).collect()
}

fn correct_programs(language: &str) -> Vec<Program> {
    let paths = [programs_in(&format!("tests/programs/{language}")), programs_in("examples")];
    let files = paths.concat().into_iter().map(|path| TestFile::read(&path));
    let comment = if language == "impcore" { ';' } else { '#' };
    let code = |line: &str| line.split(comment).next().unwrap().to_owned() + "\n";
    let texts: Vec<String> = files.map(|file| file.source().lines().map(code).collect()).collect();

    let reports = check(&texts, language, &format!("--lang {language}"));
    // Nearly any text passes as Impcore, so it is also told by its looks.
    let is_impcore = |text: &str| text.contains("(define") || text.trim_start().starts_with('(');
    let correct = texts.into_iter().zip(reports).filter(|(text, report)| {
        report.iter().all(|it| it["severity"] != "error")
            && is_impcore(text) == (language == "impcore")
    });
    let programs = correct.map(|(text, _)| Program { tokens: tokens(&text, language), text });
    programs.filter(|program| !program.tokens.is_empty()).collect()
}

fn tokens(text: &str, language: &str) -> Vec<Range<usize>> {
    let is_in_word = |character: char| match language {
        "impcore" => !"()[]".contains(character),
        _ => character.is_alphanumeric() || character == '_',
    };
    let mut tokens: Vec<Range<usize>> = Vec::new();
    for (start, next) in text.char_indices().filter(|(_, next)| !next.is_whitespace()) {
        let end = start + next.len_utf8();
        let goes_on = |so_far: &str| {
            so_far.ends_with(is_in_word) && is_in_word(next)
                || (so_far, next) == (":", '=')
                || language == "calc" && so_far == "-"
        };
        match tokens.last_mut() {
            Some(last) if last.end == start && goes_on(&text[last.clone()]) => last.end = end,
            _ => tokens.push(start..end),
        }
    }
    tokens
}
