//! An editor of the tests' own, which speaks the Language Server Protocol to `tinyc lsp`.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

use super::{Sandbox, TINYC};

/// Its files are in a folder of its own. A `$` in a text marks the cursor, and is not sent.
pub struct Editor {
    /// The server runs in this folder.
    pub sandbox: Sandbox,
    /// What the server has asked to show to the user.
    pub shown: Vec<String>,
    /// The `languageId` of the files that are opened from now on.
    pub language_id: &'static str,
    server: Child,
    replies: BufReader<ChildStdout>,
    texts: HashMap<String, String>,
    diagnostics: HashMap<String, Value>,
    cursor: Value,
}

impl Editor {
    /// Starts a server with these flags, and does not greet it.
    pub fn start(flags: &[&str]) -> Editor {
        let sandbox = Sandbox::empty();
        let mut command = Command::new("timeout");
        command.args(["120", TINYC, "lsp"]).args(flags).current_dir(sandbox.path(""));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let (shown, language_id, texts, diagnostics, cursor) = Default::default();
        Editor { sandbox, shown, language_id, server, replies, texts, diagnostics, cursor }
    }

    /// Greets the server as an editor that knows all that the server can use.
    pub fn greet(&mut self) -> Value {
        let capabilities = json!({
            "workspace": { "workspaceEdit": { "documentChanges": true } },
            "textDocument": {
                "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
                "completion": { "completionItemKind": { "valueSet": Vec::from_iter(1..=25) } },
                "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
                "hover": { "contentFormat": ["markdown", "plaintext"] },
                "publishDiagnostics": { "relatedInformation": true },
                "rename": { "prepareSupport": true },
            },
        });
        self.request("initialize", json!({ "capabilities": capabilities })).unwrap()
    }

    /// Starts a server, greets it, and opens one file.
    pub fn with(name: &str, text: &str) -> Editor {
        let mut editor = Editor::start(&[]);
        editor.greet();
        editor.type_in(name, text);
        editor
    }

    /// The URI of a file in the folder. A name with a `:` is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        format!("file://{}", self.sandbox.path(name).display()).replace(' ', "%20")
    }

    /// Opens a file with this text, or replaces its text. Nothing is saved.
    pub fn type_in(&mut self, name: &str, marked: &str) {
        let (uri, text) = (self.uri(name), marked.replace('$', ""));
        let before = marked.split('$').next().unwrap();
        let before = before.replace("\r\n", "\n").replace('\r', "\n");
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        self.cursor = json!({
            "textDocument": { "uri": uri, "version": 1, "languageId": self.language_id, "text": text },
            "contentChanges": [{ "text": text }],
            "position": position,
        });
        let is_open = self.texts.insert(uri, text).is_some();
        let method = if is_open { "textDocument/didChange" } else { "textDocument/didOpen" };
        self.notify(method, self.cursor.clone());
    }

    /// Closes a file without saving it.
    pub fn close(&mut self, name: &str) {
        self.texts.remove(&self.uri(name));
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Sends bytes as they are.
    pub fn send(&mut self, bytes: &[u8]) {
        self.server.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    /// Sends any bytes as the body of a message.
    pub fn send_body(&mut self, body: &[u8]) {
        self.send(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    /// Sends a message that has no answer.
    pub fn notify(&mut self, method: &str, params: Value) {
        let message = Message::from(Notification::new(method.into(), params));
        message.write(&mut self.server.stdin.as_ref().unwrap()).unwrap();
    }

    /// Sends a request, and waits for its answer.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        let message = Message::from(Request::new(1.into(), method.into(), params));
        message.write(&mut self.server.stdin.as_ref().unwrap()).unwrap();
        loop {
            let mut message = self.receive();
            if message["id"] == 1 {
                let result = message.get("result").cloned();
                return result
                    .ok_or_else(|| serde_json::from_value(message["error"].take()).unwrap());
            }
            let params = &message["params"];
            if let Some(uri) = params["uri"].as_str() {
                self.diagnostics.insert(uri.to_owned(), params["diagnostics"].clone());
            } else if message["method"] == "window/showMessage" {
                self.shown.push(params["message"].as_str().unwrap().to_owned());
            }
        }
    }

    /// The reader in `lsp-server` would refuse the answer to a message that has no id.
    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.replies.read_line(&mut header).unwrap(), 0, "the server has ended");
        }
        let mut body = vec![0; header["Content-Length:".len()..].trim().parse().unwrap()];
        self.replies.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    /// Asks about the file that was typed in last, at its cursor. `more` adds to the parameters.
    pub fn ask_with(&mut self, feature: &str, more: Value) -> Result<Value, ResponseError> {
        let position = &self.cursor["position"];
        let mut params = json!({
            "textDocument": { "uri": self.cursor["textDocument"]["uri"] },
            "position": position,
            "context": { "includeDeclaration": true, "diagnostics": [] },
        });
        if feature == "codeAction" {
            params["range"] = json!({ "start": position, "end": position });
        }
        params.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        self.request(&format!("textDocument/{feature}"), params)
    }

    /// Asks at the cursor, and must get an answer.
    #[track_caller]
    pub fn ask(&mut self, feature: &str) -> Value {
        self.ask_with(feature, json!({})).unwrap()
    }

    /// The latest diagnostics of a file.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        // The server publishes before it answers anything.
        self.request("tests/wait", Value::Null).unwrap_err();
        self.diagnostics[&self.uri(name)].as_array().unwrap().clone()
    }

    /// Gives the text of a file as a workspace edit would leave it.
    pub fn edited(&self, name: &str, edit: &Value) -> String {
        let uri = self.uri(name);
        let text = self.texts.get(&uri).cloned().unwrap_or_else(|| self.sandbox.read(name));
        let mut units = Vec::from_iter(text.encode_utf16());
        let offset = |position: &Value| {
            let lines =
                text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
            lines.flat_map(str::encode_utf16).count()
                + position["character"].as_u64().unwrap() as usize
        };
        let files = edit["documentChanges"].as_array().unwrap().iter();
        let own = files.filter(|file| file["textDocument"]["uri"] == uri);
        for change in own.flat_map(|file| file["edits"].as_array().unwrap()).rev() {
            let range = offset(&change["range"]["start"])..offset(&change["range"]["end"]);
            units.splice(range, change["newText"].as_str().unwrap().encode_utf16());
        }
        String::from_utf16(&units).unwrap()
    }

    /// Says to exit, and gives the server's status.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        if let Some(mut input) = self.server.stdin.as_ref() {
            let _ = Message::from(Request::new(1.into(), "shutdown".into(), ())).write(&mut input);
        }
        // This closes the server's input first, which ends it.
        let _ = self.server.wait();
    }
}
