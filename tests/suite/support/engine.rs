//! The ways to run a program.

use std::time::Duration;

use super::process::TIME_LIMIT;
use super::{Host, Outcome, Sandbox, on_arm, project_path, require, with_wine};

/// A way to run a program. All must give the same result.
#[derive(Clone, Debug, PartialEq)]
pub enum Engine {
    /// `tiny`.
    Interpreter,
    /// The `tiny` that was built for another host.
    InterpreterFor(Host),
    /// `tinyc --emit=stack`, then `tiny`. Only structured Tiny has it.
    StackMachine,
    /// `tinyc` with these flags, then the executable.
    Native(String),
    /// The IR is optimized with these flags, and then compiled for this machine. That tries what the
    /// optimizer does for a processor that is not at hand.
    OptimizedOnly(String),
    /// An i586 build on an emulated Pentium, which has no `cmov` and no SSE.
    Pentium,
    /// A Windows build under Wine.
    Windows,
    /// This machine's `tinyc` makes an object for ARM with these flags, and that runs under qemu.
    Arm(String),
    /// The `tinyc` for ARM does the whole build with these flags, under qemu too.
    OnArm(String),
}

/// What came of building a program and running it.
pub struct Execution {
    /// What a build that succeeded wrote to standard error.
    pub warnings: String,
    /// What the program did or, if the build failed, what the compiler did.
    pub outcome: Outcome,
}

impl Engine {
    /// The engines that every test program and example runs on.
    pub fn all(is_structured: bool) -> Vec<Engine> {
        let mut engines = vec![Engine::Interpreter];
        engines.extend(is_structured.then_some(Engine::StackMachine));
        engines.extend(
            ["-O0", "-O2", "-O2 -m32", "-Oz -m32", "-O1 --runtime=hosted"]
                .map(|flags| Engine::Native(flags.into())),
        );
        engines.extend([Engine::Pentium, Engine::Windows]);
        engines
    }

    /// One word for the names of tests, such as `windows` or `native-O2-m32`.
    pub fn name(&self) -> String {
        match self {
            Engine::Interpreter => "interpreter".into(),
            Engine::InterpreterFor(host) => format!("interpreter-for-{host:?}"),
            Engine::StackMachine => "stack-machine".into(),
            Engine::Native(flags) => format!("native{}", flags.replace(' ', "")),
            Engine::OptimizedOnly(flags) => format!("optimized{}", flags.replace(' ', "")),
            Engine::Pentium => "pentium".into(),
            Engine::Windows => "windows".into(),
            Engine::Arm(flags) => format!("arm{}", flags.replace(' ', "")),
            Engine::OnArm(flags) => format!("built-on-arm{}", flags.replace(' ', "")),
        }
    }

    /// Skips the test if this machine lacks the engine's emulator.
    pub fn require_tools(&self) {
        match self {
            Engine::Pentium => require("qemu-i386"),
            Engine::Windows => require("wine"),
            Engine::InterpreterFor(host) => host.require_tools(),
            Engine::Arm(_) | Engine::OnArm(_) => Host::Arm.require_tools(),
            Engine::Interpreter
            | Engine::StackMachine
            | Engine::Native(_)
            | Engine::OptimizedOnly(_) => {}
        }
    }

    /// Builds and runs `file`, which is in the sandbox. `flags` are those that both commands take.
    pub fn execute(&self, sandbox: &Sandbox, file: &str, flags: &str, input: &str) -> Execution {
        self.execute_within(TIME_LIMIT, sandbox, file, flags, input)
    }

    /// The same, with a limit on the time that the program runs.
    pub fn execute_within(
        &self,
        limit: Duration,
        sandbox: &Sandbox,
        file: &str,
        flags: &str,
        input: &str,
    ) -> Execution {
        let (build_flags, run) = match self {
            Engine::Interpreter => {
                let outcome = sandbox.tiny(flags).arg(file).stdin(input).time_limit(limit).run();
                return Execution { warnings: String::new(), outcome };
            }
            Engine::InterpreterFor(host) => {
                let outcome = host
                    .command(sandbox, "tiny", flags)
                    .arg(file)
                    .stdin(input)
                    .time_limit(limit)
                    .run();
                return Execution { warnings: String::new(), outcome };
            }
            Engine::StackMachine => {
                ("--emit=stack -o built.stack".into(), sandbox.tiny(flags).arg("built.stack"))
            }
            Engine::Native(level) => (format!("{level} -o built"), sandbox.executable("built")),
            Engine::OptimizedOnly(level) => {
                (format!("{level} -c -emit-llvm -o built.bc"), sandbox.executable("built"))
            }
            Engine::Pentium => (
                "-O2 --target i586-unknown-linux-gnu -o built".into(),
                sandbox.command("qemu-i386", "-cpu pentium built"),
            ),
            Engine::Windows => (
                "-O2 --target x86_64-pc-windows-gnu -o built.exe".into(),
                with_wine(sandbox.command("wine", "built.exe")),
            ),
            Engine::Arm(level) => (
                format!("{level} --target aarch64-linux-gnu -c -o built.o"),
                on_arm(sandbox, "built"),
            ),
            Engine::OnArm(level) => (format!("{level} -o built"), on_arm(sandbox, "built")),
        };
        let tinyc = match self {
            Engine::OnArm(_) => Host::Arm.command(sandbox, "tinyc", &build_flags),
            _ => sandbox.tinyc(&build_flags),
        };
        let build = tinyc.words(flags).arg(file).run();
        if matches!(self, Engine::Arm(_)) && build.status == 0 {
            let runtime = project_path("target/hosts/aarch64-unknown-linux-gnu/runtime.o");
            sandbox.command("aarch64-linux-gnu-gcc", "-o built built.o").arg(runtime).succeeds();
        }
        if matches!(self, Engine::OptimizedOnly(_)) && build.status == 0 {
            sandbox.tinyc("-O0 -march=native built.bc -o built").succeeds();
        }
        match build.status {
            0 => Execution {
                warnings: build.stderr,
                outcome: run.stdin(input).time_limit(limit).run(),
            },
            _ => Execution { warnings: String::new(), outcome: build },
        }
    }
}

/// The lines of standard error that every engine must write alike: each message, and its places.
/// It leaves out the source, the calls and the hints, which only `tiny` adds.
pub fn shared_messages(stderr: &str) -> String {
    let is_shared = |line: &&str| {
        !line.starts_with(|first: char| first == ' ' || first.is_ascii_digit())
            || ["  at ", "  the error is at "].iter().any(|place| line.starts_with(place))
    };
    stderr.split_inclusive('\n').filter(is_shared).collect()
}
