//! Compiles the runtime, and finds an LLVM for the `tinyc` binary. `tiny` is linked without it.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const LLVM_MAJOR: &str = "22";
const LLVM_PREFIX: &str = "LLVM_SYS_221_PREFIX";
const LLVM_COMPONENTS: &str =
    "x86codegen x86asmparser x86disassembler executionengine passes irreader linker bitwriter";

type Result<T> = std::result::Result<T, String>;

fn main() {
    println!("cargo::rerun-if-changed=runtime");
    println!("cargo::rerun-if-env-changed={LLVM_PREFIX}");
    if let Err(message) = check_host().and_then(|()| link_llvm()).and_then(|()| build_runtime()) {
        message.lines().for_each(|line| println!("cargo::error={line}"));
    }
}

fn check_host() -> Result<()> {
    match variable("TARGET") {
        target if target.starts_with("x86_64-") && target.contains("-linux") => Ok(()),
        target => Err(format!("tinyc runs on x86-64 Linux (WSL too), not on {target}")),
    }
}

/// Prefers an LLVM that was asked for, then the Rust toolchain's own, then an installed one.
fn link_llvm() -> Result<()> {
    let sysroot = PathBuf::from(output(rustc().args(["--print", "sysroot"]))?);
    let lld = sysroot.join("lib/rustlib").join(variable("HOST")).join("bin/gcc-ld/ld.lld");
    println!("cargo::rustc-env=TINYC_TOOLCHAIN_LLD={}", lld.display());
    if env::var_os("CARGO_CFG_FUZZING").is_some() {
        return Ok(());
    }
    if let Some(prefix) = env::var_os(LLVM_PREFIX).filter(|prefix| !prefix.is_empty()) {
        return link_statically(&Path::new(&prefix).join("bin/llvm-config"));
    }
    let folder = sysroot.join("lib");
    let files = std::fs::read_dir(&folder).into_iter().flatten().flatten();
    let wanted = format!("libLLVM-{LLVM_MAJOR}-rust-");
    let mut names = files.filter_map(|file| file.file_name().into_string().ok());
    let Some(name) = names.find(|name| name.starts_with(&wanted) && name.ends_with(".so")) else {
        return link_statically(Path::new(&format!("llvm-config-{LLVM_MAJOR}")));
    };
    let folder = folder.display();
    link_with([format!("-L{folder}"), format!("-l:{name}"), format!("-Wl,-rpath,{folder}")]);
    Ok(())
}

fn link_statically(llvm_config: &Path) -> Result<()> {
    let ask = |flags: &str| output(Command::new(llvm_config).args(flags.split(' ')));
    if !ask("--version").is_ok_and(|version| version.split('.').next() == Some(LLVM_MAJOR)) {
        return Err(format!(
            "tinyc needs LLVM {LLVM_MAJOR}, and `{}` does not lead to it. Either build with a Rust \
             toolchain that holds it:\n    \
             rustup toolchain install 1.95 && env -u {LLVM_PREFIX} cargo +1.95 build --release\n\
             or install it, as on Debian:\n    \
             sudo apt-get install llvm-{LLVM_MAJOR}-dev zlib1g-dev libzstd-dev\n    \
             export {LLVM_PREFIX}=/usr/lib/llvm-{LLVM_MAJOR}",
            llvm_config.display()
        ));
    }
    let libraries = ask(&format!("--link-static --libs --system-libs {LLVM_COMPONENTS}"))?;
    // These serve only parts of LLVM that are left out, and need not be installed.
    let is_needed = |library: &&str| !library.contains("z3") && !library.contains("xml2");
    link_with([format!("-L{}", ask("--libdir")?)]);
    link_with(libraries.split_whitespace().filter(is_needed));
    // At a fixed address, the loader need not relocate LLVM's tables at each start.
    link_with(["-lstdc++", "-lc", "-no-pie"]);
    Ok(())
}

fn link_with(arguments: impl IntoIterator<Item = impl std::fmt::Display>) {
    for argument in arguments {
        println!("cargo::rustc-link-arg-bin=tinyc={argument}");
    }
}

/// Makes an object for the host, and bitcode for each platform; `runtime/lib.rs` says why.
fn build_runtime() -> Result<()> {
    let folder = PathBuf::from(variable("OUT_DIR"));
    for (platform, kinds) in
        [("linux64", "obj,llvm-bc"), ("linux32", "llvm-bc"), ("windows", "llvm-bc")]
    {
        let mut rustc = linting_rustc();
        rustc.args(["runtime/lib.rs", "--edition=2024", "--crate-type=staticlib"]);
        // Only with `link` does rustc bring in the parts of `core` that are used.
        rustc.args([format!("--crate-name={platform}"), format!("--emit=link,{kinds}")]);
        rustc.arg("--out-dir").arg(&folder).arg(format!("--cfg=platform=\"{platform}\""));
        rustc.args(["-Copt-level=2", "-Cpanic=abort", "-Clto", "-Ccodegen-units=1"]);
        rustc.args(["-Cforce-unwind-tables=no", "-Cstrip=debuginfo"]);
        // Tables of pointers would not survive the move to another width, nor vectors to a 386.
        rustc.args(["-Cjump-tables=no", "-Cno-vectorize-loops", "-Cno-vectorize-slp"]);
        output(&mut rustc)?;
    }
    // Every build links this object, and `ld` is far quicker on four sections than on 150.
    let mut ld = Command::new("ld");
    ld.args(["--relocatable", "--script=runtime/sections.ld"]).arg(folder.join("linux64.o"));
    output(ld.arg("-o").arg(folder.join("host.o"))).map(drop)
}

fn rustc() -> Command {
    Command::new(variable("RUSTC"))
}

/// Under `cargo clippy` the wrapper is Clippy, so the runtime is linted with the rest.
fn linting_rustc() -> Command {
    let Some(wrapper) = env::var_os("RUSTC_WORKSPACE_WRAPPER") else { return rustc() };
    let mut command = Command::new(wrapper);
    command.arg(variable("RUSTC"));
    command
}

fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let done = command.stdin(Stdio::null()).output();
    let done = done.map_err(|error| format!("cannot run `{program}`: {error}"))?;
    if !done.status.success() {
        return Err(format!("`{program}` failed:\n{}", String::from_utf8_lossy(&done.stderr)));
    }
    Ok(String::from_utf8_lossy(&done.stdout).trim().to_owned())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"))
}
