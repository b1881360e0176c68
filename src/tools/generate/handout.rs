//! Tests to hand out: a random program that runs without an error, its input and its output.

use super::tree::Tree;
use super::{Content, Dice, Style, calc, impcore, mistakes, probes, procedural, structured};
use crate::base::FlagValue;
use crate::base::status::Status;
use crate::front::Language;
use crate::semantics::host::Host;
use crate::semantics::options::{LanguageOptions, Overflow};

/// A series of tests. Each depends only on these fields and on its own number.
pub struct Series {
    pub language: Language,
    pub options: LanguageOptions,
    pub seed: u32,
    pub size: u32,
    pub has_small_numbers: bool,
    pub has_mistakes: bool,
}

impl Series {
    /// The name and the content of each file of a test.
    pub fn files(&self, number: u32) -> Vec<(String, Vec<u8>)> {
        let style = Style {
            size: Some(self.size),
            is_rough: false,
            is_strict: self.options.strict,
            has_small_numbers: self.has_small_numbers,
        };
        let dice = &mut Dice::new(self.seed, number, style);
        let (mut content, output) = loop {
            let mut draft = self.draft(dice);
            if !self.has_mistakes {
                probes::add(&mut draft, self.language, number - 1, dice);
            }
            if let Some(test) = self.without_failures(draft) {
                break test;
            }
        };

        let stem = format!("{}_{}_{number:03}", self.language.flag_value(), self.seed);
        let extension = if self.language == Language::Impcore { "imp" } else { "tiny" };
        if self.has_mistakes {
            let (name, program) = mistakes::make(content.program, self.language, number - 1, dice);
            return vec![(format!("{stem}_{name}.{extension}"), as_file(&program))];
        }
        self.drop_unread_input(&mut content, &output);
        let mut program = as_file(&content.program);
        probes::vary_ends(&mut program, self.language, number - 1, self.options.strict);
        vec![
            (format!("{stem}.{extension}"), program),
            (format!("{stem}.in"), as_file(&content.input)),
            (format!("{stem}.out"), output),
        ]
    }

    fn draft(&self, dice: &mut Dice) -> Content {
        match self.language {
            Language::Calc => calc::generate(dice),
            Language::Structured => structured::generate(dice),
            Language::Procedural => procedural::generate(dice),
            Language::Impcore => impcore::generate(dice, ""),
        }
    }

    /// Drops the first statement that fails, until none does. Returns the rest with its output,
    /// unless it prints nothing.
    fn without_failures(&self, mut content: Content) -> Option<(Content, Vec<u8>)> {
        while let length @ 1.. = content.program.main_list().len() {
            if let Some(output) = self.output(&content) {
                return (!output.is_empty()).then_some((content, output));
            }
            let culprit = Vec::from_iter(1..length).partition_point(|&length| {
                let mut start = content.clone();
                start.program.main_list().truncate(length);
                self.output(&start).is_some()
            });
            content.program.main_list().remove(culprit);
        }
        None
    }

    fn drop_unread_input(&self, content: &mut Content, output: &[u8]) {
        let lengths = Vec::from_iter(0..content.input.main_list().len());
        let needed = lengths.partition_point(|&length| {
            let mut shorter = content.clone();
            shorter.input.main_list().truncate(length);
            self.output(&shorter).is_none_or(|other| other != output)
        });
        content.input.main_list().truncate(needed);
    }

    /// Runs a program. It fails if it has an error of any kind, or writes what is not plain text.
    fn output(&self, content: &Content) -> Option<Vec<u8>> {
        let mut options = self.options.clone();
        if self.has_small_numbers {
            options.chosen_overflow = Some(Overflow::TrapAt32Bits);
        }
        let (mut host, output) = Host::capturing(as_file(&content.input), options.prompts);
        let file = host.sources.add("", as_file(&content.program)).ok()?;
        let mut interpreter = self.language.frontend().interpreter(&options);
        let outcome =
            interpreter.run(file, &mut host).and_then(|()| interpreter.end_of_file(&mut host));
        let has_succeeded = host.finish(outcome) == Status::Success;
        let output = output.take();
        let is_text = output.iter().all(|byte| matches!(byte, b'\t' | b'\n' | b' '..=b'~'));
        (has_succeeded && is_text).then_some(output)
    }
}

fn as_file(tree: &Tree) -> Vec<u8> {
    String::from_iter(tree.to_string().lines().flat_map(|line| [line, "\n"])).into()
}
