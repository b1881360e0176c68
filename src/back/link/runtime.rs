//! The runtime's objects, as `build.rs` made them.

use super::LinkError;
use crate::back::target::Runtime;

macro_rules! built {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
    };
}

pub fn runtime_object(runtime: Runtime) -> Result<&'static [u8], LinkError> {
    let object: &[u8] = match runtime {
        Runtime::Linux64 => built!("linux64.o"),
        Runtime::Linux32 => built!("linux32.o"),
        Runtime::Windows => built!("windows.o"),
    };
    if object.is_empty() { Err(LinkError::RuntimeNotBuilt) } else { Ok(object) }
}
