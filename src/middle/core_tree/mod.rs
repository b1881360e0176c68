//! Every language is lowered to the core tree, which is all that the back end knows of a program.
//!
//! Names are resolved, every value is an integer of the program's [`Width`], operands are
//! evaluated left to right, and every operation has a defined result or a defined error.

mod choices;
mod code;
mod failure;
mod operator;
mod program;
mod script;
mod tree;
mod variable;
mod walk;

pub use choices::{Choice, Choices};
pub use code::{Code, Counting, Provenance, Width};
pub use failure::{Failure, Site, SiteId, TextId};
pub use operator::{Arithmetic, Comparison, Division, Format, Logic, Reading};
pub use program::{Entry, Program};
pub use script::{Script, ScriptBuilder, ScriptStep};
pub use tree::{
    Frame, Function, FunctionId, GlobalId, LabelId, Node, NodeId, OnOverflow, Op, Role, Slot,
};
pub use variable::{Bounds, Enumeration, Type, Variable};
