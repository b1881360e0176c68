//! Fuzzes the translator generator, with any bytes as a grammar file or as a source for a sound
//! grammar.

use std::path::Path;

use clap::ValueEnum;

use super::source::{check_diagnostics, decode};
use crate::attribute::Evaluator;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, Origin, Sources};
use crate::tools::inspect::Format;
use crate::tools::inspect::translation::{Stage, Stop, Viewer};
use crate::tools::translator::{BUILT_IN, Translator};

/// The grammars of the corpus accept these, and so do many of their mutants.
const SOURCES: [&str; 5] = [
    "1",
    "10.1",
    "let x = 2 in x / 3",
    "program p: output - 1 end p.",
    "program p: begin {é} x := 1 end p.",
];

const GRAMMARS: [&str; 4] = [
    BUILT_IN[0].1,
    BUILT_IN[1].1,
    include_str!("../../../examples/grammars/let.grammar"),
    include_str!("../../../examples/grammars/procedural.grammar"),
];

/// Fuzzes the generator. A grammar that is accepted translates a few sources, and its own last line.
pub fn grammar(bytes: &[u8]) {
    if let Some((sources, grammar)) = decode(bytes) {
        generate(sources, grammar);
    }
}

/// Fuzzes the reader of `lex.tiny`, beside a sound `parse.tiny`.
pub fn flex(bytes: &[u8]) {
    let parser = include_str!("../../../examples/grammars/course/parse.tiny");
    let folder = Path::new("/course");
    let scanner = (folder.join("lex.tiny"), String::from_utf8_lossy(bytes).into());
    let mut sources = Sources::in_editor([scanner].into_iter().collect());
    let grammar = sources.add_from(&Origin::File(folder.join("parse.tiny")), parser.into());
    generate(sources, grammar.expect("it is text"));
}

fn generate(mut sources: Sources, grammar: FileId) {
    let mut diagnostics = Diagnostics::default();
    let translator = Translator::generate(&mut sources, grammar, &mut diagnostics);
    check_diagnostics(&sources, diagnostics, translator.is_some());
    let Some(translator) = translator else { return };
    let last_line = sources[grammar].text().lines().last().unwrap_or_default().replace('#', "");
    for source in SOURCES.into_iter().chain([last_line.as_str()]) {
        translate(&translator, &mut sources, grammar, source.as_bytes());
    }
}

/// Fuzzes the translators of the built-in grammars and of the examples.
pub fn translation(bytes: &[u8]) {
    thread_local! {
        static TRANSLATORS: [Translator; 4] = GRAMMARS.map(|text| {
            let (mut sources, file) = decode(text.as_bytes()).expect("a grammar is text");
            Translator::generate(&mut sources, file, &mut Diagnostics::default()).expect("it is sound")
        });
    }
    TRANSLATORS.with(|translators| {
        for (translator, text) in translators.iter().zip(GRAMMARS) {
            let (mut sources, grammar) = decode(text.as_bytes()).expect("a grammar is text");
            translate(translator, &mut sources, grammar, bytes);
        }
    });
}

/// Shows each stage of one source. The two evaluators must give the same result.
fn translate(translator: &Translator, sources: &mut Sources, grammar: FileId, source: &[u8]) {
    let Ok(file) = sources.add("source", source.to_vec()) else { return };
    let format = Format::value_variants()[source.len() % Format::value_variants().len()];
    let show = |stage: Stage, evaluator| {
        let format = if stage.has_format(format) { format } else { Format::Text };
        let (grammar, file) = (&sources[grammar], &sources[file]);
        let mut output = Vec::new();
        match (Viewer { translator, grammar, file, evaluator, format }).show(stage, &mut output) {
            Ok(()) => Ok(output),
            Err(Stop::Errors(lines)) => Err(lines),
            Err(Stop::Write(error)) => panic!("{error}"),
            Err(Stop::Rejected(error)) => {
                let message = error.message.clone();
                check_diagnostics(sources, Diagnostics::from(*error), false);
                Err(message)
            }
        }
    };
    for &stage in Stage::value_variants().iter().filter(|stage| stage.is_in(translator)) {
        let shown = show(stage, Evaluator::DataFlow);
        if stage == Stage::Result {
            assert_eq!(shown, show(stage, Evaluator::Lazy), "the evaluators disagree");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checks_hold_for_the_examples_cut_anywhere() {
        let check = |target: fn(&[u8]), text: &str| {
            (0..=text.len()).for_each(|length| target(&text.as_bytes()[..length]));
        };
        check(grammar, GRAMMARS[0]);
        check(flex, include_str!("../../../examples/grammars/course/lex.tiny"));
        check(translation, include_str!("../../../examples/copy.tiny"));
        check(translation, include_str!("../../../examples/grammars/circle.let"));
    }
}
