//! This module defines variables and their types.
//!
//! Operations know only integers. A type says how much room a value takes in memory, and how it is
//! shown to a reader. Whoever stores or passes a value must keep it within its type.

use la_arena::Idx;

use crate::base::source::Span;

/// These are the least and the greatest value of a range.
pub type Bounds = [i64; 2];

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    /// This is where the program introduces the variable. It is `None` if the compiler made the
    /// variable up, and then debuggers leave it out.
    pub span: Option<Span>,
    /// For an array, this is the type of its elements.
    pub ty: Type,
    /// An array has bounds for each of its indices. Only a global can be an array.
    pub dimensions: Vec<Bounds>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer,
    /// The value is 0 or 1, and takes a byte.
    Boolean,
    /// The value lies between 0 and 255, and takes a byte.
    Character,
    Enumeration(Idx<Enumeration>),
}

pub struct Enumeration {
    pub name: String,
    pub span: Span,
    /// These are the names of the values, from 0 upwards.
    pub values: Vec<String>,
}

impl Variable {
    pub fn named(name: &str, span: Span) -> Variable {
        Variable { span: Some(span), ..Variable::hidden(name) }
    }

    pub fn hidden(name: &str) -> Variable {
        Variable { name: name.to_owned(), span: None, ty: Type::Integer, dimensions: Vec::new() }
    }

    /// Gives the number of elements along each dimension.
    pub fn lengths(&self) -> impl DoubleEndedIterator<Item = u64> {
        self.dimensions.iter().map(|&[low, high]| high.abs_diff(low) + 1)
    }
}

impl Type {
    pub fn is_byte(self) -> bool {
        matches!(self, Type::Boolean | Type::Character)
    }
}
