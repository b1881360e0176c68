//! Finding and loading LLVM, the first time that it is needed.

mod error;

use std::ffi::c_void;
use std::fmt;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicPtr, Ordering};

pub use error::LoadError;
use error::Refusal;

use super::global_state;
use crate::base::diagnostic::Diagnostic;
use crate::base::os::llvm_search::{self, VARIABLE};

/// Each function of LLVM that tinyc calls, with the place for its address. The `tinyc` binary
/// defines this table, in `src/bin/tinyc/llvm_jumps.rs`.
pub type JumpTable = &'static [(&'static str, &'static AtomicPtr<c_void>)];

/// What a command supplies so that LLVM can be loaded.
#[derive(Clone, Copy)]
pub struct Loader {
    pub jumps: JumpTable,
    /// LLVM calls this where it would otherwise abort.
    pub on_fatal_error: fn(&str) -> !,
}

/// An LLVM that is ready to be called. Each way into the back end takes one of these, so the
/// type checker proves that LLVM is loaded before it is called.
#[derive(Debug)]
pub struct Library {
    version: Version,
    /// `None` if LLVM is linked into the executable.
    path: Option<PathBuf>,
}

impl Loader {
    pub fn load(self) -> Result<Library, LoadError> {
        let Loader { jumps, on_fatal_error } = self;
        let chosen = std::env::var_os(VARIABLE).filter(|path| !path.is_empty());
        let library = match chosen.map(PathBuf::from) {
            Some(path) => open_chosen(&path, jumps).map_err(|why| LoadError::Chosen(path, why))?,
            None => find(jumps)?,
        };
        global_state::initialize(on_fatal_error);
        if !library.version.is_tested() {
            // Nobody knows what this LLVM has made of the passes with known faults.
            global_state::set_options(&[c"-opt-disable=indvars,loop-vectorize"]);
        }
        Ok(library)
    }
}

impl Library {
    /// A warning if this LLVM is newer than those that tinyc is tested with.
    pub fn warning(&self) -> Option<Diagnostic> {
        (!self.version.is_tested()).then(|| error::untested(self))
    }
}

/// The version of the LLVM in use, which must have been loaded.
pub(super) fn loaded_version() -> Version {
    Version::read(llvm_sys::core::LLVMGetVersion)
}

#[cfg(static_llvm)]
fn find(_: JumpTable) -> Result<Library, LoadError> {
    Ok(Library { version: loaded_version(), path: None })
}

/// Tries the library that tinyc was built with, and then every other that is installed.
#[cfg(not(static_llvm))]
fn find(jumps: JumpTable) -> Result<Library, LoadError> {
    if !crate::base::os::CAN_LOAD_LLVM {
        return Err(LoadError::UnsupportedProcessor);
    }
    if let Some(Ok(library)) = option_env!("TINYC_BUILT_WITH").map(|it| open(it.as_ref(), jumps)) {
        return Ok(library);
    }
    let mut candidates = llvm_search::installed();
    // The sort is stable, so this only moves untested versions to the end.
    candidates.sort_by_key(|path| llvm_search::major_in_name(path) > Some(*TESTED.end()));
    let mut refused: Vec<(PathBuf, Refusal)> = Vec::new();
    for path in candidates {
        // Several names often lead to one library.
        if refused.iter().all(|(tried, _)| *tried != path) {
            match open(&path, jumps) {
                Ok(library) => return Ok(library),
                Err(why) => refused.push((path, why)),
            }
        }
    }
    Err(LoadError::NotFound(refused))
}

fn open_chosen(path: &Path, jumps: JumpTable) -> Result<Library, Refusal> {
    if cfg!(static_llvm) {
        return Err(Refusal::LinkedIn);
    }
    // A bare name would mean a file in the current folder, whichever that happens to be.
    if path.parent() == Some("".as_ref()) {
        return Err(Refusal::BareName);
    }
    open(&path.canonicalize().map_err(|error| Refusal::Unloadable(error.to_string()))?, jumps)
}

/// Loads a library and, if it has all that tinyc needs, points the jumps at its functions.
fn open(path: &Path, jumps: JumpTable) -> Result<Library, Refusal> {
    let refuse_if_old = |major| match major {
        Some(major) if major < *TESTED.start() => Err(Refusal::TooOld(major)),
        _ => Ok(()),
    };
    refuse_if_old(llvm_search::major_in_name(path))?;
    let library = llvm_search::open(path).map_err(Refusal::Unloadable)?;
    // SAFETY: this is the function's signature in every LLVM that has it.
    let get_version = unsafe { library.get::<GetVersion>("LLVMGetVersion") };
    let version = Version::read(*get_version.map_err(|_| Refusal::Lacks("LLVMGetVersion"))?);
    refuse_if_old(Some(version.major()))?;
    for &(name, address) in jumps {
        // SAFETY: the symbol is taken only as an address.
        let function = unsafe { library.get::<*mut c_void>(name) };
        address.store(*function.map_err(|_| Refusal::Lacks(name))?, Ordering::Relaxed);
    }
    // The library must stay loaded for as long as the jumps lead into it.
    std::mem::forget(library);
    Ok(Library { version, path: Some(path.to_owned()) })
}

impl fmt::Display for Library {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let version = self.version;
        match &self.path {
            Some(path) => write!(f, "{version}, from {}", path.display()),
            None => write!(f, "{version}, linked in"),
        }
    }
}

/// tinyc is tested with these major versions.
const TESTED: RangeInclusive<u32> = 22..=23;

#[derive(Clone, Copy, Debug)]
pub struct Version([u32; 3]);

type GetVersion = unsafe extern "C" fn(*mut u32, *mut u32, *mut u32);

impl Version {
    pub fn major(self) -> u32 {
        self.0[0]
    }

    pub fn is_tested(self) -> bool {
        TESTED.contains(&self.major())
    }

    fn read(get_version: GetVersion) -> Version {
        let [mut major, mut minor, mut patch] = [0; 3];
        // SAFETY: the function only stores a number through each pointer.
        unsafe { get_version(&mut major, &mut minor, &mut patch) };
        Version([major, minor, patch])
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Version([major, minor, patch]) = self;
        write!(f, "{major}.{minor}.{patch}")
    }
}
