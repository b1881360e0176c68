//! Making an object of the runtime for each platform. `runtime/lib.rs` explains the method.
//!
//! Beside each `NAME.o` goes a `NAME.why`, which is empty unless the object could not be made.
//! Cargo hides a build script's warnings during most installs, so `tinyc` repeats the reason.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::retarget::Llvm;
use crate::tools::{Result, output, rustc, variable};

pub struct Platform {
    pub name: &'static str,
    pub triple: &'static str,
    /// It is the plainest of its kind, so the runtime can still report an instruction it lacks.
    pub cpu: &'static str,
    /// The file in `runtime/asm` that has the library functions for its width.
    library: &'static str,
}

const PLATFORMS: [Platform; 3] = [
    Platform {
        name: "linux64",
        triple: "x86_64-unknown-linux-gnu",
        cpu: "x86-64",
        library: "library64",
    },
    Platform {
        name: "linux32",
        triple: "i386-unknown-linux-gnu",
        cpu: "i386",
        library: "library32",
    },
    Platform {
        name: "windows",
        triple: "x86_64-pc-windows-gnu",
        cpu: "x86-64",
        library: "library64",
    },
];

/// Tables of pointers would not survive the move to another width, nor vectors to a 386.
const STATIC_FLAGS: [&str; 3] = ["-Cjump-tables=no", "-Cno-vectorize-loops", "-Cno-vectorize-slp"];

pub fn build_static(library: Option<&Path>) -> Result<()> {
    let llvm = library.ok_or("no LLVM library as new as its Rust's was installed".to_owned());
    let llvm = llvm.and_then(Llvm::open);
    for platform in &PLATFORMS {
        compile(platform.name, &STATIC_FLAGS)?;
        let read = |name| fs::read(format!("runtime/asm/{name}.s")).map_err(text);
        let assembly = [read(platform.name)?, read(platform.library)?].concat();
        let retargeted = llvm.as_ref().map_err(String::clone).and_then(|llvm| {
            llvm.retarget(
                &file(platform.name, "bc"),
                &assembly,
                platform,
                &file(platform.name, "o"),
            )
        });
        match retargeted {
            // For x86-64 Linux, the object that rustc wrote will do.
            Err(reason) if platform.name != "linux64" => {
                let reason = reason.replace('\n', " ");
                println!("cargo::warning=no executables for {}: {reason}", platform.triple);
                leave_out(platform.name, &reason)?;
            }
            _ => fs::write(file(platform.name, "why"), "").map_err(text)?,
        }
    }
    Ok(())
}

pub fn build_hosted(is_wanted: bool) -> Result<()> {
    match is_wanted {
        true => compile("hosted", &[]).and(fs::write(file("hosted", "why"), "").map_err(text)),
        false => leave_out("hosted", "it is for 64-bit Linux and macOS"),
    }
}

pub fn leave_out_static() -> Result<()> {
    PLATFORMS.iter().try_for_each(|platform| leave_out(platform.name, "it is not for x86-64 Linux"))
}

/// Has rustc write the runtime for tinyc's own host, both as bitcode and as an object.
fn compile(name: &str, flags: &[&str]) -> Result<()> {
    // Under `cargo clippy` the wrapper is Clippy, so the runtime is linted with the rest.
    let mut rustc = env::var_os("RUSTC_WORKSPACE_WRAPPER").map_or_else(rustc, |wrapper| {
        let mut wrapper = Command::new(wrapper);
        wrapper.arg(variable("RUSTC"));
        wrapper
    });
    rustc.args(["runtime/lib.rs", "--edition=2024", "--out-dir", &variable("OUT_DIR")]);
    rustc.args(["--target", &variable("TARGET")]);
    rustc.args([format!("--crate-name={name}"), format!("--cfg=platform=\"{name}\"")]);
    // Only with `link` does rustc bring in the parts of `core` that are used.
    rustc.args(["--crate-type=staticlib", "--emit=link,obj,llvm-bc", "-Clto", "-Ccodegen-units=1"]);
    rustc.args(["-Copt-level=2", "-Cpanic=abort", "-Cforce-unwind-tables=yes"]);
    output(rustc.args(flags)).map(drop)
}

fn file(name: &str, extension: &str) -> PathBuf {
    Path::new(&variable("OUT_DIR")).join(name).with_extension(extension)
}

fn leave_out(name: &str, reason: &str) -> Result<()> {
    fs::write(file(name, "o"), "").and(fs::write(file(name, "why"), reason)).map_err(text)
}

fn text(error: std::io::Error) -> String {
    error.to_string()
}
