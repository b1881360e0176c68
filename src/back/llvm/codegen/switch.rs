//! A choice among many arms becomes one `switch`. That instruction lists single values, so a wide
//! range is tested afterwards, on the way to the last arm.

use inkwell::basic_block::BasicBlock;
use inkwell::values::IntValue;

use super::function::{FunctionBuilder, Result, Usage};
use crate::base::source::Span;
use crate::middle::analysis::cost::MAX_LISTED_VALUES;
use crate::middle::core_tree::{Choice, Choices, NodeId};

impl<'ctx> FunctionBuilder<'_, '_, 'ctx> {
    pub fn switch(
        &mut self,
        choices: &Choices,
        operands: &[NodeId],
        span: Span,
        usage: Usage,
    ) -> Result<IntValue<'ctx>> {
        let (&selector, arms) = operands.split_first().expect("a switch has a selector");
        let selector = self.evaluate(selector)?;
        self.locate(span);
        let mut blocks: Vec<_> = arms[1..].iter().map(|_| self.block("case.arm")).collect();
        blocks.push(self.block("case.otherwise"));
        self.choose(selector, choices, &blocks)?;
        self.arms(&blocks, arms, self.block("case.end"), span, usage)
    }

    /// Jumps to the block of the arm that `selector` chooses.
    fn choose(
        &mut self,
        selector: IntValue<'ctx>,
        choices: &Choices,
        arms: &[BasicBlock<'ctx>],
    ) -> Result<()> {
        let default = arms[arms.len() - 1];
        let mut listed = Vec::new();
        let mut wide = Vec::new();
        for &Choice { values: [low, high], arm } in &choices.ranges {
            if arms[arm] == default {
                continue;
            }
            if high.abs_diff(low) < MAX_LISTED_VALUES {
                listed.extend((low..=high).map(|value| (self.constant(value), arms[arm])));
            } else {
                wide.push((self.block("case.range"), [low, high], arms[arm]));
            }
        }
        let test_or_default = |index: usize| wide.get(index).map_or(default, |&(test, ..)| test);
        self.builder.build_switch(selector, test_or_default(0), &listed)?;
        for (index, &(test, bounds, arm)) in wide.iter().enumerate() {
            self.enter(test)?;
            let is_outside = self.is_outside(selector, bounds)?;
            self.builder.build_conditional_branch(is_outside, test_or_default(index + 1), arm)?;
        }
        Ok(())
    }
}
