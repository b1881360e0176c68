//! Writes diagnostics for editors and graders. docs/command-line.md gives the fields.

use serde_json::{Value, json};

use super::message::Diagnostic;
use crate::base::source::{Sources, Span};

pub fn object(sources: &Sources, diagnostic: &Diagnostic, rendered: &str) -> Value {
    let labels =
        diagnostic.labels.iter().map(|label| place(sources, label.span, "message", &label.message));
    let help = diagnostic.help.as_ref();
    let repair = help.and_then(|help| help.repair.as_ref());
    json!({
        "severity": diagnostic.severity.name(),
        "code": diagnostic.code.map(|code| code.to_string()),
        "message": diagnostic.message,
        "labels": labels.collect::<Vec<_>>(),
        "notes": diagnostic.notes,
        "help": help.map(|help| &help.message),
        "repair": repair.map(|repair| place(sources, repair.span, "replacement", &repair.replacement)),
        "rendered": rendered,
    })
}

/// Returns the ends of `span`, with one more field that says what is there.
fn place(sources: &Sources, span: Span, field: &str, text: &str) -> Value {
    let mut place = sources.json_place(span);
    place[field] = text.into();
    place
}
