//! Keeps LLVM away from the loops that it is known to get wrong.
//!
//! Such a loop gets a call that makes no code. A hint on the loop would not do, since LLVM also
//! makes loops of its own, from tail calls.

mod exits;
mod turn;
mod vectorizer;

use super::function::{FunctionBuilder, Result};
use crate::back::llvm::Level;
use crate::base::source::Span;
use crate::middle::core_tree::{NodeId, Slot};
use turn::Turn;

#[derive(Clone, Copy)]
pub enum Repetition {
    Loop,
    Recursion { parameters: usize },
}

impl FunctionBuilder<'_, '_, '_> {
    /// Starts a turn of `repeated`, which is a loop or the body of a function that may recur.
    pub fn begin_turn(&mut self, repeated: NodeId, repetition: Repetition) -> Result<()> {
        if self.module.options.level == Level::O0 {
            return Ok(());
        }
        let turn = Turn::of(self.module.code, repeated);
        if turn.may_be_vectorized_wrongly() {
            self.keep_scalar()?;
        }
        for counter in turn.counters_to_hide(repetition) {
            // A callee whose globals are private to another piece cannot be inlined here.
            if !matches!(counter, Slot::Global(global) if !self.module.sees(global)) {
                self.hide_step(counter, self.node(repeated).span.start_point())?;
            }
        }
        Ok(())
    }

    /// Adds an empty annotation, which the vectorizer cannot widen.
    fn keep_scalar(&self) -> Result<()> {
        let pointer = self.module.pointer;
        let annotation = self.module.intrinsic("llvm.var.annotation", &[pointer.into(); 2]);
        let null = pointer.const_null().into();
        let line = self.module.context.i32_type().const_zero().into();
        self.builder.build_call(annotation, &[null, null, null, line, null], "")?;
        Ok(())
    }

    /// Adds the least size of an unknown object to a counter. That is 0, but LLVM works it out only
    /// after `indvars` has run, so that pass does not know the counter's step.
    fn hide_step(&mut self, counter: Slot, span: Span) -> Result<()> {
        let (integer, pointer) = (self.module.integer, self.module.pointer);
        let size = self.module.intrinsic("llvm.objectsize", &[integer.into(), pointer.into()]);
        let [least, null_is_unknown, at_run_time] =
            [1, 1, 0].map(|bit| self.module.context.bool_type().const_int(bit, false).into());
        let arguments = [pointer.const_null().into(), least, null_is_unknown, at_run_time];
        let value = self.load(counter, span)?;
        let zero = self.builder.build_call(size, &arguments, "zero")?.try_as_basic_value();
        let same = self.builder.build_int_add(value, zero.unwrap_basic().into_int_value(), "")?;
        self.assign(counter, same)
    }
}
