//! Errors and warnings go to the editor as they change, and their repairs when it asks.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, DiagnosticRelatedInformation, DiagnosticSeverity,
    Location, NumberOrString, PublishDiagnosticsParams, TextEdit, Uri, WorkspaceEdit,
};

use super::analysis::Analysis;
use super::workspace::Workspace;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::Span;
use crate::front;

/// Each repair is tried by a parse, so a large selection gets only this many.
const MAX_FIXES: usize = 5;

/// Lists the diagnostics of a document. One that has been closed has none.
pub fn report(workspace: &Workspace, uri: Uri) -> PublishDiagnosticsParams {
    let mut diagnostics = Vec::new();
    if let Some(analysis) = workspace.analysis(&uri) {
        let mut reviewer = analysis.reviewer();
        for mut diagnostic in analysis.diagnostics.iter().cloned() {
            // A repair is not shown until it has been tried, which is left to `quick_fixes`.
            diagnostic.help.take_if(|help| help.repair.is_some());
            reviewer.review(&analysis.sources, &mut diagnostic);
            diagnostics.push(convert(analysis, &diagnostic));
        }
    }
    PublishDiagnosticsParams { version: workspace.version(&uri), uri, diagnostics }
}

/// Offers the repairs for the lines of a selection.
pub fn quick_fixes(workspace: &Workspace, params: CodeActionParams) -> Option<Vec<CodeAction>> {
    let analysis = workspace.analysis(&params.text_document.uri)?;
    let is_selected = |span: Span| {
        let range = analysis.range(span);
        analysis.is_in_document(span)
            && range.start.line <= params.range.end.line
            && params.range.start.line <= range.end.line
    };
    let selected = analysis.diagnostics.iter().filter(|it| it.span().is_some_and(is_selected));
    let mut reviewer = analysis.reviewer();
    let fix = |diagnostic: &Diagnostic| {
        let mut reviewed = diagnostic.clone();
        reviewer.review(&analysis.sources, &mut reviewed);
        let help = reviewed.help.take()?;
        let repair = help.repair?;
        let Location { uri, range } = analysis.location(repair.span)?;
        let edits = vec![TextEdit::new(range, repair.replacement)];
        Some(CodeAction {
            title: help.message,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![convert(analysis, &reviewed)]),
            edit: Some(WorkspaceEdit::new([(uri, edits)].into())),
            is_preferred: Some(true),
            ..CodeAction::default()
        })
    };
    Some(selected.filter_map(fix).take(MAX_FIXES).collect())
}

/// Gives the long form of the diagnostic under a cursor, as Markdown.
pub fn explanation_at(analysis: &Analysis, offset: u32) -> Option<&'static str> {
    let is_here = |span: Span| span.touches(offset);
    let mut here = analysis.diagnostics.iter().filter(|it| it.span().is_some_and(is_here));
    here.find_map(|diagnostic| front::explain(diagnostic.code?))
}

fn convert(analysis: &Analysis, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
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
    let related = others.iter().filter_map(|label| {
        let message = if label.message.is_empty() { &diagnostic.message } else { &label.message };
        let location = analysis.location(label.span)?;
        Some(DiagnosticRelatedInformation { location, message: message.clone() })
    });
    lsp_types::Diagnostic {
        range: analysis.range(place_in_document(analysis, span)),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Note => DiagnosticSeverity::INFORMATION,
        }),
        code: diagnostic.code.map(|code| NumberOrString::String(code.to_string())),
        source: Some("tinyc".into()),
        message: lines.join("\n"),
        related_information: Some(related.collect()),
        ..lsp_types::Diagnostic::default()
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
