//! This folder has what it takes to run a program without LLVM. Each language's interpreter is in
//! its own folder.

pub mod derivation;
pub mod host;
pub mod options;
pub mod stack_code;
pub mod stack_machine;
