//! The runtime's objects, as the build script made them.

use object::{Object, ObjectSymbol};

use super::LinkError;
use crate::back::target::{Platform, Runtime};
use crate::base::failure::Failure;
use crate::base::os;

/// A platform's object, and the reason why there is none, if there is none.
macro_rules! built {
    ($name:literal) => {
        (
            include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".o")),
            include_str!(concat!(env!("OUT_DIR"), "/", $name, ".why")),
        )
    };
}

/// Gives the runtime that the platform's executables are linked with, or says what can be made in
/// place of an executable.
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

/// The global names that a runtime has a part in.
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
