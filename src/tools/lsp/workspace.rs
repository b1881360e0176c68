//! The documents that are open in the editor, with the latest analysis of each.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::analysis::{Analysis, Settings};
use super::uri::Uri;
use crate::base::os::files::identity;
use crate::base::source::Sources;

pub struct Workspace {
    settings: Settings,
    /// The latest to change comes last. It wins if one file is open under two names.
    documents: Vec<Document>,
    /// The editor still shows diagnostics for these documents, which have been closed.
    closed: Vec<Uri>,
}

struct Document {
    uri: Uri,
    /// The same for all the paths that lead to the file.
    identity: Option<PathBuf>,
    language_id: String,
    /// `None` from a change that could not be read until the next one that can.
    text: Option<Arc<str>>,
    version: Option<i64>,
    /// Made when it is first needed, and dropped at the next edit.
    analysis: OnceCell<Analysis>,
    /// The editor has been told the diagnostics of this text.
    is_published: bool,
}

impl Workspace {
    pub fn new(settings: Settings) -> Workspace {
        Workspace { settings, documents: Vec::new(), closed: Vec::new() }
    }

    pub fn open(&mut self, uri: Uri, version: Option<i64>, language_id: &str, text: &str) {
        self.documents.retain(|document| document.uri != uri);
        self.documents.push(Document {
            identity: uri.path().map(|path| identity(&path)),
            uri,
            language_id: language_id.to_owned(),
            text: Some(without_byte_order_mark(text)),
            version,
            analysis: OnceCell::new(),
            is_published: false,
        });
        self.forget_analyses();
    }

    /// The server asks for the whole text at each change, so its copy cannot drift.
    pub fn change(&mut self, uri: Uri, version: Option<i64>, text: &str) {
        let Some(old) = self.documents.extract_if(.., |document| document.uri == uri).next() else {
            return self.open(uri, version, "", text);
        };
        // Another document may have failed to load this one, or have been waiting for its text.
        self.forget_if(|analysis| analysis.has_errors() || old.text.is_none());
        let (text, analysis) = (Some(without_byte_order_mark(text)), OnceCell::new());
        self.documents.push(Document { text, version, analysis, is_published: false, ..old });
    }

    pub fn close(&mut self, uri: Uri) {
        let known = self.documents.extract_if(.., |document| document.uri == uri).next();
        self.closed.extend(known.map(|document| document.uri));
        self.forget_analyses();
    }

    /// Drops the text of one document, or of all. Returns false if it had been lost already.
    pub fn lose_text(&mut self, uri: Option<Uri>) -> bool {
        let is_news =
            uri.as_ref().and_then(|uri| self.document(uri)).is_none_or(|it| it.text.is_some());
        for document in &mut self.documents {
            if uri.as_ref().is_none_or(|uri| document.uri == *uri) {
                document.text = None;
            }
        }
        self.forget_analyses();
        is_news
    }

    pub fn forget_analyses(&mut self) {
        self.documents.iter_mut().for_each(Document::forget_analysis);
    }

    /// A used file may have changed in the editor, or on the disk, where not every editor watches.
    pub fn check_used_files(&mut self) {
        let mut sources = self.sources();
        self.forget_if(|analysis| analysis.is_outdated(&mut sources));
    }

    pub fn next_unpublished(&mut self) -> Option<Uri> {
        self.closed.pop().or_else(|| {
            let document = self.documents.iter_mut().rfind(|document| !document.is_published)?;
            document.is_published = true;
            Some(document.uri.clone())
        })
    }

    pub fn is_open(&self, uri: &Uri) -> bool {
        self.document(uri).is_some()
    }

    pub fn version(&self, uri: &Uri) -> Option<i64> {
        self.document(uri)?.version
    }

    /// The analysis of a document, or the reason why there is none.
    pub fn analysis(&self, uri: &Uri) -> Result<&Analysis, String> {
        self.analyze(self.document(uri).ok_or("the file is not open")?)
    }

    pub fn analyses(&self) -> impl Iterator<Item = Result<&Analysis, String>> {
        self.documents.iter().map(|document| self.analyze(document))
    }

    fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.iter().find(|document| document.uri == *uri)
    }

    fn forget_if(&mut self, mut is_stale: impl FnMut(&Analysis) -> bool) {
        for document in &mut self.documents {
            if document.analysis.get().is_some_and(&mut is_stale) {
                document.forget_analysis();
            }
        }
    }

    fn analyze<'a>(&self, document: &'a Document) -> Result<&'a Analysis, String> {
        let text = document.text()?;
        let analysis = document.analysis.get_or_init(|| {
            let Document { uri, language_id, .. } = document;
            let name_file = |path: &Path| self.uri_of(path);
            Analysis::new(self.sources(), uri, language_id, text, &self.settings, name_file)
        });
        for used in analysis.used_files().filter_map(|uri| self.document(uri)) {
            used.text()?;
        }
        Ok(analysis)
    }

    /// A lost text is loaded as an empty one, so that `analyze` can see who uses it.
    fn sources(&self) -> Sources {
        let buffer =
            |it: &Document| Some((it.identity.clone()?, it.text.clone().unwrap_or_default()));
        Sources::in_editor(self.documents.iter().filter_map(buffer).collect())
    }

    /// An open file must be called by the editor's own name for it.
    fn uri_of(&self, path: &Path) -> Uri {
        let wanted = Some(identity(path));
        let open = self.documents.iter().rfind(|document| document.identity == wanted);
        open.map_or_else(|| Uri::of_file(path), |document| document.uri.clone())
    }
}

impl Document {
    fn forget_analysis(&mut self) {
        (self.analysis, self.is_published) = (OnceCell::new(), false);
    }

    fn text(&self) -> Result<&str, String> {
        self.text.as_deref().ok_or_else(|| {
            format!("tinyc has lost the text of `{}`; edit or reopen it", self.uri.file_name())
        })
    }
}

/// The compiler would drop the mark, but the editor counts its column.
fn without_byte_order_mark(text: &str) -> Arc<str> {
    text.strip_prefix('\u{FEFF}').map_or_else(|| text.into(), |rest| [" ", rest].concat().into())
}
