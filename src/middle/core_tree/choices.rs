//! This module defines how a switch chooses among its arms.

use super::code::Code;
use super::tree::{NodeId, Op};
use super::variable::{Bounds, Type};
use crate::base::source::Span;

/// The ranges do not overlap. A value that lies in none of them goes to the last arm.
#[derive(Clone, Debug)]
pub struct Choices {
    pub ty: Type,
    pub ranges: Vec<Choice>,
}

#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub values: Bounds,
    /// Arms count from 0.
    pub arm: usize,
}

impl Code {
    /// Makes a switch that runs the arm whose number `selector` gives.
    pub fn numbered_switch(&mut self, selector: Op, arms: &[NodeId], span: Span) -> Op {
        let ranges = (0..arms.len()).map(|arm| Choice { values: [arm as i64; 2], arm }).collect();
        let operands = [&[self.node(selector, span)], arms].concat();
        Op::Switch(Choices { ty: Type::Integer, ranges }.into(), operands.into())
    }

    /// Lists for each of a switch's arms the values that lead to it, such as `1` and `'a'..'z'`.
    pub fn arm_labels(&self, choices: &Choices, arms: usize) -> Vec<Vec<String>> {
        let mut labels = vec![Vec::new(); arms];
        for &Choice { values, arm } in &choices.ranges {
            let [low, high] = values.map(|value| self.literal(value, choices.ty));
            labels[arm].push(if low == high { low } else { format!("{low}..{high}") });
        }
        labels
    }

    fn literal(&self, value: i64, ty: Type) -> String {
        match ty {
            Type::Integer => value.to_string(),
            Type::Boolean => (value != 0).to_string(),
            Type::Character => format!("{:?}", char::from(value as u8)),
            Type::Enumeration(id) => self.enumerations[id].values[value as usize].clone(),
        }
    }
}
