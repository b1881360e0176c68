//! The runtime's objects, as the build script made them.

use object::write::{self, StandardSection, SymbolSection};
use object::{
    Architecture, BinaryFormat, Endianness, Object, ObjectSymbol, SectionKind, SymbolFlags,
    SymbolKind, SymbolScope,
};

use super::LinkError;
use crate::back::target::{Platform, Runtime};
use crate::base::failure::Failure;
use crate::base::os;

/// A platform's object, and why it could not be built (empty if it was).
macro_rules! built {
    ($name:literal) => {
        (
            include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".o")),
            include_str!(concat!(env!("OUT_DIR"), "/", $name, ".why")),
        )
    };
}

/// The runtime for the platform's executables. The error says what can be made instead.
pub fn runtime_for(platform: Platform) -> Result<Runtime, Failure> {
    if !os::IS_X86_LINUX {
        let host = os::HOST;
        let message = format!("executables are made and run only on x86-64 Linux, not on {host}");
        return Err(Failure::usage(message).help(
            "`tiny FILE` runs a program here, with the same result. `tinyc check` and the views \
             work too, and with an LLVM so do `-S`, `-c` and `--emit=llvm-ir`",
        ));
    }
    let runtime = platform.runtime().ok_or_else(|| {
        Failure::usage(format!("cannot make an executable for `{platform}`: it has no runtime"))
            .help(
                "it can have an object (`-c`), assembly (`-S`) or LLVM IR (`--emit=llvm-ir`); \
             `tinyc targets` lists the targets with executables",
            )
    })?;
    runtime_object(runtime)?;
    Ok(runtime)
}

pub fn runtime_object_for(platform: Platform) -> Result<Vec<u8>, Failure> {
    Ok(runtime_object(runtime_for(platform)?)?.to_vec())
}

/// The global symbols that a runtime defines or needs.
pub struct RuntimeSymbols {
    pub runtime: Runtime,
    /// A program may use these.
    pub defined: Vec<&'static str>,
    /// A program may not define these.
    pub reserved: Vec<&'static str>,
}

pub fn runtime_symbols(platform: Platform) -> Result<RuntimeSymbols, Failure> {
    let runtime = runtime_for(platform)?;
    let defined = names(runtime, |symbol| symbol.is_weak() || !symbol.is_undefined())?;
    // What is weak on Linux can be replaced on Windows too.
    let weak = names(Runtime::Linux64, |symbol| symbol.is_weak())?;
    let mut reserved = names(runtime, |symbol| !symbol.is_weak())?;
    reserved.retain(|name| *name != "main" && !weak.contains(name));
    Ok(RuntimeSymbols { runtime, defined, reserved })
}

fn names(
    runtime: Runtime,
    keep: fn(&object::Symbol) -> bool,
) -> Result<Vec<&'static str>, LinkError> {
    let object = object::File::parse(runtime_object(runtime)?)?;
    let symbols = object.symbols().filter(|symbol| symbol.is_global() && keep(symbol));
    Ok(symbols.map(|symbol| symbol.name()).collect::<Result<_, _>>()?)
}

pub fn runtime_object(runtime: Runtime) -> Result<&'static [u8], LinkError> {
    let (object, why_not): (&[u8], _) = match runtime {
        Runtime::Linux64 => built!("linux64"),
        Runtime::Linux32 => built!("linux32"),
        Runtime::Windows => built!("windows"),
    };
    if why_not.is_empty() { Ok(object) } else { Err(LinkError::RuntimeNotBuilt(runtime, why_not)) }
}

/// An object that marks a program as the user's own IR, whose recursion nothing limits.
///
/// A program in one of the languages counts its calls, so a full stack means that memory was short.
/// IR needs another message, so this object sets the runtime's `tiny_unchecked`.
pub fn unchecked_mark(runtime: Runtime) -> Vec<u8> {
    let (format, architecture) = match runtime {
        Runtime::Linux64 => (BinaryFormat::Elf, Architecture::X86_64),
        Runtime::Linux32 => (BinaryFormat::Elf, Architecture::I386),
        Runtime::Windows => (BinaryFormat::Coff, Architecture::X86_64),
    };
    let mut object = write::Object::new(format, architecture, Endianness::Little);
    let section = object.section_id(StandardSection::ReadOnlyData);
    let value = object.append_section_data(section, &[1], 1);
    object.add_symbol(write::Symbol {
        name: "tiny_unchecked".into(),
        value,
        size: 1,
        kind: SymbolKind::Data,
        scope: SymbolScope::Dynamic,
        weak: false,
        section: SymbolSection::Section(section),
        flags: SymbolFlags::None,
    });
    if format == BinaryFormat::Elf {
        // Without this section, the stack would be executable.
        object.add_section(Vec::new(), ".note.GNU-stack".into(), SectionKind::Other);
    }
    object.write().expect("the object is well formed")
}
