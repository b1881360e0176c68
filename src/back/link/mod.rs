//! Linking: joining a program's objects and the runtime into one executable.

mod check;
mod deferred;
mod elf;
mod error;
mod external;
mod runtime;

use std::path::Path;

use object::{BinaryFormat, Object, ObjectSection, SectionFlags};

pub use error::LinkError;
pub use runtime::{
    RuntimeSymbols, missing_runtimes, plain_name, runtime_object, runtime_object_for,
    runtime_symbols,
};

use crate::back::target::{Relocation, Runtime, Target};
use crate::base::failure::Failure;

/// An object file that is being linked.
type Input<'a> = object::File<'a>;

pub const PAGE_BYTES: u64 = 0x1000;

/// Links the static runtime for Linux by itself, unless the user has chosen a `linker`. `announce`
/// is told of each command that is run.
pub fn link(
    objects: &[Vec<u8>],
    target: &Target,
    linker: Option<&Path>,
    announce: impl Fn(String),
) -> Result<Vec<u8>, Failure> {
    let runtime = target.runtime()?;
    let mut objects: Vec<_> = objects.iter().map(Vec::as_slice).collect();
    objects.push(runtime_object(runtime)?);
    let inputs = objects.iter().map(|&bytes| Input::parse(bytes).map_err(LinkError::from));
    let inputs = inputs.collect::<Result<Vec<_>, _>>()?;
    check::refuse_unsupported(&inputs, runtime)?;
    let job = external::Job {
        objects: &objects,
        runtime,
        has_executable_stack: needs_executable_stack(&inputs),
        has_fixed_addresses: target.relocation() == Relocation::Static
            && target.platform.is_linux(),
        announce: &announce,
    };
    let explain = |error| check::undefined(&inputs).unwrap_or(error);
    let mut executable = match (runtime, linker) {
        (Runtime::Hosted, _) => job.link(linker.unwrap_or("cc".as_ref()))?,
        (_, Some(linker)) => job.link(linker).map_err(explain)?,
        (Runtime::Windows, None) => job.link_for_windows().map_err(explain)?,
        (Runtime::Linux64 | Runtime::Linux32, None) => {
            announce("# tinyc links by itself; `--linker ld` would run a command".into());
            elf::link(&inputs)?
        }
    };
    deferred::defer_large_arrays(&mut executable);
    Ok(executable)
}

/// Whether a name is one that linkers define, at the start or the end of a section.
pub fn is_linkers_own(name: &str) -> bool {
    matches!(name, "_GLOBAL_OFFSET_TABLE_" | "__bss_start" | "_end")
        || matches!(name, "__CTOR_LIST__" | "__DTOR_LIST__")
        || ["__preinit_array_", "__init_array_", "__fini_array_", "__start_", "__stop_"]
            .iter()
            .any(|prefix| name.starts_with(prefix))
}

/// A trampoline is code on the stack. An ELF object that makes none says so with an empty note.
fn needs_executable_stack(inputs: &[Input]) -> bool {
    inputs.iter().filter(|input| input.format() == BinaryFormat::Elf).any(|input| {
        match input.section_by_name(".note.GNU-stack").map(|note| note.flags()) {
            Some(SectionFlags::Elf { sh_flags, .. }) => {
                sh_flags.contains(object::elf::SHF_EXECINSTR)
            }
            _ => true,
        }
    })
}
