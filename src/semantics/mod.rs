//! What it takes to run a program without LLVM. Each language's interpreter is in `front`, beside
//! its parser.

pub mod derivation;
pub mod host;
pub mod options;
pub mod stack_code;
pub mod stack_machine;
pub mod stuck;
