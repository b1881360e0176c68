//! Each diagnostic is reviewed just before it is shown.
//!
//! A parser proposes a repair from the few tokens that it can see, so the repair may be wrong. The
//! review tries it on a copy of the file, and withdraws it unless the copy parses.

use super::Frontend;
use super::common::view::Lexeme;
use super::detect::Choice;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Repair, Severity};
use crate::base::source::{FileId, SourceFile, Sources};
use crate::semantics::host::Review;
use crate::semantics::options::LanguageOptions;

/// Once this much text has been parsed to try the repairs of one file, the rest are withdrawn.
const MAX_TRIED_BYTES: usize = 4 << 20;

pub struct Reviewer {
    choice: Choice,
    strict: bool,
    /// This describes the file of the latest repair.
    original: Option<Original>,
}

struct Original {
    file: FileId,
    tokens: Vec<Lexeme>,
    errors: SyntaxErrors,
    tried_bytes: usize,
}

struct SyntaxErrors {
    /// These are the messages of the first errors. Places are left out, since a repair moves them.
    messages: Vec<String>,
    count: usize,
}

impl Reviewer {
    pub fn new(choice: Choice, options: &LanguageOptions) -> Reviewer {
        Reviewer { choice, strict: options.strict, original: None }
    }

    /// Gives the review in the form that an interpreter's host takes.
    pub fn boxed(mut self) -> Review {
        Box::new(move |sources, diagnostic| self.review(sources, diagnostic))
    }

    pub fn review(&mut self, sources: &Sources, diagnostic: &mut Diagnostic) {
        if let Some(repair) = diagnostic.help.as_mut().and_then(|help| help.repair.as_mut())
            && !self.try_repair(sources, repair, &diagnostic.message)
        {
            diagnostic.help = None;
        }
        let is_source_error = diagnostic.severity == Severity::Error && diagnostic.code.is_some();
        if is_source_error && std::mem::take(&mut self.choice.is_doubtful) {
            let title = self.choice.language.title();
            let note = format!("the file was assumed to be {title}; `--lang` chooses the language");
            diagnostic.notes.push(note);
        }
    }

    /// Says whether a repair removes the error with this `message`, and brings no new syntax error.
    fn try_repair(&mut self, sources: &Sources, repair: &mut Repair, message: &str) -> bool {
        let frontend = self.choice.language.frontend();
        let id = sources.file_of(repair.span);
        let file = &sources[id];
        self.original.take_if(|original| original.file != id);
        let original = self.original.get_or_insert_with(|| Original {
            file: id,
            tokens: frontend.tokens(file),
            errors: SyntaxErrors::of(file, frontend, self.strict),
            tried_bytes: 0,
        });
        if original.tried_bytes > MAX_TRIED_BYTES {
            return false;
        }
        original.tried_bytes += file.text().len();
        keep_tokens_apart(repair, file, &original.tokens, frontend);
        let repaired = file.edited(repair.span, &repair.replacement);
        SyntaxErrors::of(&repaired, frontend, self.strict).are_among(&original.errors, message)
    }
}

impl SyntaxErrors {
    fn of(file: &SourceFile, frontend: &dyn Frontend, strict: bool) -> SyntaxErrors {
        let mut diagnostics = Diagnostics::default();
        frontend.parse(file, strict, &mut diagnostics);
        let messages = diagnostics.kept().iter().map(|error| error.message.clone()).collect();
        SyntaxErrors { messages, count: diagnostics.error_count() }
    }

    /// Says whether `earlier` has all of these errors, besides the one that was `repaired`.
    fn are_among(&self, earlier: &SyntaxErrors, repaired: &str) -> bool {
        let mut others = earlier.messages.clone();
        let mut strike_out = |message: &str| {
            let found = others.iter().position(|other| other == message);
            found.map(|index| others.swap_remove(index)).is_some()
        };
        // The repair may belong to an error of the checker, which is not in the list.
        let removed = usize::from(strike_out(repaired));
        let comparable = earlier.messages.len() - removed;
        self.count + removed <= earlier.count
            && self.messages.iter().take(comparable).all(|message| strike_out(message))
    }
}

/// Adds a space at each end of a repair where it would join two tokens into one. `tokens` are those
/// of the file as it is.
fn keep_tokens_apart(
    repair: &mut Repair,
    file: &SourceFile,
    tokens: &[Lexeme],
    frontend: &dyn Frontend,
) {
    let is_within = |tokens: &[Lexeme], offset: u32| {
        let next = tokens.partition_point(|token| token.span.end <= offset);
        tokens.get(next).is_some_and(|token| token.span.start < offset)
    };
    // Only the text from the token before the repair to the token after it is lexed again.
    let before = tokens[..tokens.partition_point(|it| it.span.start < repair.span.start)].last();
    let after = tokens[tokens.partition_point(|it| it.span.end <= repair.span.end)..].first();
    let [first, last] = [before, after].map(|token| token.map_or(file.span(), |it| it.span));
    let nearby = file.excerpt(first.to(last));
    let joins_at = |repair: &Repair, old_offset: u32, new_offset: u32| {
        let repaired = frontend.tokens(&nearby.edited(repair.span, &repair.replacement));
        is_within(&repaired, new_offset) && !is_within(tokens, old_offset)
    };
    let start = repair.span.start;
    let end = start + repair.replacement.len() as u32;
    if joins_at(repair, repair.span.end, end) {
        repair.replacement.push(' ');
    }
    if joins_at(repair, start, start) {
        repair.replacement.insert(0, ' ');
    }
}
