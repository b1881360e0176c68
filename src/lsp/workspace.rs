//! The workspace holds the texts that are open in the editor, and the latest analysis of each.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    TextDocumentItem, TextDocumentPositionParams, Uri,
};

use super::analysis::{Analysis, Settings};
use super::uri;
use crate::base::os::files::identity;
use crate::base::source::Sources;

pub struct Workspace {
    settings: Settings,
    documents: Vec<Document>,
    /// The editor has not been told the latest diagnostics of these documents.
    unpublished: Vec<Uri>,
}

struct Document {
    uri: Uri,
    /// This is the same for all the paths that lead to the file.
    identity: Option<PathBuf>,
    text: Arc<str>,
    version: i32,
    /// This is made when it is first needed, and dropped at the next edit.
    analysis: OnceCell<Analysis>,
}

impl Workspace {
    pub fn new(settings: Settings) -> Workspace {
        Workspace { settings, documents: Vec::new(), unpublished: Vec::new() }
    }

    pub fn open(&mut self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.documents.retain(|document| document.uri != uri);
        let identity = uri::to_path(&uri).map(|path| identity(&path));
        let text = with_stable_columns(&text);
        self.documents.push(Document { uri, identity, text, version, analysis: OnceCell::new() });
        self.forget_analyses();
    }

    /// The server asks for the whole text at each change, so its copy cannot drift.
    pub fn change(&mut self, mut params: DidChangeTextDocumentParams) {
        let uri = params.text_document.uri;
        if let Some(document) = self.documents.iter_mut().find(|document| document.uri == uri)
            && let Some(change) = params.content_changes.pop_if(|change| change.range.is_none())
        {
            document.text = with_stable_columns(&change.text);
            document.version = params.text_document.version;
            self.forget_if(|analysis| analysis.file_named(&uri).is_some());
        }
    }

    pub fn close(&mut self, params: DidCloseTextDocumentParams) {
        self.documents.retain(|document| document.uri != params.text_document.uri);
        self.unpublished.push(params.text_document.uri);
        self.forget_analyses();
    }

    /// Any document may use a file that has changed on the disk.
    pub fn forget_analyses(&mut self) {
        self.forget_if(|_| true);
    }

    pub fn next_unpublished(&mut self) -> Option<Uri> {
        self.unpublished.pop()
    }

    pub fn version(&self, uri: &Uri) -> Option<i32> {
        Some(self.document(uri)?.version)
    }

    pub fn analysis(&self, uri: &Uri) -> Option<&Analysis> {
        self.document(uri).map(|document| self.analyze(document))
    }

    pub fn analyses(&self) -> impl Iterator<Item = &Analysis> {
        self.documents.iter().map(|document| self.analyze(document))
    }

    /// Gives the analysis of the document that a cursor is in, and the cursor's offset.
    pub fn cursor(&self, place: &TextDocumentPositionParams) -> Option<(&Analysis, u32)> {
        let analysis = self.analysis(&place.text_document.uri)?;
        Some((analysis, analysis.offset(analysis.file, place.position)))
    }

    fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.iter().find(|document| document.uri == *uri)
    }

    fn forget_if(&mut self, is_stale: impl Fn(&Analysis) -> bool) {
        for document in &mut self.documents {
            if document.analysis.get().is_none_or(&is_stale) {
                document.analysis.take();
                self.unpublished.retain(|uri| *uri != document.uri);
                self.unpublished.push(document.uri.clone());
            }
        }
    }

    fn analyze<'a>(&self, document: &'a Document) -> &'a Analysis {
        document.analysis.get_or_init(|| {
            let buffer = |it: &Document| Some((it.identity.clone()?, it.text.clone()));
            let sources = Sources::in_editor(self.documents.iter().filter_map(buffer).collect());
            let name_file = |path: &Path| self.uri_of(path);
            Analysis::new(sources, &document.uri, &document.text, &self.settings, name_file)
        })
    }

    /// An open file must be called by the editor's own name for it.
    fn uri_of(&self, path: &Path) -> Option<Uri> {
        let wanted = Some(identity(path));
        let open = self.documents.iter().find(|document| document.identity == wanted);
        open.map(|document| document.uri.clone()).or_else(|| uri::from_path(path))
    }
}

/// The compiler drops a byte-order mark and a terminal's colour codes, but the editor counts their
/// columns. So each gives way to another character.
fn with_stable_columns(text: &str) -> Arc<str> {
    let (blank, rest) = text.strip_prefix('\u{FEFF}').map_or(("", text), |rest| (" ", rest));
    [blank, &rest.replace('\x1B', "?")].concat().into()
}
