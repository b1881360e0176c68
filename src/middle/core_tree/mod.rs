//! Every language is lowered to the core tree, which is all that the back end knows of a program.
//!
//! Names are resolved, every value is an integer of the program's [`Width`], operands are
//! evaluated left to right, and every operation has a defined result or a defined error.

mod code;
mod failure;
mod operator;
mod program;
mod script;
mod tree;
mod walk;

pub use code::{Code, Provenance, Width};
pub use failure::{Failure, Site, SiteId, TextId};
pub use operator::{Arithmetic, Comparison, Division, Format, Logic};
pub use program::{Entry, Program};
pub use script::{Script, ScriptBuilder, ScriptStep};
pub use tree::{
    Frame, Function, FunctionId, GlobalId, Node, NodeId, OnOverflow, Op, Role, Slot, Variable,
};
