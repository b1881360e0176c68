//! An editor of the tests' own, which speaks the Language Server Protocol to `tinyc lsp`.

use std::collections::HashMap;
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

use super::{Sandbox, TINYC};

/// Its files are in a folder of its own. A `$` in a text marks the cursor, and is not sent.
pub struct Editor {
    /// The server runs in this folder.
    pub sandbox: Sandbox,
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
        let (texts, diagnostics, cursor) = Default::default();
        Editor { sandbox, server, replies, texts, diagnostics, cursor }
    }

    /// Starts a server, greets it, and opens one file.
    pub fn with(name: &str, text: &str) -> Editor {
        let mut editor = Editor::start(&[]);
        editor.request("initialize", json!({ "capabilities": {} })).unwrap();
        editor.type_in(name, text);
        editor
    }

    /// The URI of a file in the folder.
    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.sandbox.path(name).display()).replace(' ', "%20")
    }

    /// Opens a file with this text, or replaces its text. Nothing is saved.
    pub fn type_in(&mut self, name: &str, marked: &str) {
        let (uri, text) = (self.uri(name), marked.replace('$', ""));
        let before = marked.split('$').next().unwrap();
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        self.cursor = json!({
            "textDocument": { "uri": uri, "version": 1, "languageId": "", "text": text },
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
            match Message::read(&mut self.replies).unwrap().expect("the server has ended") {
                Message::Response(response) => return response.response_result,
                Message::Notification(Notification { params, .. }) => {
                    let uri = params["uri"].as_str().unwrap_or_default().to_owned();
                    self.diagnostics.insert(uri, params["diagnostics"].clone());
                }
                Message::Request(request) => panic!("the server asks {request:?}"),
            }
        }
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
        for change in edit["changes"][&uri].as_array().into_iter().flatten().rev() {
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
