//! Capability negotiation: the editor declares which optional parts of the protocol it knows, and
//! gets only those.

use serde_json::{Map, Value, json};

use super::colors;
use super::protocol::TextEdit;
use super::uri::Uri;

/// The `TextDocumentSyncKind` in which each change carries the whole text.
const FULL_TEXT: u8 = 1;

#[derive(Default)]
pub struct Client {
    pub prefers_markdown: bool,
    pub has_nested_symbols: bool,
    /// Kinds of completion beyond those of the protocol's first version.
    pub has_later_completion_kinds: bool,
    pub has_related_information: bool,
    /// Code actions that carry their own edit.
    pub has_code_actions: bool,
    pub has_preferred_actions: bool,
    has_prepare_rename: bool,
    has_versioned_edits: bool,
}

/// The edits of one file, with its version if it is open.
pub struct FileEdit {
    pub uri: Uri,
    pub version: Option<i64>,
    pub edits: Vec<TextEdit>,
}

impl Client {
    pub fn new(capabilities: &Value) -> Client {
        let text = &capabilities["textDocument"];
        Client {
            prefers_markdown: text["hover"]["contentFormat"][0] == "markdown",
            has_nested_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            has_later_completion_kinds: text["completion"]["completionItemKind"]["valueSet"]
                .is_array(),
            has_related_information: text["publishDiagnostics"]["relatedInformation"] == true,
            has_code_actions: text["codeAction"]["codeActionLiteralSupport"].is_object(),
            has_preferred_actions: text["codeAction"]["isPreferredSupport"] == true,
            has_prepare_rename: text["rename"]["prepareSupport"] == true,
            has_versioned_edits: capabilities["workspace"]["workspaceEdit"]["documentChanges"]
                == true,
        }
    }

    /// The answer to `initialize`.
    pub fn introduction(&self) -> Value {
        json!({
            "serverInfo": { "name": "tinyc", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                // Every editor must know this one, whichever others it offers.
                "positionEncoding": "utf-16",
                "textDocumentSync": {
                    "openClose": true, "change": FULL_TEXT, "save": true,
                },
                "codeActionProvider": match self.has_code_actions {
                    true => json!({ "codeActionKinds": ["quickfix"] }),
                    false => json!(false),
                },
                "completionProvider": {},
                "definitionProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": match self.has_prepare_rename {
                    true => json!({ "prepareProvider": true }),
                    false => json!(true),
                },
                "semanticTokensProvider": {
                    "legend": { "tokenTypes": colors::LEGEND, "tokenModifiers": [] },
                    "full": true, "range": true,
                },
            },
        })
    }

    /// With versions, the editor can refuse an edit that was made for an older text.
    pub fn workspace_edit(&self, files: impl IntoIterator<Item = FileEdit>) -> Value {
        let files = files.into_iter();
        if self.has_versioned_edits {
            let changes = files.map(|FileEdit { uri, version, edits }| {
                json!({ "textDocument": { "uri": uri, "version": version }, "edits": edits })
            });
            json!({ "documentChanges": Vec::from_iter(changes) })
        } else {
            let changes = files.map(|file| (file.uri.as_str().to_owned(), json!(file.edits)));
            json!({ "changes": Map::from_iter(changes) })
        }
    }
}
