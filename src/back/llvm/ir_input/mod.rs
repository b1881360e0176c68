//! LLVM IR or assembly as the input, in place of a program in one of the languages.
//!
//! The IR is always held as text, so that a message can quote it. Bitcode is printed first. Assembly
//! becomes a module that holds nothing else, and so takes the same way through the back end.

mod adapt;
mod assembler;
mod calls;
mod check;
mod constructors;
mod interface;
mod library;
mod outline;

use std::path::Path;

use inkwell::context::Context;

pub(super) use adapt::load;
pub(super) use assembler::wrap_assembly;
pub(super) use constructors::lay_out_constructors;
pub use outline::first_name;

use super::{Library, Syntax, isolate, machine};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, is_bitcode};
use interface::Interface;

/// A file of IR that has been parsed and verified.
pub struct IrInput {
    pub file: FileId,
    pub interface: Interface,
    pub warnings: Vec<Diagnostic>,
    /// `None` unless the file is assembly.
    pub(super) syntax: Option<Syntax>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IrForm {
    Text,
    Bitcode,
    Assembly,
}

impl IrInput {
    pub fn is_assembly(&self) -> bool {
        self.syntax.is_some()
    }
}

impl IrForm {
    /// Tells from a file's name whether it holds IR.
    pub fn of(path: &Path) -> Option<IrForm> {
        match path.extension()?.to_str()? {
            "ll" => Some(IrForm::Text),
            "bc" => Some(IrForm::Bitcode),
            "s" => Some(IrForm::Assembly),
            _ => None,
        }
    }
}

/// The text of bitcode, or the reason why it cannot be read. Damaged bitcode can crash LLVM.
pub fn bitcode_as_text(bitcode: &[u8], _loaded: &Library) -> Result<Vec<u8>, String> {
    if !is_bitcode(bitcode) {
        return Err("it is not LLVM bitcode".into());
    }
    let finished = isolate::in_copy(|| {
        check::leave_verifying_to_us();
        let context = Context::create();
        let module = machine::parse_module(&context, bitcode);
        module.map(|module| module.print_to_string().to_string_lossy().into_owned())
    });
    let text = finished.map_err(|crash| crash.reason().to_owned()).and_then(|it| it.result);
    text.map(String::into_bytes).map_err(|reason| {
        let reason = reason.rsplit("error: ").next().unwrap_or_default().trim();
        format!("its bitcode is damaged, or from a newer LLVM: {reason}")
    })
}
