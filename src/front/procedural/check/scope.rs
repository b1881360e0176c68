//! Scopes say what each name means at the current point of the program.

use la_arena::Idx;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::base::diagnostic::closest;
use crate::base::source::Span;
use crate::front::common::names::{Identifier, Name, Names};
use crate::front::procedural::errors::semantic::{self, Sort};
use crate::front::procedural::habits;
use crate::front::procedural::token::Keyword;
use crate::front::procedural::typed::{Array, Type, Variable};

#[derive(Clone, Copy)]
pub enum Meaning {
    Type(Type),
    Constant(Type, i64),
    Global(Idx<Variable>),
    Local(Idx<Variable>),
    Array(Idx<Array>),
    /// This is a position in the checker's signatures.
    Routine(usize),
}

/// These names are declared around every program.
pub const BUILT_IN: [(&str, Meaning); 5] = [
    ("integer", Meaning::Type(Type::Integer)),
    ("boolean", Meaning::Type(Type::Boolean)),
    ("char", Meaning::Type(Type::Char)),
    ("false", Meaning::Constant(Type::Boolean, 0)),
    ("true", Meaning::Constant(Type::Boolean, 1)),
];

#[derive(Clone, Copy)]
pub struct Declaration {
    /// A declaration with a mistake has no meaning, and so the uses of its name are not checked.
    meaning: Option<Meaning>,
    /// The names around the program have no span.
    span: Option<Span>,
}

pub struct Scopes {
    /// The innermost scope is the last.
    pub open: Vec<FxHashMap<Name, Declaration>>,
    /// These names need not be reported as undeclared, since an error already covers them.
    pub reported: FxHashSet<Name>,
}

impl Scopes {
    /// Opens the scope around the program, and then the program's own.
    pub fn new(names: &mut Names) -> Scopes {
        let around = BUILT_IN.into_iter().map(|(name, meaning)| {
            (names.intern(name), Declaration { meaning: Some(meaning), span: None })
        });
        Scopes { open: vec![around.collect(), Default::default()], reported: Default::default() }
    }

    pub fn find(&self, name: Name) -> Option<Declaration> {
        self.open.iter().rev().find_map(|scope| scope.get(&name).copied())
    }
}

impl Checker<'_> {
    pub(super) fn declare(&mut self, name: Identifier, meaning: Option<Meaning>) {
        let scope = self.scopes.open.last_mut().expect("the program's scope stays open");
        if let Some(first) = scope.get_mut(&name.name) {
            // A later use could mean either declaration.
            first.meaning = None;
            let first = first.span;
            return self.report(|c| semantic::declared_twice(c.text(name.span), name.span, first));
        }
        scope.insert(name.name, Declaration { meaning, span: Some(name.span) });
    }

    pub(super) fn look_up(&mut self, Identifier { name, span }: Identifier) -> Option<Meaning> {
        let declaration = self.scopes.find(name);
        if declaration.is_none() && self.scopes.reported.insert(name) {
            self.report(|c| {
                let text = c.text(span);
                let visible = c.scopes.open.iter().flat_map(|scope| scope.keys());
                let known = visible.map(|&name| &c.names[name]).chain(Keyword::SPELLINGS.to_vec());
                match habits::word(text) {
                    Some(habit) => habit.diagnostic(span),
                    None => semantic::undeclared(text, span, closest(text, known)),
                }
            });
        }
        declaration?.meaning
    }

    /// Reports that a name means something other than what is `wanted`.
    pub(super) fn misused<T>(&mut self, name: Identifier, wanted: Sort) -> Option<T> {
        let declaration = self.scopes.find(name.name)?;
        let found = match declaration.meaning? {
            Meaning::Type(_) => Sort::Type,
            Meaning::Constant(..) => Sort::Constant,
            Meaning::Global(_) | Meaning::Local(_) => Sort::Variable,
            Meaning::Array(_) => Sort::Array,
            Meaning::Routine(id) => self.signatures[id].sort,
        };
        self.fail(|c| {
            semantic::misused(c.text(name.span), name.span, found, wanted, declaration.span)
        })
    }
}
