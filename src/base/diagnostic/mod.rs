//! Errors and warnings as data, and the ways of showing them.

mod code;
mod collector;
mod excerpt;
mod json;
mod message;
mod render;
mod suggest;
mod text;

pub use code::{Code, Severity};
pub use collector::{Diagnostics, MAX_ERRORS};
pub use message::{Diagnostic, Repair};
pub use render::{Color, Format, Renderer};
pub use suggest::closest;
pub use text::{clip, counted, printable, quote};
