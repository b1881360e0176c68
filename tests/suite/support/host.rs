//! The builds of tinyc itself that `packaging/build-hosts` makes for other machines.

use std::ffi::OsStr;
use std::path::PathBuf;

use super::{Invocation, Sandbox, project_path, require, require_path, with_wine};

/// A build of both commands, other than the one under test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Host {
    /// It is for this machine, but was built by Debian's own Rust.
    Debian,
    /// It is for ARM Linux, and runs under qemu.
    Arm,
    /// It is for Windows, and runs under Wine.
    Windows,
}

impl Host {
    /// Skips the test if the build or its emulator is missing.
    pub fn require_tools(self) {
        require_path(self.program("tinyc"));
        match self {
            Host::Debian => {}
            Host::Arm => require("qemu-aarch64"),
            Host::Windows => require("wine"),
        }
    }

    /// This host's `tiny` or `tinyc` with `arguments`, which are split as a shell would.
    pub fn command(self, sandbox: &Sandbox, name: &str, arguments: &str) -> Invocation {
        let command = match self {
            Host::Debian => sandbox.command(self.program(name), ""),
            // There `cc` is ARM's own compiler. Here that goes by a longer name.
            Host::Arm => {
                sandbox.write_script(".arm/cc", r#"exec aarch64-linux-gnu-gcc "$@""#);
                let path = format!(
                    "{}:{}",
                    sandbox.path(".arm").display(),
                    std::env::var("PATH").unwrap()
                );
                on_arm(sandbox, self.program(name)).env("PATH", path)
            }
            Host::Windows => with_wine(sandbox.command("wine", "")).arg(self.program(name)),
        };
        command.words(arguments)
    }

    fn program(self, name: &str) -> PathBuf {
        project_path("target/hosts").join(match self {
            Host::Debian => format!("debug/{name}"),
            Host::Arm => format!("aarch64-unknown-linux-gnu/debug/{name}"),
            Host::Windows => format!("x86_64-pc-windows-gnu/debug/{name}.exe"),
        })
    }
}

/// Runs a program for ARM Linux.
pub fn on_arm(sandbox: &Sandbox, program: impl AsRef<OsStr>) -> Invocation {
    sandbox.command("qemu-aarch64", "-L").arg(project_path("target/tools/arm-llvm")).arg(program)
}
