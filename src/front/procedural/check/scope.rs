//! Scopes say what each name means at the current point of the program.

use la_arena::Idx;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::index::About;
use crate::base::diagnostic::closest;
use crate::base::source::Span;
use crate::front::common::index::{Index, Symbol, SymbolId, SymbolKind};
use crate::front::common::names::{Identifier, Name, Names};
use crate::front::common::recovery::explain_word;
use crate::front::procedural::errors::semantic::{self, Sort};
use crate::front::procedural::habits;
use crate::front::procedural::token::{Keyword, Kind};
use crate::front::procedural::typed::{Array, Type, Variable};

#[derive(Clone, Copy)]
pub enum Meaning {
    Type(Type),
    Constant(Type, i64),
    Global(Idx<Variable>),
    Local(Idx<Variable>),
    Array(Idx<Array>),
    /// Index into `Checker::signatures`.
    Routine(usize),
    /// The built-in procedure.
    Write,
}

/// The names that are declared around every program.
const BUILT_IN: [(&str, Meaning); 6] = [
    ("integer", Meaning::Type(Type::Integer)),
    ("boolean", Meaning::Type(Type::Boolean)),
    ("char", Meaning::Type(Type::Char)),
    ("false", Meaning::Constant(Type::Boolean, 0)),
    ("true", Meaning::Constant(Type::Boolean, 1)),
    ("write", Meaning::Write),
];

#[derive(Clone, Copy)]
pub struct Declaration {
    /// A declaration with a mistake has no meaning, and so the uses of its name are not checked.
    pub meaning: Option<Meaning>,
    /// The names around the program have no span.
    span: Option<Span>,
    pub symbol: Option<SymbolId>,
}

pub struct Scopes {
    /// The innermost scope is the last.
    pub open: Vec<FxHashMap<Name, Declaration>>,
    /// Undeclared names that an error already covers.
    pub reported: FxHashSet<Name>,
    /// The text of the latest habit, such as `int(input())`, which needs no second error.
    explained: Option<Span>,
}

impl Scopes {
    /// Opens the scope around the program, and then the program's own.
    pub fn new(names: &mut Names, mut index: Option<&mut Index>) -> Scopes {
        let around = BUILT_IN.into_iter().map(|(name, meaning)| {
            let (kind, description) = match meaning {
                Meaning::Type(_) => (SymbolKind::Type, format!("type {name}")),
                Meaning::Write => (SymbolKind::Function, format!("procedure {name}(item, …)")),
                _ => (SymbolKind::Constant, format!("{name} : boolean")),
            };
            let symbol =
                index.as_mut().map(|it| it.symbols.alloc(Symbol::new(name, kind, description)));
            (names.intern(name), Declaration { meaning: Some(meaning), span: None, symbol })
        });
        let open = vec![around.collect(), Default::default()];
        Scopes { open, reported: Default::default(), explained: None }
    }

    pub fn find(&self, name: Name) -> Option<Declaration> {
        self.open.iter().rev().find_map(|scope| scope.get(&name).copied())
    }
}

impl Checker<'_> {
    pub(super) fn declare(
        &mut self,
        name: Identifier,
        meaning: Option<Meaning>,
        about: About,
    ) -> Option<SymbolId> {
        let innermost = self.scopes.open.len() - 1;
        let first = self.scopes.open[innermost].get(&name.name).copied();
        let symbol = self.add_symbol(name.span, about, first.and_then(|first| first.symbol));
        let declaration = match first {
            _ if name.span.is_empty() => return None,
            Some(first) => {
                self.report(|c| semantic::declared_twice(c.text(name.span), name.span, first.span));
                // A later use could mean either declaration.
                Declaration { meaning: None, ..first }
            }
            None => {
                let meaning = meaning.filter(|_| !self.damage.touches(name.span));
                Declaration { meaning, span: Some(name.span), symbol }
            }
        };
        self.scopes.open[innermost].insert(name.name, declaration);
        symbol
    }

    pub(super) fn look_up(&mut self, name: Identifier) -> Option<Meaning> {
        let Some(declaration) = self.scopes.find(name.name) else {
            self.undeclared(name);
            return None;
        };
        self.mention(name.span, declaration.symbol);
        declaration.meaning
    }

    /// A habit such as `writeln` is reported at each use, and any other name only at the first.
    fn undeclared(&mut self, Identifier { name, span }: Identifier) {
        let text = self.file.slice(span);
        let is_explained = self.scopes.explained.is_some_and(|habit| habit.touches(span.start));
        if is_explained || self.scopes.reported.contains(&name) || self.damage.excuses(text, span) {
            self.scopes.reported.extend((!is_explained).then_some(name));
            return;
        }
        if text.eq_ignore_ascii_case("break") {
            return self.report(|c| semantic::break_statement(span, c.body.breakable));
        }
        let start = self.body.statement_start.unwrap_or(span.start);
        if let Some((diagnostic, habit)) =
            explain_word::<Kind>(habits::WORDS, self.file, start, span)
        {
            self.scopes.explained = Some(habit);
            return self.report(|_| diagnostic);
        }
        self.scopes.reported.insert(name);
        self.report(|c| {
            let visible = c.scopes.open.iter().flat_map(|scope| scope.keys());
            let known = visible.map(|&name| &c.names[name]).chain(Keyword::SPELLINGS.to_vec());
            semantic::undeclared(text, span, closest(text, known))
        });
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
            Meaning::Write => Sort::Procedure,
        };
        self.fail(|c| {
            semantic::misused(c.text(name.span), name.span, found, wanted, declaration.span)
        })
    }
}
