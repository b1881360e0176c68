//! What the languages share, so that a new one need not write it again.

pub mod decorated;
pub mod errors;
pub mod main_function;
pub mod names;
pub mod scan;
pub mod view;
