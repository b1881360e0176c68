//! Compiles the runtime, and finds an LLVM for the `tinyc` binary. `tiny` is linked without it.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const LLVM_MAJOR: &str = "22";
const LLVM_PREFIX: &str = "LLVM_SYS_221_PREFIX";
const LLVM_COMPONENTS: &str =
    "x86codegen x86asmparser x86disassembler executionengine passes irreader linker bitwriter";
const HOST_PLATFORM: &str = "linux64";
/// The name, triple and processor of each.
const PLATFORMS: [(&str, &str, &str); 3] = [
    (HOST_PLATFORM, "x86_64-unknown-linux-gnu", "x86-64"),
    ("linux32", "i386-unknown-linux-gnu", "i386"),
    ("windows", "x86_64-pc-windows-gnu", "x86-64"),
];

type Result<T> = std::result::Result<T, String>;

fn main() {
    println!("cargo::rerun-if-changed=runtime");
    println!("cargo::rerun-if-env-changed={LLVM_PREFIX}");
    if let Err(message) = build() {
        message.lines().for_each(|line| println!("cargo::error={line}"));
    }
}

fn build() -> Result<()> {
    check_host()?;
    let sysroot = PathBuf::from(output(rustc().args(["--print", "sysroot"]))?);
    let lld = sysroot.join("lib/rustlib").join(variable("HOST")).join("bin/gcc-ld/ld.lld");
    println!("cargo::rustc-env=TINYC_TOOLCHAIN_LLD={}", lld.display());
    // A fuzz build compiles no programs, so it needs neither LLVM nor a runtime.
    if env::var_os("CARGO_CFG_FUZZING").is_some() {
        return PLATFORMS.iter().try_for_each(|(platform, ..)| leave_without_runtime(platform));
    }
    let llvm = find_llvm(&sysroot)?;
    for argument in &llvm {
        println!("cargo::rustc-link-arg-bin=tinyc={argument}");
    }
    build_runtime(&llvm)
}

fn check_host() -> Result<()> {
    match variable("TARGET") {
        target if target.starts_with("x86_64-") && target.contains("-linux") => Ok(()),
        target => Err(format!("tinyc runs on x86-64 Linux (WSL too), not on {target}")),
    }
}

/// Prefers an LLVM that was asked for, then the Rust toolchain's own, then an installed one.
/// Gives the linker's arguments.
fn find_llvm(sysroot: &Path) -> Result<Vec<String>> {
    if let Some(prefix) = env::var_os(LLVM_PREFIX).filter(|prefix| !prefix.is_empty()) {
        return static_llvm(&Path::new(&prefix).join("bin/llvm-config"));
    }
    let folder = sysroot.join("lib");
    let files = std::fs::read_dir(&folder).into_iter().flatten().flatten();
    let wanted = format!("libLLVM-{LLVM_MAJOR}-rust-");
    let mut names = files.filter_map(|file| file.file_name().into_string().ok());
    let Some(name) = names.find(|name| name.starts_with(&wanted) && name.ends_with(".so")) else {
        return static_llvm(Path::new(&format!("llvm-config-{LLVM_MAJOR}")));
    };
    let folder = folder.display();
    Ok(vec![format!("-L{folder}"), format!("-l:{name}"), format!("-Wl,-rpath,{folder}")])
}

fn static_llvm(llvm_config: &Path) -> Result<Vec<String>> {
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
    let mut arguments = vec![format!("-L{}", ask("--libdir")?)];
    arguments.extend(libraries.split_whitespace().filter(is_needed).map(String::from));
    // At a fixed address, the loader need not relocate LLVM's tables at each start.
    arguments.extend(["-lstdc++", "-lc", "-no-pie"].map(String::from));
    Ok(arguments)
}

/// Makes an object for each platform; `runtime/lib.rs` says how. Each is for the plainest processor
/// of its kind, so that it can still report an instruction that the machine lacks.
fn build_runtime(llvm: &[String]) -> Result<()> {
    let folder = PathBuf::from(variable("OUT_DIR"));
    let mut tool = linting_rustc(&folder, "runtime/retarget.rs");
    output(tool.args(llvm.iter().map(|argument| format!("-Clink-arg={argument}"))))?;

    for (platform, triple, cpu) in PLATFORMS {
        compile_runtime(&folder, platform)?;
        let file = |extension| folder.join(platform).with_extension(extension);
        let mut retarget = Command::new(folder.join("retarget"));
        retarget.arg(file("bc")).args([&format!("runtime/asm/{platform}.s"), triple, cpu]);
        // LLVM cannot read the bitcode of a newer rustc. The host then keeps rustc's own object.
        if let Err(reason) = output(retarget.arg(file("o")))
            && platform != HOST_PLATFORM
        {
            let reason = reason.replace('\n', " ");
            println!("cargo::warning=tinyc will make no executables for {triple}: {reason}");
            leave_without_runtime(platform)?;
        }
    }
    Ok(())
}

fn leave_without_runtime(platform: &str) -> Result<()> {
    let object = Path::new(&variable("OUT_DIR")).join(platform).with_extension("o");
    std::fs::write(object, "").map_err(|error| error.to_string())
}

fn compile_runtime(folder: &Path, platform: &str) -> Result<()> {
    let mut rustc = linting_rustc(folder, "runtime/lib.rs");
    rustc.args([format!("--crate-name={platform}"), format!("--cfg=platform=\"{platform}\"")]);
    // Only with `link` does rustc bring in the parts of `core` that are used.
    rustc.args(["--crate-type=staticlib", "--emit=link,obj,llvm-bc", "-Clto", "-Ccodegen-units=1"]);
    rustc.args(["-Copt-level=2", "-Cpanic=abort", "-Cforce-unwind-tables=no"]);
    // Tables of pointers would not survive the move to another width, nor vectors to a 386.
    rustc.args(["-Cjump-tables=no", "-Cno-vectorize-loops", "-Cno-vectorize-slp"]);
    output(&mut rustc).map(drop)
}

fn rustc() -> Command {
    Command::new(variable("RUSTC"))
}

/// Under `cargo clippy` the wrapper is Clippy, so the runtime is linted with the rest.
fn linting_rustc(folder: &Path, source: &str) -> Command {
    let mut words = env::var_os("RUSTC_WORKSPACE_WRAPPER").into_iter().chain(env::var_os("RUSTC"));
    let mut command = Command::new(words.next().unwrap_or("rustc".into()));
    command.args(words).args([source, "--edition=2024", "--out-dir"]).arg(folder);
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
