//! Impcore, from Norman Ramsey's *Programming Languages: Build, Prove, and Compare*: functions,
//! globals, loops and unit tests over 32-bit integers.

mod ast;
mod basis;
mod interpret;
mod layout;
mod lexer;
mod load;
mod look_alike;
mod mistake;
mod parser;
mod problem;
mod reader;
mod wording;

use super::{Checked, Frontend, Interpreter, Options};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::source::{FileId, Sources};

pub struct Impcore;

impl Frontend for Impcore {
    fn analyze(
        &self,
        sources: &mut Sources,
        file: FileId,
        _: &Options,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Checked>> {
        load::load(sources, file, &mut ast::Syntax::default(), diagnostics);
        diagnostics.error(|| Diagnostic::plain(Severity::Error, "Impcore cannot be compiled yet"));
        None
    }

    fn interpreter(&self, options: &Options) -> Box<dyn Interpreter> {
        Box::new(interpret::Machine::new(options))
    }

    fn explanations(&self) -> &'static str {
        include_str!("explanations.md")
    }
}
