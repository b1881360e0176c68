//! Branches and loops.

use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::values::IntValue;

use super::function::{FunctionBuilder, Result, Stop, Usage, reached};
use crate::base::source::Span;
use crate::middle::core_tree::{Arithmetic, Direction, Interval, LabelId, Node, NodeId, Op, Slot};

impl<'ctx> FunctionBuilder<'_, '_, 'ctx> {
    pub fn conditional(
        &mut self,
        [condition, then, otherwise]: [NodeId; 3],
        span: Span,
        usage: Usage,
    ) -> Result<IntValue<'ctx>> {
        let blocks = [self.block("if.then"), self.block("if.else")];
        let end = self.block("if.end");
        reached(self.branch(condition, blocks))?;
        self.arms(&blocks, &[then, otherwise], end, span, usage)
    }

    pub fn while_loop(&mut self, [condition, body]: [NodeId; 2], span: Span) -> Result<()> {
        // A `for (start; test; step)` is lowered to this loop too.
        let is_for = self.module.input.sources.text(span).starts_with("for");
        let construct = if is_for { "for" } else { "while" };
        let [test, start, end] = ["test", "body", "end"].map(|it| self.block_of(construct, it));
        self.fall_into(test, span)?;
        self.repeated(|this| {
            reached(this.branch(condition, [start, end]))?;
            this.enter(start)?;
            this.effect(body)?;
            this.jump(test, span)
        })?;
        self.enter(end)
    }

    pub fn repeat_loop(&mut self, [body, condition]: [NodeId; 2], span: Span) -> Result<()> {
        let [start, end] = ["body", "end"].map(|it| self.block_of("repeat", it));
        self.fall_into(start, span)?;
        self.repeated(|this| {
            this.effect(body)?;
            this.fall_into(this.block("repeat.until"), this.node(condition).span)?;
            this.branch(condition, [end, start])
        })?;
        self.enter(end)
    }

    /// The test is of the count before it moves on, so the loop ends even at the greatest integer.
    pub fn for_loop(
        &mut self,
        variable: Slot,
        direction: Direction,
        [first, last, body]: [NodeId; 3],
        span: Span,
    ) -> Result<()> {
        let (has_any, has_more) = match direction {
            Direction::Up => (IntPredicate::SLE, IntPredicate::SLT),
            Direction::Down => (IntPredicate::SGE, IntPredicate::SGT),
        };
        let counts = self.range(first).join(self.range(last));
        let [first, last] = self.operands([first, last], span)?;
        let [start, end] = ["body", "end"].map(|it| self.block_of("for", it));
        let [count, next] = ["count", "next"].map(|it| self.name_of(variable, it));
        let has_any = self.builder.build_int_compare(has_any, first, last, "has_any")?;
        self.builder.build_conditional_branch(has_any, start, end)?;
        let before = self.current_block();

        self.enter(start)?;
        let phi = self.builder.build_phi(self.module.integer, &count)?;
        phi.add_incoming(&[(&first, before)]);
        let count = phi.as_basic_value().into_int_value();
        self.assign(variable, count)?;
        self.repeated(|this| {
            this.effect(body)?;
            let step = this.block("for.step");
            this.fall_into(step, span)?;
            let next = this.builder.build_int_add(count, this.constant(direction.step()), &next)?;
            this.mark_no_wrap(next, Arithmetic::Add, [counts, Interval::only(direction.step())]);
            let has_more = this.builder.build_int_compare(has_more, count, last, "has_more")?;
            phi.add_incoming(&[(&next, step)]);
            Ok(this.builder.build_conditional_branch(has_more, start, end).map(drop)?)
        })?;
        self.enter(end)
    }

    pub fn endless_loop(&mut self, body: NodeId, span: Span) -> Result<IntValue<'ctx>> {
        let start = self.block("loop.body");
        self.fall_into(start, span)?;
        self.repeated(|this| this.effect(body).and_then(|()| this.jump(start, span)))?;
        Err(Stop::Unreachable)
    }

    /// Generates the part of a loop that repeats. It need not reach its own end.
    fn repeated(&mut self, generate: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.loops += 1;
        reached(generate(self))?;
        self.loops -= 1;
        Ok(())
    }

    fn jump(&mut self, block: BasicBlock<'ctx>, span: Span) -> Result<()> {
        self.locate(span);
        Ok(self.builder.build_unconditional_branch(block).map(drop)?)
    }

    fn fall_into(&mut self, block: BasicBlock<'ctx>, span: Span) -> Result<()> {
        self.jump(block, span)?;
        self.enter(block)
    }

    pub fn labelled(&mut self, label: LabelId, body: NodeId) -> Result<()> {
        let end = self.block_of(self.module.code.labels[label], "end");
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
            Op::Not(operand) => self.branch(operand, [no, yes])?,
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

    /// Generates each arm in its block, and goes on at the `end`. If the arms bring different
    /// values there, a `phi` chooses among them.
    pub fn arms(
        &mut self,
        blocks: &[BasicBlock<'ctx>],
        arms: &[NodeId],
        end: BasicBlock<'ctx>,
        span: Span,
        usage: Usage,
    ) -> Result<IntValue<'ctx>> {
        let mut arrivals = Vec::new();
        for (&block, &arm) in blocks.iter().zip(arms) {
            // Without this, the jump that ends an empty arm would get the line of the arm before.
            self.locate(span);
            if let Some(value) =
                reached(self.enter(block).and_then(|()| self.generate(arm, usage)))?
            {
                arrivals.push((value, self.current_block()));
                self.builder.build_unconditional_branch(end)?;
            }
        }
        self.locate(span);
        self.enter(end)?;
        if arrivals.iter().all(|&(value, _)| value == arrivals[0].0) {
            return Ok(arrivals[0].0);
        }
        let phi = self.builder.build_phi(self.module.integer, "chosen")?;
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

    /// A block that is named after a construct of the source, such as `for.body`.
    pub fn block_of(&self, construct: &str, role: &str) -> BasicBlock<'ctx> {
        self.block(&self.name(|| format!("{construct}.{role}")))
    }

    pub fn current_block(&self) -> BasicBlock<'ctx> {
        self.builder.get_insert_block().expect("the builder is always within a block")
    }
}
