//! Switch lowering by binary search.
//!
//! LLVM's time grows with the square of a switch's width, and outlining cannot cut through a
//! switch. It can cut through a tree of tests whose leaves are narrow switches:
//!
//! ```text
//! (switch x 1000 arms)    becomes    (if (< x 500) (switch x 500 arms) (switch x 500 arms))
//! ```
//!
//! An arm may have many ranges, but can stand in only one leaf. So a first tree finds the number of
//! the arm, and a second runs it.

use crate::middle::analysis::cost::{self, Cost};
use crate::middle::core_tree::{
    Builder, Choice, Choices, Code, Comparison, NodeId, Op, Slot, Type,
};

/// Narrows each switch whose choices cost more than `limit`.
pub fn narrow(code: &mut Code, limit: Cost) {
    let is_wide = |op: &Op| matches!(op, Op::Switch(it, _) if is_too_wide(&it.ranges, limit));
    for (function, switch) in code.find_all(is_wide) {
        let Op::Switch(choices, operands) = code.op(switch).clone() else { continue };
        let (selector, arms) = (operands[0], &operands[1..]);
        let key = code.temporary(function, "selector");
        let mut search = Search { b: code.at_node(switch), key, limit };

        let mut steps = vec![search.b.store(key, selector)];
        let numbers = Choices::numbered(0, arms.len()).ranges;
        // A script's selector is the number already.
        if choices.ranges != numbers {
            let number = search
                .tree(&choices.ranges, &|b, ranges| find_number(b, key, ranges, arms.len() - 1));
            steps.push(search.b.store(key, number));
        }
        steps.push(search.tree(&numbers, &|b, numbers| {
            let (first, count) = (numbers[0].arm, numbers.len());
            b.switch(Choices::numbered(first, count), key, &arms[first..][..count])
        }));
        code.replace_by_steps(switch, steps);
    }
}

fn is_too_wide(ranges: &[Choice], limit: Cost) -> bool {
    ranges.len() > 2 && cost::of_choices(ranges) > limit
}

struct Search<'a> {
    b: Builder<'a>,
    key: Slot,
    limit: Cost,
}

impl Search<'_> {
    fn tree(
        &mut self,
        ranges: &[Choice],
        leaf: &dyn Fn(&mut Builder, &[Choice]) -> NodeId,
    ) -> NodeId {
        if !is_too_wide(ranges, self.limit) {
            return leaf(&mut self.b, ranges);
        }
        let (lower, upper) = ranges.split_at(ranges.len() / 2);
        let is_lower = self.b.compare(Comparison::Less, self.key, upper[0].values[0]);
        let (lower, upper) = (self.tree(lower, leaf), self.tree(upper, leaf));
        self.b.if_else(is_lower, lower, upper)
    }
}

/// A switch whose value is the number of the arm for `key`, or else `otherwise`.
fn find_number(b: &mut Builder, key: Slot, ranges: &[Choice], otherwise: usize) -> NodeId {
    let numbers = ranges.iter().map(|choice| choice.arm).chain([otherwise]);
    let arms = Vec::from_iter(numbers.map(|number| b.node(number as i64)));
    let ranges = ranges.iter().enumerate().map(|(arm, &choice)| Choice { arm, ..choice });
    b.switch(Choices { ty: Type::Integer, ranges: ranges.collect() }, key, &arms)
}
