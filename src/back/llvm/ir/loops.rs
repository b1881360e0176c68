//! The loops of a function, with their hints and their places in the source.

use std::marker::PhantomData;
use std::ptr::null_mut;

use inkwell::basic_block::BasicBlock;
use inkwell::context::ContextRef;
use inkwell::values::FunctionValue;
use llvm_sys::debuginfo::LLVMMetadataKind::LLVMDILexicalBlockFileMetadataKind;
use llvm_sys::prelude::LLVMMetadataRef;
use llvm_sys::{core, debuginfo};
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::{Value, successors, terminator};
use crate::base::loops::{self, Loop};

unsafe extern "C" {
    /// Like an opcode, the result may be one that the enum of `llvm_sys` does not list.
    fn LLVMGetMetadataKind(metadata: LLVMMetadataRef) -> u32;
}

/// The jump back to a loop's header carries the loop's hints, in `!llvm.loop` metadata.
pub struct LoopHints<'ctx> {
    jump: Value<'ctx>,
    context: ContextRef<'ctx>,
    kind: u32,
}

impl<'ctx> LoopHints<'ctx> {
    pub fn of(latch: BasicBlock<'ctx>) -> Self {
        let context = latch.get_context();
        LoopHints { jump: terminator(latch), context, kind: context.get_kind_id("llvm.loop") }
    }

    pub fn get(&self) -> Vec<Value<'ctx>> {
        // SAFETY: `jump` is an instruction.
        let node = Value::from_raw(unsafe { core::LLVMGetMetadata(self.jump.0, self.kind) });
        node.into_iter().flat_map(Value::operands).filter(|&hint| Some(hint) != node).collect()
    }

    /// The jump's line and column, or zeros.
    pub fn place(&self) -> (u32, u32) {
        let jump = self.jump.0;
        // SAFETY: `jump` is an instruction.
        unsafe { (core::LLVMGetDebugLocLine(jump), core::LLVMGetDebugLocColumn(jump)) }
    }

    /// The jump's place counts how often unrolling has copied it. So far, that was of outer loops.
    fn forget_copies(&self) {
        let (context, (line, column)) = (self.context.raw(), self.place());
        // SAFETY: `jump` is an instruction. The caller has seen its place, and a place has a scope.
        unsafe {
            let place = debuginfo::LLVMInstructionGetDebugLoc(self.jump.0);
            // The count is in a scope of its own, whose last operand is the true scope.
            let scope = debuginfo::LLVMDILocationGetScope(place);
            let operands = Value(core::LLVMMetadataAsValue(context, scope), PhantomData).operands();
            if LLVMGetMetadataKind(scope) == LLVMDILexicalBlockFileMetadataKind as u32
                && let Some(true_scope) = operands.last()
            {
                let plain = debuginfo::LLVMDIBuilderCreateDebugLocation(
                    context,
                    line,
                    column,
                    core::LLVMValueAsMetadata(true_scope.0),
                    debuginfo::LLVMDILocationGetInlinedAt(place),
                );
                debuginfo::LLVMInstructionSetDebugLoc(self.jump.0, plain);
            }
        }
    }

    /// Replaces the hints. LLVM's remarks on the loop will then have the jump's place.
    pub fn set(&self, hints: impl IntoIterator<Item = Value<'ctx>>) {
        let context = self.context.raw();
        // SAFETY: `jump` is an instruction, a hint is metadata, and the node has a first operand.
        unsafe {
            let place = debuginfo::LLVMInstructionGetDebugLoc(self.jump.0);
            // The first operand is the node itself, which keeps it apart from those of other loops.
            let mut operands = vec![null_mut()];
            operands.extend((!place.is_null()).then_some(place));
            operands.extend(hints.into_iter().map(|hint| core::LLVMValueAsMetadata(hint.0)));
            let node = core::LLVMMDNodeInContext2(context, operands.as_mut_ptr(), operands.len());
            let value = core::LLVMMetadataAsValue(context, node);
            core::LLVMReplaceMDNodeOperandWith(value, 0, node);
            core::LLVMSetMetadata(self.jump.0, self.kind, value);
        }
    }
}

/// Only these loops are vectorized. After the pass `loop-simplify`, each has one back edge.
pub fn innermost_loops(function: FunctionValue) -> Vec<Loop<BasicBlock>> {
    loops::innermost(&control_flow(function))
}

/// Lets the jump that closes each loop stand for it, before loops are vectorized and unrolled.
/// Left to itself, LLVM puts a remark near the loop's start, which may be in a loop within it.
pub fn place_loops(function: FunctionValue) {
    if function.get_subprogram().is_some() {
        let all = loops::latches(&control_flow(function)).into_iter().map(LoopHints::of);
        for hints in all.filter(|it| it.place().0 != 0) {
            hints.forget_copies();
            hints.set(hints.get());
        }
    }
}

fn control_flow(function: FunctionValue) -> DiGraph<BasicBlock, ()> {
    let mut cfg = DiGraph::new();
    let nodes = function.get_basic_block_iter().map(|block| (block, cfg.add_node(block)));
    let nodes = FxHashMap::from_iter(nodes);
    for node in cfg.node_indices() {
        for successor in successors(cfg[node]) {
            cfg.add_edge(node, nodes[&successor], ());
        }
    }
    cfg
}
