//! The runtime's objects, as the build script made them.

use object::{BinaryFormat, Object, ObjectSymbol};

use super::LinkError;
use crate::back::target::{Platform, Runtime, Target};
use crate::base::failure::Failure;

/// A platform's object, and why it could not be built (empty if it was).
macro_rules! built {
    ($name:literal) => {
        (
            include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".o")),
            include_str!(concat!(env!("OUT_DIR"), "/", $name, ".why")),
        )
    };
}

/// The runtime that an executable for `target` gets.
pub fn runtime_object_for(target: &Target) -> Result<&'static [u8], Failure> {
    Ok(runtime_object(target.for_executable().runtime()?)?)
}

/// The runtimes that this host should have and lacks, each with the reason.
pub fn missing_runtimes() -> impl Iterator<Item = (Runtime, &'static str)> {
    let is_expected =
        |runtime: &Runtime| Platform::ALL.iter().any(|it| it.runtime() == Some(*runtime));
    Runtime::ALL.into_iter().filter(is_expected).filter_map(|runtime| {
        match runtime_object(runtime) {
            Err(LinkError::RuntimeNotBuilt(_, reason)) => Some((runtime, reason)),
            _ => None,
        }
    })
}

/// The global symbols that a runtime defines or needs.
pub struct RuntimeSymbols {
    pub runtime: Runtime,
    /// A program may use these.
    pub defined: Vec<&'static str>,
    /// A program may not define these.
    pub reserved: Vec<&'static str>,
}

pub fn runtime_symbols(target: &Target) -> Result<RuntimeSymbols, Failure> {
    let runtime = target.runtime()?;
    let defined = names(runtime, |symbol| symbol.is_weak() || !symbol.is_undefined())?;
    // What is weak on Linux can be replaced on Windows too.
    let model = if runtime == Runtime::Windows { Runtime::Linux64 } else { runtime };
    let weak = names(model, |symbol| symbol.is_weak())?;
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
    Ok(symbols.filter_map(|symbol| plain_name(&object, &symbol)).collect())
}

/// A symbol's name without the `_` that Mach-O puts before it.
pub fn plain_name<'a>(object: &object::File, symbol: &object::Symbol<'a, '_>) -> Option<&'a str> {
    let name = symbol.name().ok()?;
    Some(name.strip_prefix('_').filter(|_| object.format() == BinaryFormat::MachO).unwrap_or(name))
}

pub fn runtime_object(runtime: Runtime) -> Result<&'static [u8], LinkError> {
    let (object, why_not): (&[u8], _) = match runtime {
        Runtime::Linux64 => built!("linux64"),
        Runtime::Linux32 => built!("linux32"),
        Runtime::Windows => built!("windows"),
        Runtime::Hosted => built!("hosted"),
    };
    if why_not.is_empty() { Ok(object) } else { Err(LinkError::RuntimeNotBuilt(runtime, why_not)) }
}
