//! The guard in front of LLVM's loop vectorizer, which gets two kinds of loop wrong:
//!
//! - `if f[i] then d[3 mod n] := a[i]`: a division under a condition is done for one lane only.
//! - `if f[i] then t := i * j`, in LLVM 23: the least `t` is taken for the last.
//!
//! Earlier passes turn many other spellings into these, so the guard looks at the very IR that the
//! vectorizer is about to get. It lists what is allowed, and marks every other loop to stay scalar.

use bstr::ByteSlice;
use inkwell::module::Module;
use llvm_sys::LLVMOpcode::{self, *};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::back::llvm::ir::{self, LoopHints, Value};

type Loop<'ctx> = crate::base::loops::Loop<inkwell::basic_block::BasicBlock<'ctx>>;

/// A loop that was kept from the vectorizer.
#[derive(Serialize, Deserialize)]
pub struct ScalarLoop {
    /// The symbol of the function that holds it.
    pub function: String,
    /// Its line and column, or zeros without debug information.
    pub place: (u32, u32),
    pub reason: Reason,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Reason {
    Division,
    OverflowCheck,
    CarriedValue,
}

const DIVISIONS: &[LLVMOpcode] = &[LLVMSDiv, LLVMSRem, LLVMUDiv, LLVMURem];

/// The steps of a counter, a sum, a product or a bitwise total, and changes of width.
const ACCUMULATIONS: &[LLVMOpcode] = &[
    LLVMAdd,
    LLVMSub,
    LLVMMul,
    LLVMAnd,
    LLVMOr,
    LLVMXor,
    LLVMFAdd,
    LLVMFSub,
    LLVMFMul,
    LLVMGetElementPtr,
    LLVMZExt,
    LLVMSExt,
    LLVMTrunc,
];
const MINIMA_AND_MAXIMA: [&str; 4] = ["llvm.smin.", "llvm.smax.", "llvm.umin.", "llvm.umax."];

pub fn mark_the_rest_scalar(module: &Module) -> Vec<ScalarLoop> {
    let mut marked = Vec::new();
    for function in module.get_functions() {
        for found in ir::innermost_loops(function) {
            if let Some(reason) = Body::of(&found).reason_to_stay_scalar() {
                let function = function.get_name().to_string_lossy().into_owned();
                marked.push(ScalarLoop { function, place: mark_scalar(&found), reason });
            }
        }
    }
    marked
}

impl Reason {
    pub fn remark(self) -> &'static str {
        match self {
            Reason::Division => "loop not vectorized: it divides by a variable",
            Reason::OverflowCheck => "loop not vectorized: it checks for overflow",
            Reason::CarriedValue => {
                "loop not vectorized: it carries a value that is no counter, sum, product, \
                 minimum or maximum"
            }
        }
    }
}

fn mark_scalar(found: &Loop) -> (u32, u32) {
    let context = found.latch.get_context();
    let name = context.metadata_string("llvm.loop.vectorize.enable");
    let off = context.metadata_node(&[name.into(), context.bool_type().const_zero().into()]);
    // The user's own IR may have hints that ask for vectors.
    let is_about_vectors = |hint: &Value| {
        let name = hint.operands().first().and_then(|name| name.as_metadata_text());
        name.is_some_and(|name| name.starts_with(b"llvm.loop.vectorize."))
    };
    let hints = LoopHints::of(found.latch);
    hints.set(hints.get().into_iter().filter(|it| !is_about_vectors(it)).chain([Value::of(off)]));
    hints.place()
}

/// The data flow within one loop.
struct Body<'ctx> {
    /// Each instruction of the loop, with those of the loop that use it.
    users: FxHashMap<Value<'ctx>, Vec<Value<'ctx>>>,
    /// The header's phis: the values that one iteration carries to the next.
    carried: FxHashSet<Value<'ctx>>,
}

impl<'ctx> Body<'ctx> {
    fn of(found: &Loop<'ctx>) -> Self {
        let instructions = || found.blocks.iter().flat_map(|&block| ir::instructions(block));
        let mut users = FxHashMap::from_iter(instructions().map(|it| (it, Vec::new())));
        for user in instructions() {
            for operand in user.operands() {
                users.entry(operand).and_modify(|users| users.push(user));
            }
        }
        let carried = ir::instructions(found.header).take_while(|it| it.is(&[LLVMPHI])).collect();
        Body { users, carried }
    }

    fn reason_to_stay_scalar(&self) -> Option<Reason> {
        let has = |test: fn(Value) -> bool| self.users.keys().copied().any(test);
        if has(calls_the_runtime) {
            // LLVM refuses such a loop itself, so the IR needs no mark.
            None
        } else if has(is_division_that_may_trap) {
            Some(Reason::Division)
        } else if has(checks_for_overflow) {
            Some(Reason::OverflowCheck)
        } else if !self.carried.iter().all(|&phi| self.is_plainly_carried(phi)) {
            Some(Reason::CarriedValue)
        } else {
            None
        }
    }

    /// Whether the next value of `phi` ignores the present one, or comes from it by allowed steps.
    fn is_plainly_carried(&self, phi: Value<'ctx>) -> bool {
        let mut unvisited = self.dependents(phi);
        let dependents = unvisited.clone();
        let sources = |value: Value<'ctx>| {
            Vec::from_iter(value.operands().into_iter().filter(|it| dependents.contains(it)))
        };
        let may_choose = |arm: &Value| dependents.contains(arm) || !self.users.contains_key(arm);

        // Walk back from the next value to `phi`.
        let mut pending = sources(phi);
        while let Some(step) = pending.pop() {
            if step == phi || !unvisited.remove(&step) {
                continue;
            }
            let operands = step.operands();
            // A choice may skip a step, as in `if c then sum := sum + x`, or set an invariant, as
            // in `if c then found := true`. It may not bring in any other value of the loop.
            let is_allowed = if step.is(&[LLVMSelect]) {
                !dependents.contains(&operands[0]) && operands[1..].iter().all(may_choose)
            } else if step.is(&[LLVMPHI]) {
                !self.carried.contains(&step) && operands.iter().all(may_choose)
            } else {
                is_accumulation(step) && sources(step).len() == 1
            };
            if !is_allowed {
                return false;
            }
            pending.extend(sources(step));
        }
        true
    }

    /// `value`, and all that the loop computes from it in any number of iterations.
    fn dependents(&self, value: Value<'ctx>) -> FxHashSet<Value<'ctx>> {
        let (mut found, mut pending) = (FxHashSet::default(), vec![value]);
        while let Some(value) = pending.pop() {
            if found.insert(value) {
                pending.extend(&self.users[&value]);
            }
        }
        found
    }
}

fn calls_the_runtime(instruction: Value) -> bool {
    instruction.callee_name().is_some_and(|name| name.starts_with(b"tiny_"))
}

fn checks_for_overflow(instruction: Value) -> bool {
    instruction.callee_name().is_some_and(|name| name.contains_str(".with.overflow."))
}

/// A division that cannot trap is simply done in every lane, whatever conditions it stands under.
fn is_division_that_may_trap(instruction: Value) -> bool {
    instruction.is(DIVISIONS)
        && matches!(instruction.operands()[1].as_constant(), None | Some(0 | -1))
}

fn is_accumulation(instruction: Value) -> bool {
    let is_extreme =
        |name: &[u8]| MINIMA_AND_MAXIMA.iter().any(|it| name.starts_with(it.as_bytes()));
    instruction.is(ACCUMULATIONS) || instruction.callee_name().is_some_and(is_extreme)
}
