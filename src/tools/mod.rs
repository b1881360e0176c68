//! The tools around the compiler. No stage of the pipeline imports them.

#[cfg(any(fuzzing, test))]
pub mod fuzz;
pub mod generate;
pub(crate) mod grade;
pub(crate) mod inspect;
pub(crate) mod lsp;
pub mod reduce;
pub(crate) mod serve;
pub(crate) mod translator;
