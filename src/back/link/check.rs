//! Checks for what cannot work with tinyc's runtime under any linker. Some linkers would accept it
//! silently.

use object::{Object, ObjectSection, ObjectSymbol, SectionKind, SymbolFlags, SymbolKind, elf};
use rustc_hash::FxHashSet;

use super::{Input, LinkError, is_linkers_own};
use crate::back::target::Runtime;

pub fn refuse_unsupported(inputs: &[Input], runtime: Runtime) -> Result<(), LinkError> {
    // The C library sees to threads and to indirect functions.
    for input in inputs.iter().filter(|_| runtime != Runtime::Hosted) {
        for symbol in input.symbols().filter(|symbol| symbol.kind() != SymbolKind::Section) {
            let section =
                symbol.section_index().map(|it| input.section_by_index(it)).transpose()?;
            let section = section.map_or(Ok(""), |section| section.name())?;
            if symbol.kind() == SymbolKind::Tls || section.starts_with(".tls$") {
                return Err(LinkError::ThreadLocal(symbol.name()?.into()));
            }
            if let SymbolFlags::Elf { st_info, .. } = symbol.flags()
                && st_info.st_type() == elf::STT_GNU_IFUNC
            {
                return Err(LinkError::IndirectFunction(symbol.name()?.into()));
            }
        }
    }
    check_size(inputs, runtime)
}

fn check_size(inputs: &[Input], runtime: Runtime) -> Result<(), LinkError> {
    /// Half of what an x86-64 process can address.
    const MAX_LARGE_BYTES: u128 = 1 << 46;
    let (mut ordinary, mut large) = (0, 0);
    for input in inputs {
        for section in input.sections().filter(|section| section.kind() != SectionKind::Debug) {
            let total =
                if section.name()?.starts_with(".lbss") { &mut large } else { &mut ordinary };
            *total += u128::from(section.size()) + u128::from(section.align());
        }
        let commons = input.symbols().filter(|symbol| symbol.is_common());
        ordinary += commons.map(|symbol| u128::from(symbol.size())).sum::<u128>();
    }
    if ordinary >= max_gibibytes(runtime) << 30 {
        return Err(LinkError::too_large(runtime));
    }
    if large >= MAX_LARGE_BYTES {
        let gibibytes = MAX_LARGE_BYTES >> 30;
        return Err(LinkError::TooLarge { gibibytes, has_large_model: false });
    }
    Ok(())
}

/// Code reaches its data with signed 32-bit numbers, and a 32-bit kernel keeps the last GiB.
fn max_gibibytes(runtime: Runtime) -> u128 {
    if runtime == Runtime::Linux32 { 3 } else { 2 }
}

impl LinkError {
    pub fn too_large(runtime: Runtime) -> LinkError {
        let has_large_model = runtime == Runtime::Linux64;
        LinkError::TooLarge { gibibytes: max_gibibytes(runtime), has_large_model }
    }
}

/// Finds a name that the program needs and nothing defines. Each linker words that in its own way.
pub fn undefined(inputs: &[Input]) -> Option<LinkError> {
    let symbols = || inputs.iter().flat_map(|input| input.symbols());
    let is_needed = |symbol: &object::Symbol| symbol.is_undefined() && !symbol.is_weak();
    let defined: FxHashSet<_> =
        symbols().filter(|it| !is_needed(it)).filter_map(|it| it.name().ok()).collect();
    let mut needed = symbols().filter(is_needed).filter_map(|symbol| symbol.name().ok());
    let name = needed.find(|name| !defined.contains(name) && !is_linkers_own(name))?;
    Some(LinkError::Undefined(name.into()))
}
