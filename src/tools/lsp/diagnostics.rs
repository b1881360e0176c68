//! Diagnostics and quick fixes. Errors and warnings are pushed to the editor as they change, and
//! their repairs are sent when it asks.

use serde_json::{Value, json};

use super::analysis::Analysis;
use super::client::{Client, FileEdit};
use super::protocol::{Location, Range, TextEdit};
use super::uri::Uri;
use super::workspace::Workspace;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::Span;
use crate::front;

/// Each repair is tried by a parse, so a large selection gets only this many.
const MAX_FIXES: usize = 5;

/// A document that has been closed has no diagnostics.
pub fn report(workspace: &Workspace, client: &Client, uri: &Uri) -> Vec<Value> {
    let analysis = match workspace.analysis(uri) {
        Ok(analysis) => analysis,
        Err(reason) => return Vec::from_iter(workspace.is_open(uri).then(|| about_file(&reason))),
    };
    let mut reviewer = analysis.reviewer();
    let review = |mut diagnostic: Diagnostic| {
        // A repair is not shown until it has been tried, which is left to `quick_fixes`.
        diagnostic.help.take_if(|help| help.repair.is_some());
        reviewer.review(&analysis.sources, &mut diagnostic);
        convert(client, analysis, &diagnostic)
    };
    analysis.diagnostics.iter().cloned().map(review).collect()
}

/// An error that stands in for the diagnostics of a file that could not be checked.
pub fn about_file(message: &str) -> Value {
    let (range, severity) = (Range::default(), severity_code(Severity::Error));
    json!({ "range": range, "severity": severity, "source": "tinyc", "message": message })
}

/// Offers the repairs for the lines of a selection, unless the editor wants `only` other kinds.
pub fn quick_fixes(
    workspace: &Workspace,
    client: &Client,
    analysis: &Analysis,
    selection: Range,
    only: Option<Vec<String>>,
) -> Vec<Value> {
    let is_wanted = |kind: &String| kind.is_empty() || kind == "quickfix";
    if !client.has_code_actions || only.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return Vec::new();
    }
    let is_selected = |span: Span| {
        let range = analysis.range(span);
        analysis.is_in_document(span)
            && range.start.line <= selection.end.line
            && selection.start.line <= range.end.line
    };
    let selected = analysis.diagnostics.iter().filter(|it| it.span().is_some_and(is_selected));
    let mut reviewer = analysis.reviewer();
    let fix = |diagnostic: &Diagnostic| {
        let mut reviewed = diagnostic.clone();
        reviewer.review(&analysis.sources, &mut reviewed);
        let help = reviewed.help.take()?;
        let repair = help.repair?;
        let Location { uri, range } = analysis.location(repair.span)?;
        let edits = vec![TextEdit { range, new_text: repair.replacement }];
        let edit = FileEdit { version: workspace.version(&uri), uri, edits };
        let mut action = json!({
            "title": help.message,
            "kind": "quickfix",
            "diagnostics": [convert(client, analysis, &reviewed)],
            "edit": client.workspace_edit([edit]),
        });
        if client.has_preferred_actions {
            action["isPreferred"] = true.into();
        }
        Some(action)
    };
    selected.filter_map(fix).take(MAX_FIXES).collect()
}

/// The explanation of the diagnostic under the cursor, as Markdown.
pub fn explanation_at(analysis: &Analysis, offset: u32) -> Option<&'static str> {
    let is_here = |span: Span| span.touches(offset);
    let mut here = analysis.diagnostics.iter().filter(|it| it.span().is_some_and(is_here));
    here.find_map(|diagnostic| front::explain(diagnostic.code?))
}

fn convert(client: &Client, analysis: &Analysis, diagnostic: &Diagnostic) -> Value {
    let span = diagnostic.span().unwrap_or(analysis.source().span().start_point());
    let is_here = analysis.is_in_document(span);
    let mut lines = vec![match is_here {
        true => diagnostic.message.clone(),
        false => format!("in a used file: {}", diagnostic.message),
    }];
    let (own, others) = diagnostic.labels.split_at(diagnostic.labels.len().min(is_here.into()));
    lines.extend(own.iter().map(|label| label.message.clone()).filter(|text| !text.is_empty()));
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {}", help.message)));
    let mut related = Vec::new();
    for label in others {
        let Some(location) = analysis.location(label.span) else { continue };
        let message = if label.message.is_empty() { &diagnostic.message } else { &label.message };
        if client.has_related_information {
            related.push(json!({ "location": location, "message": message }));
        } else {
            let line = analysis.sources.line(label.span);
            lines.push(format!("{}:{line}: {message}", location.uri.file_name()));
        }
    }
    let mut converted = about_file(&lines.join("\n"));
    converted["range"] = json!(analysis.range(place_in_document(analysis, span)));
    converted["severity"] = severity_code(diagnostic.severity).into();
    if let Some(code) = diagnostic.code {
        converted["code"] = code.to_string().into();
    }
    if !related.is_empty() {
        converted["relatedInformation"] = related.into();
    }
    converted
}

/// The protocol's `DiagnosticSeverity`.
fn severity_code(severity: Severity) -> u8 {
    match severity {
        Severity::Error => 1,
        Severity::Warning => 2,
        Severity::Note => 3,
    }
}

/// A place in another file is shown at the name that brings that file in.
fn place_in_document(analysis: &Analysis, mut span: Span) -> Span {
    while !analysis.is_in_document(span) {
        let file = analysis.sources.file_of(span);
        let import = analysis.index().imports.iter().find(|&&(_, used)| used == file);
        span = import.map_or(analysis.source().span().start_point(), |&(name, _)| name);
    }
    span
}
