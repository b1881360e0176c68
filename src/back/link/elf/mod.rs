//! A static linker for Linux. It is small because it knows no libraries and no threads.
//!
//! Like every linker, it takes four steps: it lays out the sections, resolves the symbols,
//! relocates the addresses, and writes the file.

mod formula;
mod layout;
mod relocate;
mod sections;
mod symbols;
mod unwind;
mod write;

use super::{Input, LinkError};
use layout::Layout;
use symbols::Symbols;

pub fn link(inputs: &[Input]) -> Result<Vec<u8>, LinkError> {
    let mut layout = Layout::new(inputs)?;
    let symbols = Symbols::resolve(inputs, &layout)?;
    relocate::relocate(inputs, &symbols, &mut layout)?;
    unwind::write_index(&mut layout);
    write::executable(&layout, &symbols, super::needs_executable_stack(inputs))
}
