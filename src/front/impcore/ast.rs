//! Impcore's abstract syntax tree. All files of a run share one [`Syntax`], since they call
//! each other's functions.

use la_arena::{Arena, Idx};
use rustc_hash::FxHashSet;

use crate::base::source::Span;
use crate::front::common::names::{Identifier, Name, Names};

pub type ExprId = Idx<Expr>;
pub type FunctionId = Idx<Function>;

/// Definitions refer to the names, expressions and functions that are stored here.
#[derive(Default)]
pub struct Syntax {
    pub names: Names,
    pub expressions: Arena<Expr>,
    pub functions: Arena<Function>,
    /// Some `val` or `define` introduces each of these names.
    pub defined: FxHashSet<Name>,
}

pub struct Definition {
    pub kind: DefinitionKind,
    pub span: Span,
}

pub enum DefinitionKind {
    /// `(val name value)`
    Val(Identifier, ExprId),
    /// An expression at the top level binds its value to the global `it`.
    Expression(ExprId),
    /// `(define name (formals) body)`
    Define(FunctionId),
    /// The parser leaves `definitions` empty, and the loader fills it from the file.
    Use { file_name: Span, definitions: Vec<Definition> },
    /// A unit test runs at the end of its file.
    Test(Test),
    /// The text has an error, which has been reported.
    Error,
}

#[derive(Clone, Copy)]
pub enum Test {
    Expect { actual: ExprId, expected: ExprId },
    Assert(ExprId),
    Error(ExprId),
}

pub struct Function {
    pub name: Identifier,
    /// The formals come first, then the locals.
    pub variables: Box<[Identifier]>,
    /// This many of `variables` are formals.
    pub arity: usize,
    pub body: ExprId,
    pub author: Author,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    Program,
    /// The function is predefined, so its calls do not count towards the depth limit.
    Basis,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Literal(i32),
    Variable(Variable),
    Set(Variable, ExprId),
    /// The condition comes first, then the two branches. `&&` and `||` are parsed to this too.
    If([ExprId; 3]),
    /// The condition comes first, then the body.
    While([ExprId; 2]),
    Begin(Box<[ExprId]>),
    Apply(Identifier, Box<[ExprId]>),
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Name,
    pub span: Span,
    pub scope: Scope,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The number is an index into the `variables` of the enclosing function.
    Formal(u32),
    Global,
}

impl Definition {
    /// Gives the expressions that are written directly in the definition, in order.
    pub fn expressions(&self, syntax: &Syntax) -> Vec<ExprId> {
        match self.kind {
            DefinitionKind::Val(_, value) | DefinitionKind::Expression(value) => vec![value],
            DefinitionKind::Define(function) => vec![syntax.functions[function].body],
            DefinitionKind::Test(test) => test.expressions(),
            DefinitionKind::Use { .. } | DefinitionKind::Error => Vec::new(),
        }
    }
}

impl Test {
    pub fn expressions(self) -> Vec<ExprId> {
        match self {
            Test::Expect { actual, expected } => vec![actual, expected],
            Test::Assert(tested) | Test::Error(tested) => vec![tested],
        }
    }

    /// Gives the name that the slides give to this kind of node.
    pub fn constructor(self) -> &'static str {
        match self {
            Test::Expect { .. } => "CHECK-EXPECT",
            Test::Assert(_) => "CHECK-ASSERT",
            Test::Error(_) => "CHECK-ERROR",
        }
    }
}

impl ExprKind {
    /// Gives the variable or the function that the expression names, if it names one.
    pub fn name(&self) -> Option<Name> {
        match self {
            ExprKind::Variable(variable) | ExprKind::Set(variable, _) => Some(variable.name),
            ExprKind::Apply(function, _) => Some(function.name),
            _ => None,
        }
    }

    pub fn operands(&self) -> &[ExprId] {
        match self {
            ExprKind::Literal(_) | ExprKind::Variable(_) => &[],
            ExprKind::Set(_, value) => std::slice::from_ref(value),
            ExprKind::If(operands) => operands,
            ExprKind::While(operands) => operands,
            ExprKind::Begin(operands) | ExprKind::Apply(_, operands) => operands,
        }
    }
}
