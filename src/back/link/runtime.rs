//! The runtime's objects, as the build script made them.

use super::LinkError;
use crate::back::target::Runtime;

/// A platform's object, and the reason why there is none, if there is none.
macro_rules! built {
    ($name:literal) => {
        (
            include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".o")),
            include_str!(concat!(env!("OUT_DIR"), "/", $name, ".why")),
        )
    };
}

pub fn runtime_object(runtime: Runtime) -> Result<&'static [u8], LinkError> {
    let (object, why_not): (&[u8], _) = match runtime {
        Runtime::Linux64 => built!("linux64"),
        Runtime::Linux32 => built!("linux32"),
        Runtime::Windows => built!("windows"),
    };
    if why_not.is_empty() { Ok(object) } else { Err(LinkError::RuntimeNotBuilt(runtime, why_not)) }
}
