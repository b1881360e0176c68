//! The core tree: the IR that every language is lowered to, and all that the back end sees.
//!
//! Names are resolved, every value is an integer of the program's [`Width`], operands are
//! evaluated left to right, and every operation has a defined result or a defined error.

mod builder;
mod function;
mod interval;
mod op;
mod print;
mod program;
pub mod s_expression;
mod script;
mod verify;
mod walk;

pub use builder::{Builder, Operand};
pub use function::{
    CACHE_LINE_BYTES, Enumeration, Frame, Function, FunctionId, GlobalId, Role, Slot, Storage,
    Type, Variable,
};
pub use interval::Interval;
pub use op::{
    Arithmetic, Bounds, Choice, Choices, Comparison, Direction, Division, Failure, Format,
    Inlining, LabelId, Logic, Node, NodeId, OnOverflow, Op, Reading, Site, SiteId, TextId,
    Unsigned,
};
pub use print::Printer;
pub use program::{Code, Entry, Program, Provenance, Width};
pub use script::{Script, ScriptBuilder, ScriptStep};
