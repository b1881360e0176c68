//! The stack machine's instruction set and its listings. Structured Tiny is translated to this
//! code, and `stack_machine` runs it.

use std::fmt;

use crate::base::source::Span;

/// A program for the stack machine. It displays as the text of a `.stack` file.
pub struct Listing {
    pub lines: Vec<Line>,
}

#[derive(Clone, Copy)]
pub struct Line {
    pub instruction: Instruction,
    /// The text that the instruction was read or translated from.
    pub span: Span,
}

/// Slots and instructions both count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Save(u32),
    Load(u32),
    Negate,
    Not,
    Add,
    Subtract,
    Equal,
    Read,
    Print,
    Lit(i64),
    Goto(u32),
    IfFalse(u32),
    IfTrue(u32),
    Stop,
}

/// What follows an opcode, and how to make the instruction from it.
#[derive(Clone, Copy)]
pub enum Form {
    Bare(Instruction),
    Number,
    Slot(fn(u32) -> Instruction),
    Jump(fn(u32) -> Instruction),
}

impl Form {
    pub const ALL: [Form; 14] = {
        use {Form::*, Instruction::*};
        [
            Slot(Save),
            Slot(Load),
            Bare(Negate),
            Bare(Not),
            Bare(Add),
            Bare(Subtract),
            Bare(Equal),
            Bare(Read),
            Bare(Print),
            Number,
            Jump(Goto),
            Jump(IfFalse),
            Jump(IfTrue),
            Bare(Stop),
        ]
    };

    pub fn opcode(self) -> &'static str {
        match self {
            Form::Bare(instruction) => instruction.opcode(),
            Form::Number => Instruction::Lit(0).opcode(),
            Form::Slot(build) | Form::Jump(build) => build(1).opcode(),
        }
    }
}

impl Instruction {
    pub fn opcode(self) -> &'static str {
        match self {
            Instruction::Save(_) => "save",
            Instruction::Load(_) => "load",
            Instruction::Negate => "negate",
            Instruction::Not => "not",
            Instruction::Add => "add",
            Instruction::Subtract => "subtract",
            Instruction::Equal => "equal",
            Instruction::Read => "read",
            Instruction::Print => "print",
            Instruction::Lit(_) => "lit",
            Instruction::Goto(_) => "goto",
            Instruction::IfFalse(_) => "iffalse",
            Instruction::IfTrue(_) => "iftrue",
            Instruction::Stop => "stop",
        }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        use Instruction::*;
        f.write_str(self.opcode())?;
        match self {
            Lit(number) => write!(f, " {number}"),
            Save(n) | Load(n) | Goto(n) | IfFalse(n) | IfTrue(n) => write!(f, " {n}"),
            Negate | Not | Add | Subtract | Equal | Read | Print | Stop => Ok(()),
        }
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut lines = (1..).zip(&self.lines);
        lines.try_for_each(|(label, line)| writeln!(f, "{label}: {}", line.instruction))
    }
}
