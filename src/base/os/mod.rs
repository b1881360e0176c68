//! All that depends on the operating system.

pub mod interrupt;
pub mod native_stack;
