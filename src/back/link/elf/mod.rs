//! A static linker for Linux. It is small because it need only link what LLVM makes for tinyc.
//!
//! Like every linker, it takes four steps: it lays out the sections, resolves the symbols, relocates
//! the addresses, and writes the file.

mod input;
mod layout;
mod relocate;
mod symbols;
mod write;

use super::LinkError;
use input::Input;
use layout::Layout;
use symbols::Symbols;

pub fn link(objects: &[&[u8]]) -> Result<Vec<u8>, LinkError> {
    let inputs = objects.iter().map(|&bytes| Input::parse(bytes)).collect::<Result<Vec<_>, _>>()?;
    let mut layout = Layout::new(&inputs)?;
    let symbols = Symbols::resolve(&inputs, &layout)?;
    relocate::relocate(&inputs, &symbols, &mut layout)?;
    write::executable(&layout, &symbols)
}
