//! Fuzzes the front ends, with any bytes as a source file.

use crate::base::diagnostic::{Diagnostic, Diagnostics, Format, Renderer};
use crate::base::os::native_stack;
use crate::base::source::{FileId, Sources};
use crate::front::{Choice, Language, Reviewer, listing};
use crate::semantics::options::{LanguageOptions, Overflow};
use crate::semantics::stack_code::Listing;

/// An accepted program is run for only this many steps, since it may never end.
const STEPS: usize = 200;

pub fn calc(bytes: &[u8]) {
    front_end(Language::Calc, bytes);
}

pub fn structured(bytes: &[u8]) {
    front_end(Language::Structured, bytes);
}

/// Nothing is run, since only a derivation can be cut short, and this language has none.
pub fn procedural(bytes: &[u8]) {
    front_end(Language::Procedural, bytes);
}

/// `use` may reach only the files in the current directory.
pub fn impcore(bytes: &[u8]) {
    let may_name_a_path = |text: &str| text.contains("use") && text.contains('/');
    if decode(bytes).is_some_and(|(sources, file)| !may_name_a_path(sources[file].text())) {
        front_end(Language::Impcore, bytes);
    }
}

/// Fuzzes the reader of stack listings.
pub fn listing(bytes: &[u8]) {
    let Some((sources, file)) = decode(bytes) else { return };
    let mut diagnostics = Diagnostics::default();
    let listing = listing::read(&sources[file], options(bytes).strict, &mut diagnostics);
    check_diagnostics(&sources, diagnostics, listing.is_some());
    listing.iter().for_each(check_reads_back);
}

fn front_end(language: Language, bytes: &[u8]) {
    let Some((mut sources, file)) = decode(bytes) else { return };
    let options = options(bytes);
    native_stack::with_room(native_stack::FOR_TREES, || {
        let mut diagnostics = Diagnostics::default();
        let checked = language.frontend().analyze(&mut sources, file, &options, &mut diagnostics);
        let frontend = language.frontend();
        let text = &sources[file];
        let mut reviewer = Reviewer::new(Choice::new(Some(language), text), &options);
        let mut shown = check_diagnostics(&sources, diagnostics, checked.is_some());
        if let Some(first) = shown.first_mut() {
            // Trying a repair parses the file again, so trying them all would slow the search.
            reviewer.review(&sources, first);
        }
        // The language is detected, and an editor's index is made, whatever the text holds.
        Choice::new(None, text);
        frontend.index(&sources, file);
        frontend.tokens(text);
        let trees = frontend.parse_tree(text).zip(frontend.syntax_tree(text));
        let Some(checked) = checked else { return };
        assert!(trees.is_some(), "an accepted program has no trees");
        checked.lower(&sources, &options);
        checked.stack_listing().iter().for_each(check_reads_back);
        let run = language.derive(&mut sources, file, &options, b"3 0 -7", STEPS);
        assert_eq!(run.is_some(), language.has_derivations(), "the interpreter must accept it too");
    });
}

pub(super) fn decode(bytes: &[u8]) -> Option<(Sources, FileId)> {
    let mut sources = Sources::default();
    let file = sources.add("fuzz", bytes.to_vec()).ok()?;
    Some((sources, file))
}

/// The length picks the options, so that a finding is a plain source file.
fn options(bytes: &[u8]) -> LanguageOptions {
    let overflow = if bytes.len() % 4 < 2 { Overflow::Wrap } else { Overflow::Trap };
    LanguageOptions {
        strict: bytes.len() % 2 == 1,
        chosen_overflow: Some(overflow),
        ..LanguageOptions::default()
    }
}

/// Returns the diagnostics, sorted.
pub(super) fn check_diagnostics(
    sources: &Sources,
    diagnostics: Diagnostics,
    is_accepted: bool,
) -> Vec<Diagnostic> {
    assert_ne!(is_accepted, diagnostics.has_errors(), "a rejection and an error go together");
    let diagnostics = diagnostics.into_sorted();
    for diagnostic in &diagnostics {
        let render =
            |format| Renderer { format, ..Renderer::default() }.render(sources, diagnostic);
        let human = render(Format::Human);
        let steers_a_terminal = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
        assert!(!human.contains(steers_a_terminal), "a control code in {human:?}");
        for line in [Format::Short, Format::Json].map(render) {
            assert_eq!(line.lines().count(), 1, "more than one line in {line:?}");
        }
    }
    diagnostics
}

fn check_reads_back(listing: &Listing) {
    let text = listing.to_string();
    let (sources, file) = decode(text.as_bytes()).expect("a listing is text");
    let again = listing::read(&sources[file], false, &mut Diagnostics::default());
    assert_eq!(again.map(|listing| listing.to_string()), Some(text));
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A file that stops short is the commonest bad one.
    #[test]
    fn the_checks_hold_for_the_examples_cut_anywhere() {
        let check = |target: fn(&[u8]), text: &[u8]| {
            (0..=text.len()).for_each(|length| target(&text[..length]));
        };
        check(calc, include_bytes!("../../../tests/programs/calc/arithmetic.tiny"));
        check(structured, include_bytes!("../../../examples/copy.tiny"));
        check(procedural, include_bytes!("../../../examples/sieve.tiny"));
        check(impcore, include_bytes!("../../../examples/gcd.imp"));
        check(listing, include_bytes!("../../../examples/countdown.stack"));
    }
}
