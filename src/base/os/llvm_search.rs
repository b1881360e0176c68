//! Where each system keeps LLVM's shared library, and how one is opened.
//!
//! The build script uses this file too, so it imports nothing from the rest of tinyc.

use std::env;
use std::error::Error;
use std::path::{Path, PathBuf};

use libloading::Library;

/// The environment variable by which a user chooses the library.
pub const VARIABLE: &str = "TINYC_LLVM";

/// How to get programs such as `llvm-mca`, which no toolchain of Rust has.
pub const HOW_TO_GET_TOOLS: &str = match cfg!(target_os = "macos") {
    true => "run `brew install llvm`, and add `$(brew --prefix llvm)/bin` to the PATH",
    false => "it is in the package `llvm`: `sudo apt-get install llvm`, or `sudo dnf install llvm`",
};

/// Many distributions have no package of a new enough LLVM, but rustup's toolchain brings one.
pub const INSTALL_ADVICE: &str = if cfg!(target_os = "macos") {
    "get one with `brew install llvm`"
} else if cfg!(windows) {
    "use tinyc under WSL, which `wsl --install` sets up"
} else {
    "get one with `rustup toolchain install 1.95`, which needs no root"
};

/// The libraries of rustup's toolchains, and then the system's.
pub fn installed() -> Vec<PathBuf> {
    let rustup = env::var_os("RUSTUP_HOME").map(PathBuf::from);
    let rustup = rustup.or_else(|| Some(env::home_dir()?.join(".rustup")));
    let toolchains = rustup.map(|home| entries(&home.join("toolchains"))).unwrap_or_default();
    let folders = toolchains.iter().map(|toolchain| toolchain.join("lib")).chain(system_folders());
    folders.flat_map(|folder| libraries_in(&folder)).collect()
}

/// The files in `folder` that are named like LLVM's library.
pub fn libraries_in(folder: &Path) -> Vec<PathBuf> {
    let is_library = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        // Rust's `libLLVM-22-rust-….so` is only a note that sends the linker to the library.
        let is_linker_script = name.contains("-rust-") && name.ends_with(".so");
        matches!(&*name, "libLLVM.dylib" | "LLVM-C.dll")
            || name.starts_with("libLLVM") && name.contains(".so") && !is_linker_script
    };
    let libraries = entries(folder).into_iter().filter(is_library);
    libraries.filter_map(|path| path.canonicalize().ok()).collect()
}

/// The major version in a name such as `libLLVM.so.22.1` or `libLLVM-14.so`.
pub fn major_in_name(path: &Path) -> Option<u32> {
    path.file_name()?.to_str()?.split(['.', '-']).find_map(|part| part.parse().ok())
}

/// Loads the library at an absolute path. An error is in the words of the system's loader.
pub fn open(path: &Path) -> Result<Library, String> {
    // SAFETY: loading a library runs its initializers, and LLVM's only set up its own globals.
    let opened = unsafe { load(path) };
    opened.map_err(|error| error.source().unwrap_or(&error).to_string())
}

#[cfg(not(windows))]
unsafe fn load(path: &Path) -> Result<Library, libloading::Error> {
    // SAFETY: the caller trusts the library.
    unsafe { Library::new(path) }
}

/// By default, Windows would look in the current folder for the libraries that this one needs.
#[cfg(windows)]
unsafe fn load(path: &Path) -> Result<Library, libloading::Error> {
    use libloading::os::windows::{self, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR as BESIDE_IT};
    let flags = BESIDE_IT | windows::LOAD_LIBRARY_SEARCH_SYSTEM32;
    // SAFETY: the caller trusts the library.
    unsafe { windows::Library::load_with_flags(path, flags) }.map(Library::from)
}

fn system_folders() -> Vec<PathBuf> {
    if cfg!(windows) {
        return Vec::from_iter(
            env::var_os("ProgramFiles").map(|it| Path::new(&it).join("LLVM/bin")),
        );
    }
    let chosen = env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
    let mut folders: Vec<_> = env::split_paths(&chosen).collect();
    let debian = format!("/usr/lib/{}-linux-gnu", env::consts::ARCH);
    folders.extend(["/usr/local/lib", &debian, "/usr/lib64", "/usr/lib"].map(PathBuf::from));
    // Homebrew and most distributions give each version a folder, such as `llvm@22` or `llvm22`.
    for parent in ["/opt/homebrew/opt", "/usr/local/opt", "/usr/lib64", "/usr/lib"] {
        let is_llvm = |path: &PathBuf| path.to_string_lossy().contains("/llvm");
        let prefixes = entries(parent.as_ref()).into_iter().filter(is_llvm);
        folders.extend(prefixes.flat_map(|prefix| [prefix.join("lib"), prefix.join("lib64")]));
    }
    folders
}

/// Lists a folder in order. A relative folder counts as empty: it would let whatever lies in
/// the current folder, such as a student's submission, choose the code that tinyc runs.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = folder.is_absolute().then(|| folder.read_dir().ok()).flatten();
    let mut paths: Vec<_> = listing.into_iter().flatten().flatten().map(|it| it.path()).collect();
    paths.sort();
    paths
}
