//! Branches and loops.

use inkwell::basic_block::BasicBlock;
use inkwell::values::IntValue;

use super::function::{FunctionBuilder, Result, Stop, reached};
use crate::base::source::Span;
use crate::middle::core_tree::{Comparison, LabelId, Node, NodeId, Op};

/// Where branches meet, and the value that each of them brings.
pub struct Join<'ctx> {
    pub block: BasicBlock<'ctx>,
    pub arrivals: Vec<(IntValue<'ctx>, BasicBlock<'ctx>)>,
}

impl<'ctx> FunctionBuilder<'_, '_, 'ctx> {
    pub fn conditional(
        &mut self,
        [condition, then, otherwise]: [NodeId; 3],
        span: Span,
        generate: impl Fn(&mut Self, NodeId) -> Result<IntValue<'ctx>>,
    ) -> Result<IntValue<'ctx>> {
        let blocks = [self.block("if.then"), self.block("if.else")];
        let mut join = Join { block: self.block("if.end"), arrivals: Vec::new() };
        reached(self.branch(condition, blocks))?;
        for (block, branch) in blocks.into_iter().zip([then, otherwise]) {
            // Without this, the jump that ends an empty branch would get the other branch's line.
            self.locate(span);
            let value = self.enter(block).and_then(|()| generate(self, branch));
            self.arrive(&mut join, value)?;
        }
        self.locate(span);
        self.meet(join)
    }

    pub fn while_loop(&mut self, id: NodeId, [condition, body]: [NodeId; 2]) -> Result<()> {
        let span = self.node(id).span;
        let [test, turn, end] =
            ["while.test", "while.body", "while.end"].map(|name| self.block(name));
        self.locate(span);
        self.builder.build_unconditional_branch(test)?;
        self.enter(test)?;
        self.loops += 1;
        reached(self.branch(condition, [turn, end]))?;
        if reached(self.enter(turn).and_then(|()| self.effect(body)))?.is_some() {
            self.locate(span);
            self.builder.build_unconditional_branch(test)?;
        }
        self.loops -= 1;
        self.enter(end)
    }

    pub fn repeat_loop(&mut self, id: NodeId, [body, condition]: [NodeId; 2]) -> Result<()> {
        let [turn, end] = ["repeat.body", "repeat.end"].map(|name| self.block(name));
        self.locate(self.node(id).span);
        self.builder.build_unconditional_branch(turn)?;
        self.enter(turn)?;
        self.loops += 1;
        reached(self.effect(body).and_then(|()| self.branch(condition, [end, turn])))?;
        self.loops -= 1;
        self.enter(end)
    }

    pub fn labelled(&mut self, label: LabelId, body: NodeId) -> Result<()> {
        let end = self.block(&format!("{}.end", self.module.code.labels[label]));
        self.block_ends.insert(label, end);
        if reached(self.effect(body))?.is_some() {
            self.builder.build_unconditional_branch(end)?;
        }
        self.enter(end)
    }

    /// Jumps to `yes` or `no`. An `if` within a condition becomes more jumps, and needs no value.
    fn branch(&mut self, condition: NodeId, [yes, no]: [BasicBlock<'ctx>; 2]) -> Result<()> {
        let &Node { ref op, span } = self.node(condition);
        match *op {
            Op::Constant(number) => {
                self.locate(span);
                self.builder.build_unconditional_branch(if number != 0 { yes } else { no })?;
            }
            Op::Compare(Comparison::Equal, [negated, zero])
                if matches!(self.node(zero).op, Op::Constant(0))
                    && matches!(self.node(negated).op, Op::Compare(..) | Op::If(_)) =>
            {
                self.branch(negated, [no, yes])?;
            }
            Op::If([first, then, otherwise]) => {
                let blocks = [self.block("test.then"), self.block("test.else")];
                reached(self.branch(first, blocks))?;
                for (block, second) in blocks.into_iter().zip([then, otherwise]) {
                    reached(self.enter(block).and_then(|()| self.branch(second, [yes, no])))?;
                }
            }
            _ => {
                let truth = self.truth(condition)?;
                self.builder.build_conditional_branch(truth, yes, no)?;
            }
        }
        Ok(())
    }

    /// Ends a branch with a jump to `join`, unless the branch never gets to its end.
    pub fn arrive(&mut self, join: &mut Join<'ctx>, value: Result<IntValue<'ctx>>) -> Result<()> {
        if let Some(value) = reached(value)? {
            join.arrivals.push((value, self.current_block()));
            self.builder.build_unconditional_branch(join.block)?;
        }
        Ok(())
    }

    /// Goes on where the branches meet. If they bring different values, a `phi` chooses among them.
    pub fn meet(&mut self, Join { block, arrivals }: Join<'ctx>) -> Result<IntValue<'ctx>> {
        self.enter(block)?;
        if arrivals.iter().all(|&(value, _)| value == arrivals[0].0) {
            return Ok(arrivals[0].0);
        }
        let phi = self.builder.build_phi(self.module.integer, "")?;
        arrivals.iter().for_each(|(value, from)| phi.add_incoming(&[(value, *from)]));
        Ok(phi.as_basic_value().into_int_value())
    }

    /// Goes on in `block`, or removes it if nothing jumps there.
    pub fn enter(&mut self, block: BasicBlock<'ctx>) -> Result<()> {
        if block.get_first_use().is_none() {
            // SAFETY: nothing refers to the block, and the caller is done with it.
            unsafe { block.delete() }.expect("it is in the function");
            return Err(Stop::Unreachable);
        }
        // This keeps the blocks in the order of the source, and leaves those of errors at the end.
        block.move_after(self.current_block()).expect("both are in the function");
        self.builder.position_at_end(block);
        Ok(())
    }

    pub fn block(&self, name: &str) -> BasicBlock<'ctx> {
        self.module.context.append_basic_block(self.value, name)
    }

    pub fn current_block(&self) -> BasicBlock<'ctx> {
        self.builder.get_insert_block().expect("the builder is always within a block")
    }
}
