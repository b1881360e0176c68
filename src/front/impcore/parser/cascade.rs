//! One slip can break several top-level forms. The filter picks the errors that are worth showing.

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::impcore::errors::syntax as errors;
use crate::front::impcore::habits::ForeignText;
use crate::front::impcore::syntax_error::SyntaxError;

pub struct Filter<'a> {
    file: &'a SourceFile,
    diagnostics: &'a mut Diagnostics,
    /// The errors of the current paragraph.
    errors: Vec<SyntaxError>,
    /// The latest text in another language's style, and whether it has had its error.
    foreign: Option<(ForeignText, bool)>,
}

impl<'a> Filter<'a> {
    pub fn new(file: &'a SourceFile, strict: bool, diagnostics: &'a mut Diagnostics) -> Self {
        if strict && file.text().starts_with("#!") {
            let start = file.span().start;
            diagnostics.error(|| errors::interpreter_line(Span::new(start, start + 2)));
        }
        Filter { file, diagnostics, errors: Vec::new(), foreign: None }
    }

    pub fn start_form(&mut self, form: Span, starts_paragraph: bool) {
        if starts_paragraph {
            self.end_paragraph();
        }
        self.foreign.take_if(|(text, _)| text.extent.end <= form.start);
        if self.foreign.is_none() && !self.file.slice(form).starts_with(['(', '[']) {
            self.foreign = ForeignText::at(self.file, form).map(|text| (text, false));
        }
    }

    /// Takes the errors of the form that was started last.
    pub fn add(&mut self, errors: Vec<SyntaxError>) {
        match &mut self.foreign {
            None => self.errors.extend(errors),
            Some((_, true)) => {}
            Some((text, is_reported)) => {
                self.errors.push(SyntaxError::ForeignText(*text));
                *is_reported = true;
            }
        }
    }

    /// Reports the errors of a paragraph. If its brackets are amiss, its lists are not those that
    /// were meant, so only the first error counts.
    pub fn end_paragraph(&mut self) {
        use SyntaxError::*;
        let is_amiss =
            |error: &_| matches!(error, Unopened(_) | ClosedEarly { .. } | BareKeyword(_));
        if self.errors.iter().any(is_amiss) {
            self.errors.truncate(1);
        }
        for error in self.errors.drain(..) {
            self.diagnostics.error(|| errors::syntax_error(self.file, error));
        }
    }
}
