//! Running Windows programs.

use std::io::{PipeWriter, pipe};
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use super::{Invocation, Sandbox};

/// Making a new prefix takes minutes on a slow machine.
const PATIENCE: Duration = Duration::from_secs(600);

/// Prepares a command that uses Wine.
pub fn with_wine(command: Invocation) -> Invocation {
    static SERVER: OnceLock<PipeWriter> = OnceLock::new();
    SERVER.get_or_init(hold_server);
    in_prefix(command)
}

/// An idle server ends, and a program that starts just then fails. So a shell keeps the server
/// busy: it reads from the pipe that this returns, which stays open until the tests have ended.
fn hold_server() -> PipeWriter {
    std::fs::create_dir_all(prefix()).unwrap();
    let sandbox = Sandbox::empty();
    let command = |tool, words| in_prefix(sandbox.command(tool, words)).time_limit(PATIENCE);
    // Either of these may fail if the server of an earlier run is up or just ending. Afterwards
    // no server is about to end, and the prefix is ready.
    command("wineserver", "-p20").run();
    command("wine", "cmd /c exit").run();
    let (reader, writer) = pipe().unwrap();
    drop(command("wine", "cmd").stdin_from(reader).start());
    writer
}

fn in_prefix(command: Invocation) -> Invocation {
    // Without the overrides, a new prefix offers to download .NET and a browser engine.
    let command = command.env("WINEDLLOVERRIDES", "mscoree,mshtml=");
    command.env("WINEPREFIX", prefix()).env("WINEDEBUG", "-all")
}

fn prefix() -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("wine")
}
