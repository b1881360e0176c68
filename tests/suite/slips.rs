//! What `tinyc check` says of correct programs in which one token has been changed.

use std::collections::HashMap;
use std::ops::Range;

use fastrand::Rng;
use serde_json::Value;

use crate::diagnostics::apply;
use crate::harness::Test;
use crate::support::{Sandbox, TestFile, check_all, programs_in};

const SEED: u64 = 1;
const SLIPS: usize = 1_000;

/// Tokens that only separate or group others. A repair may change these without naming a habit.
const PUNCTUATION: &str = "; , : . ( ) [ ] := program var assign begin end then do of fi od pool";

/// Parts of the messages that name why their repair changes an operand or an operator.
const NAMED_CHANGES: &[&str] = &[
    "not Tiny",
    "correct the spelling",
    "did you mean",
    "the same name",
    "heading's name",
    "program's name",
    "the program has no `end`",
    "there is no `",
    "assignment is written",
    "an assignment starts with",
    "cannot assign",
    "is not a statement",
    "signs such as",
    "is defined with `=`",
    "needs something to write",
    "is written `",
    "has no space inside",
    "does not join strings",
    "must be a boolean",
    "expected type",
    "cannot write a value",
];

/// A correct program without its comments.
struct Program {
    text: String,
    tokens: Vec<Range<usize>>,
}

/// A correct program with one token changed.
struct Slip {
    original: String,
    text: String,
    line: usize,
}

pub fn tests() -> Vec<Test> {
    let mut tests = Vec::new();
    for language in ["calc", "structured", "procedural", "impcore"] {
        let name = |test: &str| format!("{language}::{test}");
        tests.push(Test::new(name("a_slip_is_one_error_near_it"), || {
            a_slip_is_one_error_near_it(language)
        }));
        tests.push(Test::new(name("repairs_undo_slips"), || repairs_undo_slips(language)));
    }
    tests
}

/// The language is left to be guessed, since a wrong guess is a cause of many errors.
fn a_slip_is_one_error_near_it(language: &str) {
    let (slips, reports) = checked_slips(language, "");
    let all = slips.iter().zip(reports.iter().map(|report| errors(report)));
    let rejected = Vec::from_iter(all.filter(|(_, errors)| !errors.is_empty()));
    assert!(rejected.len() > SLIPS / 2, "only {} slips are errors", rejected.len());
    assert_mostly(96, "get one error", &rejected, |(slip, errors)| (errors.len() == 1, &slip.text));
    assert_mostly(95, "are marked within a line", &rejected, |(slip, errors)| {
        let mut labels = errors[0]["labels"].as_array().unwrap().iter();
        let is_near =
            labels.any(|it| slip.line.abs_diff(it["line"].as_u64().unwrap() as usize) <= 1);
        (is_near, &slip.text)
    });
}

/// tinyc cannot know the original program, so that is an independent judge of its repairs.
fn repairs_undo_slips(language: &str) {
    let flags = format!("--lang {language}");
    let (slips, reports) = checked_slips(language, &flags);
    let repairs = Vec::from_iter(slips.iter().zip(&reports).filter_map(|(slip, report)| {
        let [error] = errors(report)[..] else { return None };
        error["repair"].is_object().then(|| (slip, error, apply(&error["repair"], &slip.text)))
    }));
    assert!(repairs.len() > SLIPS / 20, "only {} slips get a repair", repairs.len());
    // Impcore has little but brackets to go by, and its checker is not part of the review.
    let is_impcore = language == "impcore";
    assert_mostly(
        if is_impcore { 40 } else { 85 },
        "are undone exactly",
        &repairs,
        |(slip, _, repaired)| {
            (words(repaired, language) == words(&slip.original, language), repaired)
        },
    );
    let meaning = |text| {
        let is_punctuation =
            |word| PUNCTUATION.split(' ').any(|it| it == word) || (language, word) == ("calc", "=");
        Vec::from_iter(words(text, language).into_iter().filter(|&word| !is_punctuation(word)))
    };
    let reports = check(&Vec::from_iter(repairs.iter().map(|it| it.2.clone())), language, &flags);
    check_all(repairs.iter().zip(&reports), |((slip, error, repaired), report)| {
        let said = format!("{} {}", error["message"], error["help"]);
        let is_named = NAMED_CHANGES.iter().any(|part| said.contains(part));
        let is_undone = words(repaired, language) == words(&slip.original, language);
        match errors(report).iter().find(|it| it["code"] != "E0309") {
            Some(left) => Err(format!("{said} leaves {} in\n{repaired}", left["message"])),
            None if is_impcore
                || is_named
                || is_undone
                || meaning(repaired) == meaning(&slip.text) =>
            {
                Ok(())
            }
            None => Err(format!("{said} invents a meaning in\n{repaired}")),
        }
    });
}

/// `test` says whether a case is good, and gives the text to show if too many are not.
#[track_caller]
fn assert_mostly<T>(
    percent: usize,
    claim: &str,
    cases: &[T],
    test: impl Fn(&T) -> (bool, &String),
) {
    let bad = Vec::from_iter(cases.iter().map(test).filter(|it| !it.0));
    let rate = format!("{} of {} slips {claim}", cases.len() - bad.len(), cases.len());
    println!("{rate}");
    assert!(100 * bad.len() <= (100 - percent) * cases.len(), "only {rate}; not\n{}", bad[0].1);
}

fn checked_slips(language: &str, flags: &str) -> (Vec<Slip>, Vec<Vec<Value>>) {
    let slips = slips(language);
    let reports = check(&Vec::from_iter(slips.iter().map(|it| it.text.clone())), language, flags);
    (slips, reports)
}

pub fn errors(diagnostics: &[Value]) -> Vec<&Value> {
    diagnostics.iter().filter(|it| it["severity"] == "error").collect()
}

fn words<'a>(text: &'a str, language: &str) -> Vec<&'a str> {
    tokens(text, language).into_iter().map(|token| &text[token]).collect()
}

/// Checks all the texts in one run, and gives the diagnostics of each.
pub fn check(texts: &[String], language: &str, flags: &str) -> Vec<Vec<Value>> {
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
fn slips(language: &str) -> Vec<Slip> {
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
        let changed = format!("{before}{gap}{new} {}", &text[place.end..]);
        Slip { original: text.clone(), text: changed, line: 1 + before.matches('\n').count() }
    };
    (0..SLIPS).map(|_| slip()).collect()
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
