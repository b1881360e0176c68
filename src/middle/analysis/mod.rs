//! Analyses. They compute facts about the core tree, and never change it.

pub mod call_graph;
pub mod cost;
pub mod effects;
pub mod frequency;
pub mod inequalities;
pub mod ranges;
pub mod short_loops;
pub mod stack_size;
pub mod values;
