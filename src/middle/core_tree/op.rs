//! The nodes of the core tree.

use la_arena::Idx;

use super::function::{FunctionId, GlobalId, Slot, Storage, Type};
use super::program::Width;
use crate::base::source::Span;

pub type NodeId = Idx<Node>;
pub type LabelId = Idx<&'static str>;
pub type TextId = Idx<Box<str>>;
pub type SiteId = Idx<Site>;

/// The least and the greatest value of a range.
pub type Bounds = [i64; 2];

pub struct Node {
    pub op: Op,
    pub span: Span,
}

/// Every operation has an integer value; that of a loop or a block is 0. As a condition, 0 is false
/// and all else is true.
#[derive(Clone, Debug)]
pub enum Op {
    Constant(i64),
    Load(Slot),
    /// The stored value is also the result.
    Store(Slot, NodeId),
    /// The operands are the indices. They must be in bounds: an [`Op::Within`] checks each, unless
    /// a pass has proved it.
    LoadElement(GlobalId, Box<[NodeId]>),
    /// The indices, then the value, which is also the result.
    StoreElement(GlobalId, Box<[NodeId]>),

    Arithmetic(Arithmetic, OnOverflow, [NodeId; 2]),
    /// Rounds towards zero. The least integer over -1 overflows; if that wraps, the remainder is 0.
    Divide {
        result: Division,
        operands: [NodeId; 2],
        by_zero: Failure,
        overflow: OnOverflow,
    },
    /// An operation on unsigned numbers, to which the operands are cut down. It cannot fail.
    Unsigned(Unsigned, Width, [NodeId; 2]),
    /// 1 if the comparison holds, else 0.
    Compare(Comparison, [NodeId; 2]),
    /// Just its operand, which fits in the storage. Two of these are compared in that many bits.
    Narrowed(Storage, NodeId),
    /// 1 if the operand is 0, else 0.
    Not(NodeId),
    /// Both operands are evaluated.
    Logic(Logic, [NodeId; 2]),
    /// 1 if the operand lies in the bounds, as it is likely to, else 0.
    IsWithin(NodeId, Bounds),
    /// `[condition, then, otherwise]`, without a branch: all three are evaluated.
    Select([NodeId; 3]),

    /// The value is that of the last step, or 0 if there is none.
    Sequence(Box<[NodeId]>),
    /// `[condition, then, otherwise]`
    If([NodeId; 3]),
    /// The selector, then at least one arm.
    Switch(Box<Choices>, Box<[NodeId]>),
    /// `[condition, body]`
    While([NodeId; 2]),
    /// `[body, condition]`. The loop ends once the condition holds.
    Repeat([NodeId; 2]),
    /// `[first, last, body]`. Both bounds are evaluated once. The loop keeps a count of its own and
    /// stores it in the variable before each iteration, so it ends whatever the body does.
    For(Slot, Direction, [NodeId; 3]),
    /// Repeats its body until an [`Op::Leave`] or an error ends it.
    Loop(NodeId),
    Block(LabelId, NodeId),
    /// Jumps to the end of an enclosing block. No node between the two may use its value.
    Leave(LabelId),
    Call(FunctionId, Box<[NodeId]>),
    /// Just its operand, which is a copy of a function's body. A debugger shows it as a call.
    Inlined(Inlining, NodeId),

    /// Reads from the input, or fails at the site.
    Input(Reading, Option<SiteId>),
    /// The written value is also the result.
    Output(Format, NodeId),
    Write(TextId),
    /// Hands the value of a script's expression to the runtime. The result is the number of the
    /// expression to run next; after the last, the program ends.
    Deliver(NodeId),

    /// A run-time error. Globals keep what was stored in them.
    Fail(Failure),
    /// The operand, or an error if it is 0.
    Require(NodeId, Failure),
    /// `value`, or an error if it is out of bounds. The value replaces `{}` in the message.
    Within {
        value: NodeId,
        bounds: Bounds,
        failure: Failure,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnOverflow {
    Wrap,
    Fail(Failure),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Division {
    Quotient,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsigned {
    /// The divisor is not 0.
    Divide(Division),
    /// The upper half of the product.
    MultiplyHigh,
    Minimum,
    /// 1 if the first operand is less, as it is likely to be, else 0.
    IsBelow,
}

#[derive(Clone, Copy, Debug)]
pub struct Inlining {
    pub function: FunctionId,
    /// Index into the caller's locals, where the copies of the function's begin.
    pub first_local: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    /// The second operand if the first is true, else the first.
    And,
    /// The first operand if it is true, else the second.
    Or,
    /// Bit by bit. On 0 and 1 these agree with `And` and `Or`, and need no choice.
    BitAnd,
    BitOr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl Direction {
    pub fn step(self) -> i64 {
        if self == Direction::Up { 1 } else { -1 }
    }

    /// How each count compares with the last.
    pub fn up_to(self) -> Comparison {
        match self {
            Direction::Up => Comparison::LessOrEqual,
            Direction::Down => Comparison::GreaterOrEqual,
        }
    }
}

/// How a switch picks its arm. A value in none of the ranges goes to the last arm.
#[derive(Clone, Debug)]
pub struct Choices {
    pub ty: Type,
    /// Sorted, and without overlap.
    pub ranges: Vec<Choice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub values: Bounds,
    /// Index into the arms.
    pub arm: usize,
}

/// Each way of reading skips white space first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// All up to the next white space, which must be an integer.
    Word,
    /// An integer. What follows its digits stays in the input.
    Integer,
    Byte,
    /// 1 at the end of the input, else 0.
    AtEnd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Decimal, with a line end.
    Line,
    /// Decimal, with nothing after it.
    Bare,
    /// A code point from 0 to 0x1FFFFF, in UTF-8.
    Character,
    /// A byte from 0 to 255.
    Byte,
}

/// A run-time error that the program may meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Failure {
    pub message: TextId,
    pub site: Option<SiteId>,
}

/// The source that an error points at. Lowering fixes it, so it survives any move of the code.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub span: Span,
    /// The name of the enclosing function; `None` at the top level.
    pub function: Option<TextId>,
}

/// One match for `operands` and `operands_mut`, so that they cannot disagree.
macro_rules! operands {
    ($op:expr, $single:path, $none:expr) => {
        match $op {
            Op::Constant(_) | Op::Load(_) | Op::Leave(_) => $none,
            Op::Input(..) | Op::Write(_) | Op::Fail(_) => $none,
            Op::Store(_, operand)
            | Op::Not(operand)
            | Op::IsWithin(operand, _)
            | Op::Loop(operand)
            | Op::Block(_, operand)
            | Op::Inlined(_, operand)
            | Op::Narrowed(_, operand)
            | Op::Output(_, operand)
            | Op::Deliver(operand)
            | Op::Require(operand, _)
            | Op::Within { value: operand, .. } => $single(operand),
            Op::Arithmetic(_, _, operands)
            | Op::Divide { operands, .. }
            | Op::Unsigned(_, _, operands)
            | Op::Compare(_, operands)
            | Op::Logic(_, operands)
            | Op::While(operands)
            | Op::Repeat(operands) => operands,
            Op::If(operands) | Op::Select(operands) | Op::For(_, _, operands) => operands,
            Op::LoadElement(_, operands) | Op::StoreElement(_, operands) => operands,
            Op::Switch(_, operands) | Op::Sequence(operands) | Op::Call(_, operands) => operands,
        }
    };
}

impl Op {
    #[inline]
    pub fn operands(&self) -> &[NodeId] {
        operands!(self, std::slice::from_ref, &[])
    }

    pub fn operands_mut(&mut self) -> &mut [NodeId] {
        operands!(self, std::slice::from_mut, &mut [])
    }

    /// The variable or array that the operation reads or writes.
    pub fn slot(&self) -> Option<Slot> {
        match *self {
            Op::Load(slot) | Op::Store(slot, _) | Op::For(slot, ..) => Some(slot),
            Op::LoadElement(array, _) | Op::StoreElement(array, _) => Some(Slot::Global(array)),
            _ => None,
        }
    }

    /// The same, but never an array.
    pub fn slot_mut(&mut self) -> Option<&mut Slot> {
        match self {
            Op::Load(slot) | Op::Store(slot, _) | Op::For(slot, ..) => Some(slot),
            _ => None,
        }
    }

    pub fn is_write(&self) -> bool {
        matches!(self, Op::Store(..) | Op::StoreElement(..) | Op::For(..))
    }

    pub fn is_call(&self) -> bool {
        matches!(self, Op::Call(..))
    }

    pub fn is_loop(&self) -> bool {
        matches!(self, Op::While(_) | Op::Repeat(_) | Op::For(..) | Op::Loop(_))
    }

    /// Whether the operand at this index may run more than once.
    pub fn repeats(&self, operand: usize) -> bool {
        if let Op::For(..) = self { operand == 2 } else { self.is_loop() }
    }

    /// Whether the operation has no use for this operand's value, other than to pass it on.
    pub fn has_statement(&self, operand: usize) -> bool {
        match self {
            Op::Sequence(_) | Op::Loop(_) | Op::Block(..) | Op::Inlined(..) => true,
            Op::If(_) | Op::Switch(..) | Op::While(_) => operand > 0,
            Op::Repeat(_) => operand == 0,
            Op::For(..) => self.repeats(operand),
            _ => false,
        }
    }

    pub fn is_io(&self) -> bool {
        matches!(self, Op::Input(..) | Op::Output(..) | Op::Write(_) | Op::Deliver(_))
    }

    /// Whether the operation has a [`Failure`].
    pub fn can_fail(&self) -> bool {
        matches!(
            self,
            Op::Arithmetic(_, OnOverflow::Fail(_), _)
                | Op::Divide { .. }
                | Op::Fail(_)
                | Op::Require(..)
                | Op::Within { .. }
        )
    }
}

impl Comparison {
    pub fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::NotEqual => left != right,
            Comparison::Less => left < right,
            Comparison::LessOrEqual => left <= right,
            Comparison::Greater => left > right,
            Comparison::GreaterOrEqual => left >= right,
        }
    }

    /// The comparison that says the same with the operands in each other's place.
    pub fn swapped(self) -> Comparison {
        match self {
            Comparison::Equal | Comparison::NotEqual => self,
            Comparison::Less => Comparison::Greater,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::Greater => Comparison::Less,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        }
    }

    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::GreaterOrEqual,
            Comparison::LessOrEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessOrEqual,
            Comparison::GreaterOrEqual => Comparison::Less,
        }
    }
}

impl Choices {
    /// Picks arm 0 for the value `first`, arm 1 for the next value, and so on.
    pub fn numbered(first: usize, arms: usize) -> Choices {
        let choice = |arm| Choice { values: [(first + arm) as i64; 2], arm };
        Choices { ty: Type::Integer, ranges: (0..arms).map(choice).collect() }
    }
}
