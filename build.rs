//! The build script. It compiles the runtime of compiled programs, and tells `tinyc` about LLVM.

#[path = "src/base/os/llvm_search.rs"]
#[expect(dead_code, reason = "tinyc uses the rest")]
mod llvm_search;
#[path = "build/retarget.rs"]
mod retarget;
#[path = "build/runtime.rs"]
mod runtime;
#[path = "build/static_llvm.rs"]
mod static_llvm;
#[path = "build/tools.rs"]
mod tools;

use std::env;
use std::path::{Path, PathBuf};

use tools::{Result, output, rustc, variable};

fn main() {
    println!("cargo::rerun-if-changed=runtime");
    println!("cargo::rerun-if-env-changed={}", static_llvm::PREFIX_VARIABLE);
    if let Err(message) = build() {
        message.lines().for_each(|line| println!("cargo::error={line}"));
    }
}

fn build() -> Result<()> {
    let host = variable("HOST");
    let target = variable("TARGET");
    let sysroot = PathBuf::from(output(rustc().args(["--print", "sysroot"]))?);
    let lld = sysroot.join("lib/rustlib").join(&host).join("bin/gcc-ld/ld.lld");
    println!("cargo::rustc-env=TINYC_HOST={target}");
    println!("cargo::rustc-env=TINYC_TOOLCHAIN_LLD={}", lld.display());
    // Windows' linkers ask even for those functions of LLVM that only dead code calls. A release
    // build has no such code left, but a debug build must tell them to go on.
    if target.ends_with("-windows-msvc") {
        println!("cargo::rustc-link-arg=/FORCE:UNRESOLVED");
    } else if target.ends_with("-windows-gnu") {
        println!("cargo::rustc-link-arg=-Wl,--noinhibit-exec");
    }

    let rusts_llvm = llvm_of_rustc(&sysroot)?;
    if let Some(prefix) = env::var_os(static_llvm::PREFIX_VARIABLE).filter(|it| !it.is_empty()) {
        static_llvm::link(prefix.as_ref())?;
    } else if let Some(library) = rusts_llvm.as_ref().filter(|_| host == target) {
        println!("cargo::rustc-env=TINYC_BUILT_WITH={}", library.display());
    }

    // At a fixed address, the loader need not relocate tinyc's tables, or LLVM's, at each start.
    if target.ends_with("-linux-gnu") {
        println!("cargo::rustc-link-arg-bin=tinyc=-no-pie");
    }

    // A fuzz build compiles no programs.
    let is_fuzzing = env::var_os("CARGO_CFG_FUZZING").is_some();
    let (processor, system) = (variable("CARGO_CFG_TARGET_ARCH"), variable("CARGO_CFG_TARGET_OS"));
    let is_hosted = matches!((&*processor, &*system), ("x86_64" | "aarch64", "linux" | "macos"))
        && variable("CARGO_CFG_TARGET_POINTER_WIDTH") == "64";
    if is_hosted {
        println!("cargo::rustc-cfg=has_hosted_runtime");
    }
    runtime::build_hosted(is_hosted && !is_fuzzing)?;
    match is_hosted && (&*processor, &*system) == ("x86_64", "linux") && !is_fuzzing {
        true => runtime::build_static(rusts_llvm.as_deref()),
        false => runtime::leave_out_static(),
    }
}

/// An LLVM that can read the bitcode of this rustc. One from rustup has its own library, and one
/// from a distribution uses the system's.
fn llvm_of_rustc(sysroot: &Path) -> Result<Option<PathBuf>> {
    let about = output(rustc().arg("-vV"))?;
    let version = about.lines().find_map(|line| line.strip_prefix("LLVM version: "));
    let major = version.and_then(|version| version.split('.').next()?.parse().ok());
    let mut libraries = llvm_search::libraries_in(&sysroot.join("lib"));
    libraries.extend(llvm_search::installed());
    // An LLVM reads the bitcode of its own version and of older ones.
    let can_read =
        |path: &PathBuf| llvm_search::major_in_name(path).is_none_or(|it| Some(it) >= major);
    Ok(libraries.into_iter().find(can_read))
}
