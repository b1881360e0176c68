//! A safe view of instructions, for any IR and any supported LLVM.
//!
//! `inkwell` has such a view too, but it panics on operands that it has no type for, and on the
//! opcodes that LLVM 23 added.

mod loops;

use std::marker::PhantomData;

use inkwell::basic_block::BasicBlock;
use inkwell::values::{AsValueRef, CallSiteValue};
use llvm_sys::prelude::LLVMValueRef;
use llvm_sys::{LLVMOpcode, core};

pub use loops::{LoopHints, innermost_loops, place_loops};

unsafe extern "C" {
    /// `llvm_sys` declares the result as an enum, which must not get a value that it does not list.
    fn LLVMGetInstructionOpcode(value: LLVMValueRef) -> u32;
}

/// An instruction, constant, argument or piece of metadata. It is alive for as long as no pass
/// runs, which is all that the unsafe calls below need beside what their comments say.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value<'ctx>(LLVMValueRef, PhantomData<&'ctx ()>);

pub fn instructions<'ctx>(block: BasicBlock<'ctx>) -> impl Iterator<Item = Value<'ctx>> {
    block.get_instructions().map(Value::of)
}

pub fn terminator(block: BasicBlock) -> Value {
    Value::of(block.get_terminator().expect("the module was verified"))
}

pub fn successors<'ctx>(block: BasicBlock<'ctx>) -> impl Iterator<Item = BasicBlock<'ctx>> {
    let jump = terminator(block).0;
    // SAFETY: `jump` is a terminator.
    let count = unsafe { core::LLVMGetNumSuccessors(jump) };
    // SAFETY: each index is below the count.
    (0..count).filter_map(move |it| unsafe { BasicBlock::new(core::LLVMGetSuccessor(jump, it)) })
}

impl<'ctx> Value<'ctx> {
    pub fn of(value: impl AsValueRef + 'ctx) -> Value<'ctx> {
        Value(value.as_value_ref(), PhantomData)
    }

    fn from_raw(value: LLVMValueRef) -> Option<Value<'ctx>> {
        (!value.is_null()).then_some(Value(value, PhantomData))
    }

    /// Whether this is an instruction with one of these opcodes.
    pub fn is(self, opcodes: &[LLVMOpcode]) -> bool {
        // SAFETY: this takes any value, and returns 0 for one that is no instruction.
        let opcode = unsafe { LLVMGetInstructionOpcode(self.0) };
        opcodes.iter().any(|&it| it as u32 == opcode)
    }

    /// The operands of an instruction or a metadata node. A call's last operand is its callee.
    pub fn operands(self) -> Vec<Value<'ctx>> {
        // SAFETY: these take any value.
        if unsafe { core::LLVMIsAInstruction(self.0).is_null() && !self.is_metadata_node() } {
            return Vec::new();
        }
        // SAFETY: both kinds of value have operands.
        let count = unsafe { core::LLVMGetNumOperands(self.0) } as u32;
        // SAFETY: each index is below the count.
        (0..count)
            .filter_map(|it| Self::from_raw(unsafe { core::LLVMGetOperand(self.0, it) }))
            .collect()
    }

    pub fn as_call(self) -> Option<CallSiteValue<'ctx>> {
        // SAFETY: it is a call.
        self.is(&[LLVMOpcode::LLVMCall]).then(|| unsafe { CallSiteValue::new(self.0) })
    }

    pub fn callee_name(self) -> Option<&'ctx [u8]> {
        let callee = self.is(&[LLVMOpcode::LLVMCall]).then(|| self.operands().pop())??;
        let mut length = 0;
        // SAFETY: any value has a name, and LLVM stores its length.
        let name = unsafe { core::LLVMGetValueName2(callee.0, &mut length) };
        // SAFETY: the name has that length.
        (length > 0).then(|| unsafe { std::slice::from_raw_parts(name.cast(), length) })
    }

    /// The low 64 bits of an integer constant.
    pub fn as_constant(self) -> Option<i64> {
        // SAFETY: this takes any value.
        let constant = Self::from_raw(unsafe { core::LLVMIsAConstantInt(self.0) })?;
        // SAFETY: it is an integer constant.
        Some(unsafe { core::LLVMConstIntGetSExtValue(constant.0) })
    }

    fn is_metadata_node(self) -> bool {
        // SAFETY: these take any value.
        unsafe {
            !core::LLVMIsAMDNode(self.0).is_null() && core::LLVMIsAValueAsMetadata(self.0).is_null()
        }
    }

    pub fn as_metadata_text(self) -> Option<&'ctx [u8]> {
        let mut length = 0;
        // SAFETY: this takes any value, and returns null for one that is no text.
        let text = unsafe { core::LLVMGetMDString(self.0, &mut length) };
        // SAFETY: the text has that length.
        (length > 0).then(|| unsafe { std::slice::from_raw_parts(text.cast(), length as usize) })
    }
}
