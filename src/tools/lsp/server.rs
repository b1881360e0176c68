//! The main loop: reads one JSON-RPC message at a time, and dispatches on its method.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::analysis::Settings;
use super::client::Client;
use super::protocol::{ErrorCode, Range, ResponseError};
use super::transport::Transport;
use super::uri::Uri;
use super::workspace::Workspace;
use super::{colors, completion, diagnostics, navigation, outline, rename};
use crate::base::failure::Failure;

const BUG: &str = "tinyc failed on this text, which is a bug in tinyc";

/// Serves one editor, until it says to exit or goes away.
pub fn serve(settings: Settings) -> Result<(), Failure> {
    let (transport, workspace) = (Transport::new(), Workspace::new(settings));
    let mut server =
        Server { transport, workspace, client: Client::default(), phase: Phase::Starting };
    server.run().map_err(|error| Failure::error(format!("cannot reach the editor: {error}")))?;
    match server.phase {
        Phase::ShutDown => Ok(()),
        _ => Err(Failure::error("the editor left without a `shutdown` request")),
    }
}

struct Server {
    transport: Transport,
    workspace: Workspace,
    client: Client,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

#[derive(Deserialize)]
struct Change {
    range: Option<Range>,
    text: String,
}

type Answer = Result<Value, ResponseError>;

impl Server {
    fn run(&mut self) -> io::Result<()> {
        while let Some(message) = self.transport.receive()? {
            match &message {
                Err(reason) => self.reject(ErrorCode::ParseError, reason)?,
                Ok(message) => match (message["method"].as_str(), message.get("id")) {
                    (Some(method), Some(id)) => self.request(id, method, &message["params"])?,
                    (Some("exit"), None) => break,
                    (Some(method), None) => self.notification(method, &message["params"])?,
                    // A response, though the server asks nothing.
                    (None, Some(_)) if message.get("params").is_none() => {}
                    (None, _) => self.reject(ErrorCode::InvalidRequest, "it has no method")?,
                },
            }
            // While more edits are waiting, the errors of this one are already out of date.
            if self.transport.is_idle() {
                self.publish()?;
            }
        }
        Ok(())
    }

    fn request(&mut self, id: &Value, method: &str, params: &Value) -> io::Result<()> {
        self.publish()?;
        let answer = catch_unwind(AssertUnwindSafe(|| self.answer(method, params)));
        self.respond(id, answer.unwrap_or_else(|_| Err(refusal(ErrorCode::InternalError, BUG))))
    }

    fn answer(&mut self, method: &str, params: &Value) -> Answer {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => {
                (self.phase, self.client) = (Phase::Running, Client::new(&params["capabilities"]));
                Ok(self.client.introduction())
            }
            (Phase::Starting, _) => {
                Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Running, "initialize") => {
                Err(refusal(ErrorCode::InvalidRequest, "`initialize` may come only once"))
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => self.feature(method, params),
            (Phase::ShutDown, _) => Err(refusal(ErrorCode::InvalidRequest, "only `exit` is left")),
        }
    }

    fn feature(&self, method: &str, params: &Value) -> Answer {
        let Server { workspace, client, .. } = self;
        let refused = |reason: String| refusal(ErrorCode::RequestFailed, reason);
        let document = || workspace.analysis(&uri(params)?).map_err(refused);
        let cursor = || field(params, "/position").and_then(|at| Ok(document()?.cursor(at)));
        Ok(match method {
            "textDocument/codeAction" => {
                let (range, only) = (field(params, "/range")?, field(params, "/context/only")?);
                json!(diagnostics::quick_fixes(workspace, client, document()?, range, only))
            }
            "textDocument/completion" => json!(completion::complete(client, cursor()?)),
            "textDocument/documentSymbol" => json!(outline::outline(client, document()?)),
            "textDocument/definition" => json!(navigation::definition(cursor()?)),
            "textDocument/hover" => json!(navigation::hover(client, cursor()?)),
            "textDocument/references" => {
                let with_definition = params["context"]["includeDeclaration"] == true;
                json!(navigation::references(workspace, cursor()?, with_definition))
            }
            "textDocument/prepareRename" => {
                json!(rename::prepare(cursor()?).map_err(refused)?)
            }
            "textDocument/rename" => {
                let name: String = field(params, "/newName")?;
                client.workspace_edit(rename::rename(workspace, cursor()?, &name).map_err(refused)?)
            }
            "textDocument/semanticTokens/full" | "textDocument/semanticTokens/range" => {
                json!(colors::colors(document()?, field(params, "/range")?))
            }
            _ => return Err(refusal(ErrorCode::MethodNotFound, format!("there is no `{method}`"))),
        })
    }

    fn notification(&mut self, method: &str, params: &Value) -> io::Result<()> {
        match self.update_workspace(method, params) {
            Ok(()) => Ok(()),
            Err(error) => self.lose_text(uri(params).ok(), &error.message),
        }
    }

    fn update_workspace(&mut self, method: &str, params: &Value) -> Result<(), ResponseError> {
        let version = params["textDocument"]["version"].as_i64();
        match method {
            _ if self.phase != Phase::Running => {}
            "textDocument/didOpen" => {
                let language_id = params["textDocument"]["languageId"].as_str().unwrap_or_default();
                let text: String = field(params, "/textDocument/text")?;
                self.workspace.open(uri(params)?, version, language_id, &text);
            }
            "textDocument/didChange" => {
                let changes: Vec<Change> = field(params, "/contentChanges")?;
                match changes.last() {
                    Some(Change { range: Some(_), .. }) => {
                        let reason = "it changes a range, but tinyc asked for the whole text";
                        return Err(refusal(ErrorCode::InvalidParams, reason));
                    }
                    Some(change) => self.workspace.change(uri(params)?, version, &change.text),
                    None => {}
                }
            }
            "textDocument/didClose" => self.workspace.close(uri(params)?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.forget_analyses();
            }
            _ => {}
        }
        Ok(())
    }

    /// Answers a message that cannot be read. It may have been a change to any document.
    fn reject(&mut self, code: ErrorCode, reason: &str) -> io::Result<()> {
        self.respond(&Value::Null, Err(refusal(code, reason)))?;
        self.lose_text(None, reason)
    }

    /// Gives up the text of one document, or of all. The user is told, but not at every key.
    fn lose_text(&mut self, uri: Option<Uri>, reason: &str) -> io::Result<()> {
        if self.phase != Phase::Running || !self.workspace.lose_text(uri) {
            return Ok(());
        }
        const ERROR: u8 = 1;
        let message = format!("tinyc cannot use a message from the editor: {reason}");
        self.notify("window/showMessage", json!({ "type": ERROR, "message": message }))
    }

    fn publish(&mut self) -> io::Result<()> {
        self.workspace.check_used_files();
        while let Some(uri) = self.workspace.next_unpublished() {
            // A panic has been reported on standard error, and the next edit may well avoid it.
            let report = || diagnostics::report(&self.workspace, &self.client, &uri);
            let report = catch_unwind(AssertUnwindSafe(report));
            let diagnostics = report.unwrap_or_else(|_| vec![diagnostics::about_file(BUG)]);
            let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
            if let Some(version) = self.workspace.version(&uri) {
                params["version"] = version.into();
            }
            self.notify("textDocument/publishDiagnostics", params)?;
        }
        Ok(())
    }

    fn respond(&self, id: &Value, answer: Answer) -> io::Result<()> {
        self.transport.send(match answer {
            Ok(result) => json!({ "id": id, "result": result }),
            Err(error) => json!({ "id": id, "error": error }),
        })
    }

    fn notify(&self, method: &str, params: Value) -> io::Result<()> {
        self.transport.send(json!({ "method": method, "params": params }))
    }
}

fn uri(params: &Value) -> Result<Uri, ResponseError> {
    field(params, "/textDocument/uri")
}

/// Reads the parameter at a JSON pointer. One that is missing counts as null.
fn field<T: DeserializeOwned>(params: &Value, pointer: &str) -> Result<T, ResponseError> {
    T::deserialize(params.pointer(pointer).unwrap_or(&Value::Null))
        .map_err(|error| refusal(ErrorCode::InvalidParams, format!("`{pointer}`: {error}")))
}

fn refusal(code: ErrorCode, reason: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: reason.to_string() }
}
