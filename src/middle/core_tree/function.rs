//! Functions, variables and types.
//!
//! Operations know only integers. A type says how much memory a value takes and how a debugger
//! shows it. Whoever stores or passes a value must keep it within its type.

use la_arena::Idx;

use super::interval::Interval;
use super::op::{Bounds, NodeId};
use crate::base::source::Span;

pub type FunctionId = Idx<Function>;
pub type GlobalId = Idx<Variable>;

pub const CACHE_LINE_BYTES: u64 = 64;

#[derive(Clone)]
pub struct Function {
    /// Any text. The back end makes a safe, unique symbol of it.
    pub name: String,
    pub span: Span,
    pub role: Role,
    /// How many of the `locals` are parameters. They come first; the others start at 0.
    pub parameters: usize,
    /// Without a result, the body's value is dropped and a call's value is 0.
    pub result: Option<Type>,
    /// Whether the last parameter is the one that `call_depth` adds.
    pub takes_depth: bool,
    pub locals: Vec<Variable>,
    pub frame: Frame,
    /// The variables in its own frame.
    pub shared: Vec<Variable>,
    pub body: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The program defines it, and may call it many times.
    Defined,
    /// The language or the compiler provides it. It has no source, and is always inlined.
    Library,
    /// Top-level code. Outside its loops, each node runs at most once.
    TopLevel,
    /// Every call was inlined, so it gets no code. Only its name and its variables are still of use.
    Absorbed,
}

/// Where a function's [`Slot::Shared`] variables are. Only outlining makes any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    None,
    /// Each call has a new frame, whose variables start at 0.
    Own,
    /// The function was outlined from this one, and uses its frame.
    Borrowed(FunctionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    /// Index into `Function::locals`.
    Local(u32),
    Global(GlobalId),
    /// Index into `Function::shared` of the frame's owner.
    Shared(u32),
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    /// Its declaration. The compiler's own variables have none, and debuggers leave them out.
    pub span: Option<Span>,
    /// For an array, the type of the elements.
    pub ty: Type,
    /// The bounds of each index. Only a global can be an array.
    pub dimensions: Vec<Bounds>,
    /// How it is stored, if its values need fewer bits than its type has.
    pub narrowed: Option<Storage>,
    /// The number of unused elements after each row.
    pub padding: u64,
}

/// The form that a value has in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Storage {
    pub bits: u32,
    pub is_signed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer,
    /// 0 or 1, in a byte.
    Boolean,
    /// 0 to 255, in a byte.
    Character,
    Enumeration(Idx<Enumeration>),
}

pub struct Enumeration {
    pub name: String,
    pub span: Span,
    /// The names of the values, from 0 up.
    pub values: Vec<String>,
}

impl Function {
    /// The function that this one was outlined from.
    pub fn owner(&self) -> Option<FunctionId> {
        if let Frame::Borrowed(owner) = self.frame { Some(owner) } else { None }
    }

    pub fn is_outlined(&self) -> bool {
        self.owner().is_some()
    }

    pub fn add_local(&mut self, variable: Variable) -> Slot {
        self.locals.push(variable);
        Slot::Local(self.locals.len() as u32 - 1)
    }
}

impl Slot {
    pub fn global(self) -> Option<GlobalId> {
        if let Slot::Global(id) = self { Some(id) } else { None }
    }
}

impl Variable {
    pub fn named(name: &str, span: Span) -> Variable {
        Variable { span: Some(span), ..Variable::hidden(name) }
    }

    pub fn hidden(name: &str) -> Variable {
        let (name, dimensions) = (name.to_owned(), Vec::new());
        Variable { name, span: None, ty: Type::Integer, dimensions, narrowed: None, padding: 0 }
    }

    pub fn is_array(&self) -> bool {
        !self.dimensions.is_empty()
    }

    /// The number of elements along each dimension.
    pub fn lengths(&self) -> impl DoubleEndedIterator<Item = u64> {
        self.dimensions.iter().map(|&[low, high]| high.abs_diff(low) + 1)
    }

    /// The same, as the array lies in memory.
    pub fn padded_lengths(&self) -> impl DoubleEndedIterator<Item = u64> {
        let mut lengths = Vec::from_iter(self.lengths());
        lengths.last_mut().into_iter().for_each(|row| *row += self.padding);
        lengths.into_iter()
    }
}

impl Storage {
    /// The smallest that holds these values, if 32 bits do.
    pub fn holding(values: Interval) -> Option<Storage> {
        let sizes = [8, 16, 32].into_iter();
        let mut all =
            sizes.flat_map(|bits| [false, true].map(|is_signed| Storage { bits, is_signed }));
        all.find(|storage| values.is_within(storage.values()))
    }

    pub fn values(self) -> Interval {
        if self.is_signed { Interval::signed(self.bits) } else { Interval::unsigned(self.bits) }
    }
}

impl std::fmt::Display for Storage {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}{}", if self.is_signed { 'i' } else { 'u' }, self.bits)
    }
}

impl Type {
    pub fn is_byte(self) -> bool {
        matches!(self, Type::Boolean | Type::Character)
    }
}
