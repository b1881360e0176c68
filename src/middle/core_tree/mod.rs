//! The core tree: what every language is lowered to, and all that the back end knows.
//!
//! Names are resolved, every value is an integer of the program's [`Width`], operands are
//! evaluated left to right, and every operation has a defined result or a defined error.

mod op;
mod script;
mod walk;

use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;

pub use op::{Arithmetic, Comparison, Division, Format, Logic, OnOverflow, Op, Slot};
pub use script::{Script, ScriptBuilder, ScriptStep};

use crate::base::source::Span;

pub type NodeId = Idx<Node>;
pub type FunctionId = Idx<Function>;
pub type GlobalId = Idx<Variable>;
pub type TextId = Idx<Box<str>>;

pub struct Program {
    pub code: Code,
    pub entry: Entry,
}

/// How a program starts.
pub enum Entry {
    /// Runs one function without parameters. A run-time error ends the program.
    Function { main: FunctionId, prompts: bool },
    /// Runs definitions and tests in turn. A run-time error ends only one of them.
    Script(Script),
}

/// The functions of a program and all that they refer to.
pub struct Code {
    pub width: Width,
    pub functions: Arena<Function>,
    /// Each starts at 0.
    pub globals: Arena<Variable>,
    pub nodes: Arena<Node>,
    /// The messages of run-time errors.
    pub texts: Arena<Box<str>>,
    text_ids: FxHashMap<Box<str>, TextId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Bits32,
    Bits64,
}

#[derive(Clone)]
pub struct Function {
    /// Any text. The back end makes a safe, unique symbol of it.
    pub name: String,
    pub span: Span,
    pub role: Role,
    /// How many of the first `locals` are parameters. The others start at 0.
    pub parameters: usize,
    pub locals: Vec<Variable>,
    pub frame: Frame,
    /// The slots of a frame of its own.
    pub shared: Vec<Variable>,
    pub body: NodeId,
}

/// Where a function's [`Slot::Shared`] variables are. Only a function that was split has any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    None,
    /// Each call has a new frame, whose slots start at 0.
    Own,
    /// The function is a part of this larger one, and works in its frame.
    Borrowed(FunctionId),
}

/// What a function is for, which tells the back end where optimizing pays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The program defines it and may call it many times.
    Defined,
    /// The language or the compiler provides it. It has no source, and vanishes into its callers.
    Library,
    /// Top-level code. Outside its loops, each node runs at most once.
    TopLevel,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    /// Where the program introduces it; `None` if the compiler did, so debuggers leave it out.
    pub span: Option<Span>,
}

pub struct Node {
    pub op: Op,
    pub span: Span,
}

impl Code {
    pub fn new(width: Width) -> Code {
        Code {
            width,
            functions: Arena::new(),
            globals: Arena::new(),
            nodes: Arena::new(),
            texts: Arena::new(),
            text_ids: FxHashMap::default(),
        }
    }

    /// Adds a node. Its operands must have no other parent: the core is a tree.
    pub fn node(&mut self, op: Op, span: Span) -> NodeId {
        self.nodes.alloc(Node { op, span })
    }

    pub fn text(&mut self, text: &str) -> TextId {
        if let Some(&known) = self.text_ids.get(text) {
            return known;
        }
        let id = self.texts.alloc(text.into());
        self.text_ids.insert(text.into(), id);
        id
    }

    /// Adds a function that gives 0, so that calls can name it before its body is set.
    pub fn declare(
        &mut self,
        name: &str,
        span: Span,
        role: Role,
        parameters: Vec<Variable>,
    ) -> FunctionId {
        let body = self.node(Op::Constant(0), span);
        let (parameters, locals) = (parameters.len(), parameters);
        self.functions.alloc(Function {
            name: name.to_owned(),
            span,
            role,
            parameters,
            locals,
            frame: Frame::None,
            shared: Vec::new(),
            body,
        })
    }
}

impl Entry {
    /// The function from which all the others are reached.
    pub fn function(&self) -> FunctionId {
        match self {
            Entry::Function { main, .. } => *main,
            Entry::Script(script) => script.evaluator,
        }
    }
}

impl Function {
    /// Whether splitting cut this function out of a larger one.
    pub fn is_part(&self) -> bool {
        matches!(self.frame, Frame::Borrowed(_))
    }

    pub fn add_local(&mut self, variable: Variable) -> Slot {
        self.locals.push(variable);
        Slot::Local(self.locals.len() as u32 - 1)
    }
}

impl Variable {
    pub fn named(name: &str, span: Span) -> Variable {
        Variable { name: name.to_owned(), span: Some(span) }
    }

    pub fn hidden(name: &str) -> Variable {
        Variable { name: name.to_owned(), span: None }
    }
}
