//! The core tree: the IR that every language is lowered to, and all that the back end sees.
//!
//! Names are resolved, every value is an integer of the program's [`Width`], operands are
//! evaluated left to right, and every operation has a defined result or a defined error.

mod builder;
mod function;
mod op;
mod print;
mod program;
pub mod s_expression;
mod script;
mod verify;
mod walk;

pub use builder::Builder;
pub use function::{
    Enumeration, Frame, Function, FunctionId, GlobalId, Role, Slot, Type, Variable,
};
pub use op::{
    Arithmetic, Bounds, Choice, Choices, Comparison, Direction, Division, Failure, Format, LabelId,
    Logic, Node, NodeId, OnOverflow, Op, Reading, Site, SiteId, TextId,
};
pub use print::Printer;
pub use program::{Code, Entry, Program, Provenance, Width};
pub use script::{Script, ScriptBuilder, ScriptStep};
