//! Which LLVM `tinyc` loads, when it does so, and what it says when there is none.

use std::path::PathBuf;

use crate::harness::{Test, tests};
use crate::support::{Invocation, Sandbox, require, skip};

pub fn tests() -> Vec<Test> {
    tests![
        the_long_version_names_the_host_and_the_llvm,
        what_needs_no_llvm_loads_none,
        a_chosen_library_that_will_not_do_is_an_error,
        a_newer_llvm_is_used_with_caution,
        another_llvm_is_found_when_the_usual_one_is_gone,
        with_no_llvm_the_error_says_what_to_install,
        with_no_llvm_the_explorer_still_shows_the_front_end,
        no_llvm_is_taken_from_the_current_folder,
    ]
}

/// Preloading this makes `dlopen` fail for every file outside the folder `$VISIBLE`, so that a test
/// can hide the machine's own LLVMs without touching them.
const BLINKERS: &str = r#"
    #define _GNU_SOURCE
    #include <dlfcn.h>
    #include <stdlib.h>
    #include <string.h>
    void *dlopen(const char *path, int flags) {
        void *(*real)(const char *, int) = dlsym(RTLD_NEXT, "dlopen");
        int is_hidden = path && path[0] == '/' && strstr(path, getenv("VISIBLE")) != path;
        return real(is_hidden ? "/hidden" : path, flags);
    }"#;

fn sandbox() -> Sandbox {
    require("cc");
    let sandbox = Sandbox::with("prog.tiny", "print ( 6 * 7 ) ;");
    if sandbox.tinyc("--version --verbose").succeeds().contains("linked in") {
        skip("this tinyc has LLVM linked in");
    }
    sandbox
}

/// The library that `tinyc` uses when it is left alone.
fn usual_llvm(sandbox: &Sandbox) -> PathBuf {
    let version = sandbox.tinyc("--version --verbose").succeeds();
    version.split_once(", from ").expect("an LLVM is named").1.trim_end().into()
}

fn shared_library(sandbox: &Sandbox, name: &str, source: &str) -> Invocation {
    // The compiler does not make the folders that lead to its output.
    sandbox.write(name, "");
    sandbox.command("cc", "-shared -fPIC -x c - -x none -o").arg(name).stdin(source)
}

/// Makes a library that claims to be of version `major`, and leaves all else to the real LLVM.
fn pretend_llvm(sandbox: &Sandbox, name: &str, major: u32) -> PathBuf {
    let real = usual_llvm(sandbox);
    let search_path = format!("-Wl,--no-as-needed,-rpath,{}", real.parent().unwrap().display());
    shared_library(sandbox, name, &version_function(major)).arg(search_path).arg(real).succeeds();
    sandbox.path(name)
}

fn version_function(major: u32) -> String {
    format!("void LLVMGetVersion(int *a, int *b, int *c) {{ *a = {major}; *b = *c = 7; }}")
}

/// A `tinyc` that can load no library from outside the sandbox.
fn secluded(sandbox: &Sandbox, arguments: &str) -> Invocation {
    shared_library(sandbox, "blinkers.so", BLINKERS).arg("-ldl").succeeds();
    let tinyc = sandbox.tinyc(arguments).env("TINYC_LLVM", "");
    tinyc.env("LD_PRELOAD", sandbox.path("blinkers.so")).env("VISIBLE", sandbox.path(""))
}

fn the_long_version_names_the_host_and_the_llvm() {
    let sandbox = sandbox();
    let version = sandbox.tinyc("--version --verbose").succeeds();
    assert!(version.contains("\nhost: x86_64-") && version.contains("\nLLVM: 2"), "{version}");
    assert!(usual_llvm(&sandbox).is_file());
    assert_eq!(sandbox.tinyc("--version").succeeds().lines().count(), 1);
}

fn what_needs_no_llvm_loads_none() {
    let sandbox = sandbox();
    sandbox.write("loop.tiny", "program p: output 1 end p.");
    let with_bad_llvm = |arguments| sandbox.tinyc(arguments).env("TINYC_LLVM", "/absent/llvm.so");
    for arguments in [
        "--help",
        "--version",
        "targets",
        "explain E0108",
        "check prog.tiny",
        "-O2 --emit=tokens,parse-tree,ast,attributes,cfg,core,stack loop.tiny",
    ] {
        with_bad_llvm(arguments).succeeds();
    }
    for arguments in ["prog.tiny", "-S prog.tiny", "run prog.tiny", "explore prog.tiny"] {
        with_bad_llvm(arguments).exits(1, &["/absent/llvm.so", "TINYC_LLVM"]);
    }
}

fn a_chosen_library_that_will_not_do_is_an_error() {
    let sandbox = sandbox();
    pretend_llvm(&sandbox, "old.so", 21);
    shared_library(&sandbox, "partial.so", &version_function(22)).succeeds();
    shared_library(&sandbox, "other.so", "int other;").succeeds();
    for (name, reason) in [
        ("old.so", "LLVM 21 is too old"),
        ("partial.so", "it lacks the function `LLVM"),
        ("other.so", "it lacks the function `LLVMGetVersion`"),
        ("prog.tiny", "cannot use"),
    ] {
        let build = sandbox.tinyc("prog.tiny").env("TINYC_LLVM", sandbox.path(name));
        build.exits(1, &[reason, "set TINYC_LLVM"]);
    }
}

fn a_newer_llvm_is_used_with_caution() {
    let sandbox = sandbox();
    let run =
        sandbox.tinyc("run -O2 prog.tiny").env("TINYC_LLVM", pretend_llvm(&sandbox, "new.so", 99));
    assert_eq!(run.exits(0, &["warning", "this is newer", "99.7.7"]).stdout, "42\n");

    // The passes with known faults are left out, even from a loop that they would get right.
    let sum = "program p: var a : array [0..99] of integer; i, sum : integer;
               begin read(a[read]); for i := 0 to 99 do sum := sum + a[i]; output(sum) end p.";
    let ir = || sandbox.tinyc("-w -O2 --emit=llvm-ir -o - -").stdin(sum);
    assert!(ir().succeeds().contains(" x i64> "));
    assert!(!ir().env("TINYC_LLVM", sandbox.path("new.so")).succeeds().contains(" x i64> "));
}

fn another_llvm_is_found_when_the_usual_one_is_gone() {
    let sandbox = sandbox();
    // The first in the alphabet is too old, and the second is newer than those that are tested.
    for (toolchain, major) in [("a", 21), ("b", 99), ("c", 23)] {
        let name = format!("rustup/toolchains/{toolchain}/lib/libLLVM.so.{major}.1-rust-stable");
        pretend_llvm(&sandbox, &name, major);
    }
    let tinyc = |words| secluded(&sandbox, words).env("RUSTUP_HOME", sandbox.path("rustup"));
    assert!(tinyc("--version --verbose").succeeds().contains("LLVM: 23.7.7"));
    assert_eq!(tinyc("run -O2 prog.tiny").succeeds(), "42\n");
}

fn with_no_llvm_the_error_says_what_to_install() {
    let sandbox = sandbox();
    let advice = ["LLVM 22 or 23", "`tiny FILE`", "rustup toolchain install"];
    secluded(&sandbox, "prog.tiny").exits(1, &advice);
    let version = secluded(&sandbox, "--version --verbose").exits(0, &advice);
    assert!(version.stdout.contains("LLVM: none"), "{version}");
}

fn with_no_llvm_the_explorer_still_shows_the_front_end() {
    let sandbox = sandbox();
    secluded(&sandbox, "explore prog.tiny").exits(0, &["warning", "no IR or assembly"]);
    let page = sandbox.read("prog.html");
    assert!(page.contains("Parse tree") && page.contains("This needs LLVM"));
}

fn no_llvm_is_taken_from_the_current_folder() {
    let sandbox = sandbox();
    for folder in [".", "lib", "toolchains/a/lib"] {
        pretend_llvm(&sandbox, &format!("{folder}/libLLVM.so.22.1"), 22);
    }
    let lured = secluded(&sandbox, "prog.tiny").env("LD_LIBRARY_PATH", ".:lib:");
    lured.env("RUSTUP_HOME", ".").exits(1, &["none was found"]);
    let by_name = sandbox.tinyc("prog.tiny").env("TINYC_LLVM", "libLLVM.so.22.1");
    by_name.exits(1, &["only a name"]);
}
