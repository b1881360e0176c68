//! The server takes one message at a time, and hands it to the function for its method.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::notification::{self as note, Notification as _};
use lsp_types::request::{self as ask, Request as _};
use lsp_types::{LogMessageParams, MessageType, TextDocumentSyncKind};
use serde_json::{Value, from_value, json};

use super::analysis::Settings;
use super::transport::Transport;
use super::workspace::Workspace;
use super::{colors, completion, diagnostics, navigation, outline, rename};
use crate::base::failure::Failure;

/// Serves one editor, until it says to exit or goes away.
pub fn serve(settings: Settings) -> Result<(), Failure> {
    let (transport, workspace) = (Transport::new(), Workspace::new(settings));
    let mut server = Server { transport, workspace, phase: Phase::Starting };
    server.run().map_err(|error| Failure::error(format!("cannot reach the editor: {error}")))?;
    match server.phase {
        Phase::ShutDown => Ok(()),
        _ => Err(Failure::error("the editor left without a `shutdown` request")),
    }
}

struct Server {
    transport: Transport,
    workspace: Workspace,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

type Answer = Result<Value, ResponseError>;

impl Server {
    fn run(&mut self) -> io::Result<()> {
        while let Some(message) = self.transport.receive()? {
            match message {
                Ok(Message::Request(request)) => self.request(request)?,
                Ok(Message::Notification(it)) if it.method == note::Exit::METHOD => break,
                Ok(Message::Notification(it)) => self.notice(it).or_else(|it| self.log(it))?,
                Ok(Message::Response(_)) => {}
                Err(error) => self.log(error)?,
            }
            // While more edits are waiting, the errors of this one are already out of date.
            if self.transport.is_idle() {
                self.publish()?;
            }
        }
        Ok(())
    }

    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.publish()?;
        let answer = catch_unwind(AssertUnwindSafe(|| self.answer(&method, params)));
        let bug = |_| Err(refusal(ErrorCode::InternalError, "this is a bug in tinyc"));
        self.transport.send(Response { id, response_result: answer.unwrap_or_else(bug) })
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (self.phase, method) {
            (Phase::Starting, ask::Initialize::METHOD) => {
                self.phase = Phase::Running;
                Ok(introduction())
            }
            (Phase::Starting, _) => {
                Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Running, ask::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => feature(&mut self.workspace, method, params),
            (Phase::ShutDown, _) => Err(refusal(ErrorCode::InvalidRequest, "only `exit` is left")),
        }
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        match method.as_str() {
            _ if self.phase != Phase::Running => {}
            note::DidOpenTextDocument::METHOD => self.workspace.open(from_value(params)?),
            note::DidChangeTextDocument::METHOD => self.workspace.change(from_value(params)?),
            note::DidCloseTextDocument::METHOD => self.workspace.close(from_value(params)?),
            note::DidSaveTextDocument::METHOD | note::DidChangeWatchedFiles::METHOD => {
                self.workspace.forget_analyses();
            }
            _ => {}
        }
        Ok(())
    }

    fn publish(&mut self) -> io::Result<()> {
        while let Some(uri) = self.workspace.next_unpublished() {
            // A panic has been reported on standard error, and the next edit may well avoid it.
            let report = AssertUnwindSafe(|| diagnostics::report(&self.workspace, uri));
            if let Ok(report) = catch_unwind(report) {
                self.notify::<note::PublishDiagnostics>(report)?;
            }
        }
        Ok(())
    }

    fn log(&self, error: serde_json::Error) -> io::Result<()> {
        let message = format!("a malformed message was ignored: {error}");
        self.notify::<note::LogMessage>(LogMessageParams { typ: MessageType::ERROR, message })
    }

    fn notify<N: note::Notification>(&self, params: N::Params) -> io::Result<()> {
        self.transport.send(Notification::new(N::METHOD.into(), params))
    }
}

fn introduction() -> Value {
    json!({
        "serverInfo": { "name": "tinyc", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": {
                "openClose": true, "change": TextDocumentSyncKind::FULL, "save": true,
            },
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": {},
            "definitionProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "semanticTokensProvider": { "legend": colors::legend(), "full": true, "range": true },
        },
    })
}

fn feature(workspace: &mut Workspace, method: &str, params: Value) -> Answer {
    let refused = |reason| refusal(ErrorCode::RequestFailed, reason);
    Ok(match method {
        ask::CodeActionRequest::METHOD => json!(diagnostics::quick_fixes(workspace, read(params)?)),
        ask::Completion::METHOD => json!(completion::complete(workspace, read(params)?)),
        ask::DocumentSymbolRequest::METHOD => json!(outline::outline(workspace, read(params)?)),
        ask::GotoDefinition::METHOD => json!(navigation::definition(workspace, read(params)?)),
        ask::HoverRequest::METHOD => json!(navigation::hover(workspace, read(params)?)),
        ask::References::METHOD => json!(navigation::references(workspace, read(params)?)),
        ask::PrepareRenameRequest::METHOD => {
            json!(rename::prepare(workspace, read(params)?).map_err(refused)?)
        }
        ask::Rename::METHOD => json!(rename::rename(workspace, read(params)?).map_err(refused)?),
        ask::SemanticTokensFullRequest::METHOD | ask::SemanticTokensRangeRequest::METHOD => {
            json!(colors::colors(workspace, read(params)?))
        }
        _ => return Err(refusal(ErrorCode::MethodNotFound, format!("there is no `{method}`"))),
    })
}

fn read<T: serde::de::DeserializeOwned>(params: Value) -> Result<T, ResponseError> {
    from_value(params).map_err(|error| refusal(ErrorCode::InvalidParams, error))
}

fn refusal(code: ErrorCode, reason: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: reason.to_string(), data: None }
}
