//! Calls that do not match the function that they name. LLVM's verifier allows them, but what they
//! do is undefined, and they are a common slip of a student's back end.

use inkwell::module::Module;
use inkwell::values::{AsValueRef, FunctionValue};
use llvm_sys::core::LLVMGetCalledValue;
use serde::{Deserialize, Serialize};

use super::adapt::definitions;
use super::outline;
use crate::back::llvm::ir::{self, Value};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::SourceFile;

const MAX_WARNINGS: usize = 20;

#[derive(Serialize, Deserialize)]
pub struct BadCall {
    message: String,
    line: Option<usize>,
}

pub fn mismatched(module: &Module, text: &str) -> Vec<BadCall> {
    let items = outline::items(text);
    let mut found = Vec::new();
    for function in definitions(module) {
        let blocks = function.get_basic_block_iter();
        let instructions = Vec::from_iter(blocks.flat_map(ir::instructions));
        for (index, &instruction) in instructions.iter().enumerate() {
            let Some(message) = mismatch(instruction) else { continue };
            let item = items.get(&*function.get_name().to_string_lossy());
            let line = item.map(|item| item.line_of(index, instructions.len()));
            found.push(BadCall { message, line });
        }
    }
    found.truncate(MAX_WARNINGS);
    found
}

fn mismatch(instruction: Value) -> Option<String> {
    let call = instruction.as_call()?;
    // SAFETY: this is a call, and `new` gives `None` unless what it calls is a function.
    let callee = unsafe { FunctionValue::new(LLVMGetCalledValue(call.as_value_ref())) }?;
    let called = call.get_called_fn_type();
    let name = quote(&callee.get_name().to_string_lossy());
    if called != callee.get_type() {
        let [own, used] =
            [callee.get_type(), called].map(|it| quote(&it.print_to_string().to_string_lossy()));
        return Some(format!("{name} has the type {own}, but is called as {used}"));
    }
    (call.get_call_convention() != callee.get_call_conventions())
        .then(|| format!("{name} is called with another calling convention than it has"))
}

impl BadCall {
    pub fn warning(self, file: &SourceFile) -> Diagnostic {
        Diagnostic::warning(self.message)
            .at(self.line.and_then(|line| file.trimmed_line(line)))
            .note("what such a call does is undefined")
    }
}
