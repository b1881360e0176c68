//! These errors concern `else`, `fi` and `od`.

use super::UNPAIRED_KEYWORD;
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{SourceFile, Span};
use crate::front::common::errors as common;
use crate::front::structured::token::Keyword;

/// If an `indentation` is given, the repair puts the closer on a line of its own.
pub fn unclosed(
    opener: Span,
    closer: Keyword,
    last: Span,
    indentation: Option<&str>,
) -> Diagnostic {
    let (opening, closing) = (opener_of(closer), closer.text());
    let gap = indentation.map_or(" ".to_owned(), |indentation| format!("\n{indentation}"));
    Diagnostic::new(UNPAIRED_KEYWORD, format!("this `{opening}` has no `{closing}`"))
        .label(opener, "never closed")
        .label(last.end_point(), format!("its `{closing}` seems to belong here"))
        .repair("close it", last.end_point(), gap + closing)
}

pub fn wrong_closer(span: Span, text: &str, opener: Span, closer: Keyword) -> Diagnostic {
    let (opening, closing) = (opener_of(closer), closer.text());
    let message = format!("`{opening}` is closed by `{closing}`, not {}", quote(text));
    Diagnostic::new(UNPAIRED_KEYWORD, message)
        .label(span, format!("expected `{closing}` here"))
        .label(opener, format!("to close this `{opening}`"))
        .repair(format!("write `{closing}`"), span, closing)
}

pub fn stray_closer(span: Span, text: &str, keyword: Keyword) -> Diagnostic {
    if keyword == Keyword::Else {
        return Diagnostic::new(UNPAIRED_KEYWORD, format!("this {} has no `if`", quote(text)))
            .label(span, "no `if` is waiting for a second branch")
            .note("the form is `if … then … else … fi`, with one `else` and one `fi`");
    }
    let label = match keyword {
        Keyword::End => "only the program is closed by `end`".to_owned(),
        _ => format!("no `{}` is open", opener_of(keyword)),
    };
    Diagnostic::new(UNPAIRED_KEYWORD, format!("this {} closes nothing", quote(text)))
        .label(span, label)
        .repair("remove it", span, "")
}

pub fn swapped_closers(file: &SourceFile, [first, second]: [Span; 2]) -> Diagnostic {
    let [early, gap, late] =
        [first, Span::new(first.end, second.start), second].map(|span| file.slice(span));
    Diagnostic::new(UNPAIRED_KEYWORD, format!("`{early}` and `{late}` are in the wrong order"))
        .label(first, "the inner statement must be closed first")
        .repair("swap them", first.to(second), format!("{late}{gap}{early}"))
}

pub fn missing_else(fi: Span, opener: Span) -> Diagnostic {
    common::not_strict(fi, "`if` without `else`", "the notes' grammar wants `else` here")
        .label(opener, "for this `if`")
        .help("add a branch that changes nothing, such as `else assign unused := 0`")
}

fn opener_of(closer: Keyword) -> &'static str {
    if closer == Keyword::Od { "while" } else { "if" }
}
