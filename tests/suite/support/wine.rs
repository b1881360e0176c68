//! Running Windows programs.

use std::path::Path;
use std::sync::Once;
use std::time::Duration;

use super::{Invocation, Sandbox};

/// Prepares a command that uses Wine. The server stays up between programs, since starting one
/// takes seconds.
pub fn with_wine(command: Invocation) -> Invocation {
    static START: Once = Once::new();
    let prefix = Path::new(env!("CARGO_TARGET_TMPDIR")).join("wine");
    let configure = |command: Invocation| {
        // Without the overrides, a new prefix offers to download .NET and a browser engine.
        let command = command.env("WINEDLLOVERRIDES", "mscoree,mshtml=");
        command.env("WINEPREFIX", &prefix).env("WINEDEBUG", "-all")
    };
    START.call_once(|| {
        std::fs::create_dir_all(&prefix).unwrap();
        let sandbox = Sandbox::empty();
        // This fails, harmlessly, if the server of an earlier run is still up.
        configure(sandbox.command("wineserver", "-p20")).run();
        let first_use = configure(sandbox.command("wine", "cmd /c exit"));
        first_use.time_limit(Duration::from_secs(600)).succeeds();
    });
    configure(command)
}
