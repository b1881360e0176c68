//! A rename changes every mention of a name, and is refused if it could change the meaning.

use lsp_types::{Range, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit};

use super::analysis::Analysis;
use super::navigation::{self, Usage};
use super::workspace::Workspace;
use crate::base::diagnostic::{Diagnostics, quote};
use crate::base::source::{SourceFile, Span};
use crate::front::common::index::Mention;
use crate::front::common::view::Class;

/// Gives the name that would be renamed, or the reason why there is none.
pub fn prepare(workspace: &Workspace, place: TextDocumentPositionParams) -> Result<Range, String> {
    target(workspace, &place).map(|(analysis, mention)| analysis.range(mention.span))
}

pub fn rename(workspace: &mut Workspace, params: RenameParams) -> Result<WorkspaceEdit, String> {
    // The edits must fit the used files as they are now.
    workspace.forget_analyses();
    let (analysis, mention) = target(workspace, &params.text_document_position)?;
    let name = &params.new_name;
    if !is_name(analysis, mention.span, name) {
        return Err(format!("{} cannot be a name in this language", quote(name)));
    }
    let usages = navigation::usages(workspace, analysis, mention.symbol);
    if usages.iter().any(|&usage| is_taken(usage, name)) {
        return Err(format!("{} already has a meaning", quote(name)));
    }
    let mut edit = WorkspaceEdit::default();
    for place in navigation::locations(&usages, |_, _| true) {
        let edits = edit.changes.get_or_insert_default().entry(place.uri).or_default();
        edits.push(TextEdit::new(place.range, name.clone()));
    }
    Ok(edit)
}

fn target<'a>(
    workspace: &'a Workspace,
    place: &TextDocumentPositionParams,
) -> Result<(&'a Analysis, Mention), String> {
    let (analysis, offset) = workspace.cursor(place).ok_or("the file is not open")?;
    let index = analysis.index();
    let mention = index.mention_at(offset).ok_or("there is no defined name here")?;
    let symbol = &index.symbols[index.original(mention.symbol)];
    match symbol.definition {
        Some(_) => Ok((analysis, mention)),
        None => Err(format!("{} is built into the language", quote(&symbol.name))),
    }
}

/// Asks the language itself, by putting `name` in place of the name at `old`.
fn is_name(analysis: &Analysis, old: Span, name: &str) -> bool {
    let frontend = analysis.frontend();
    let count_errors = |file: &SourceFile| {
        let mut diagnostics = Diagnostics::default();
        frontend.parse(file, false, &mut diagnostics);
        diagnostics.error_count()
    };
    let renamed = analysis.source().edited(old, name);
    let new = Span::new(old.start, old.start + name.len() as u32);
    frontend.tokens(&renamed).iter().any(|token| token.span == new && token.class == Class::Name)
        && count_errors(&renamed) <= count_errors(analysis.source())
}

/// Says whether the symbol would hide another that is called `name`, or be hidden by it.
fn is_taken(Usage { analysis, symbol }: Usage, name: &str) -> bool {
    let index = analysis.index();
    let owner = index.symbols[symbol].owner;
    index.symbols.iter().any(|(id, other)| {
        let scopes_meet = owner.is_none() || other.owner.is_none() || owner == other.owner;
        *other.name == *name && index.original(id) != symbol && scopes_meet
    })
}
