//! Linking: joining a program's objects and the runtime into one static executable.

mod elf;
mod error;
mod external;
mod runtime;
mod unchecked;

use std::path::Path;

pub use error::LinkError;
pub use runtime::{runtime_for, runtime_object, runtime_object_for, runtime_symbols};
pub use unchecked::unchecked_mark;

use crate::back::target::Runtime;

/// Links for Linux by itself, unless the user has chosen a `linker`. `announce` is told of each
/// command that is run.
pub fn link(
    objects: &[Vec<u8>],
    runtime: Runtime,
    linker: Option<&Path>,
    announce: impl Fn(String),
) -> Result<Vec<u8>, LinkError> {
    let mut objects: Vec<_> = objects.iter().map(Vec::as_slice).collect();
    objects.push(runtime_object(runtime)?);
    match (runtime, linker) {
        (_, Some(linker)) => external::link(linker, &objects, runtime, announce),
        (Runtime::Windows, None) => external::link_for_windows(&objects, announce),
        (Runtime::Linux64 | Runtime::Linux32, None) => {
            announce("# tinyc links by itself; `--linker ld` would run a command".into());
            elf::link(&objects)
        }
    }
}
