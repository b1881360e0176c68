//! Linking LLVM into `tinyc`, for the packages that must run where there is no other.

use std::path::Path;
use std::process::Command;

use crate::tools::{Result, output, variable};

pub const PREFIX_VARIABLE: &str = "LLVM_SYS_221_PREFIX";
const COMPONENTS: &str = "x86codegen x86asmparser x86disassembler aarch64codegen aarch64asmparser \
    aarch64disassembler executionengine passes irreader linker bitwriter";

pub fn link(prefix: &Path) -> Result<()> {
    let llvm_config = prefix.join("bin/llvm-config");
    let ask = |flags: &str| output(Command::new(&llvm_config).args(flags.split(' ')));
    if !ask("--version").is_ok_and(|version| version.starts_with("22.")) {
        return Err(format!(
            "{PREFIX_VARIABLE} asks for LLVM 22 to be linked in, but `{}` does not lead to it.\n\
             Either unset the variable, and tinyc will load an LLVM when it runs; or, on Debian:\n    \
             sudo apt-get install llvm-22-dev zlib1g-dev libzstd-dev\n    \
             export {PREFIX_VARIABLE}=/usr/lib/llvm-22",
            llvm_config.display()
        ));
    }
    let libraries = ask(&format!("--link-static --libs --system-libs {COMPONENTS}"))?;
    // These two serve only parts of LLVM that are left out, and need not be installed.
    let is_needed = |library: &&str| !library.contains("z3") && !library.contains("xml2");
    let folder = format!("-L{}", ask("--libdir")?);
    let mut arguments = vec![&*folder];
    // rustc has ended its own list of static libraries by now, so the linker must be told again.
    if variable("CARGO_CFG_TARGET_FEATURE").contains("crt-static") {
        arguments.extend(["-static", "-Wl,-Bstatic"]);
    }
    arguments.extend(libraries.split_whitespace().filter(is_needed));
    for argument in arguments.into_iter().chain(["-lstdc++", "-lc"]) {
        println!("cargo::rustc-link-arg-bin=tinyc={argument}");
    }
    println!("cargo::rustc-cfg=static_llvm");
    Ok(())
}
