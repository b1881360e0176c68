//! The checker resolves names, checks types and builds the typed tree.
//!
//! A method gives `None` for a part that has a mistake, once that has been reported. Whatever
//! depends on such a part is not checked, so each mistake is reported only once.

mod constant;
mod declaration;
mod expression;
mod flow;
mod index;
mod labels;
mod scope;
mod statement;

use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;

use super::ast;
use super::errors::semantic::{self, Sort};
use super::token::{Keyword, Kind};
use super::typed::{Array, Enumeration, Program, Routine, Statement, Type, Variable};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{SourceFile, Span};
use crate::front::common::index::{Index, SymbolId, SymbolKind};
use crate::front::common::names::{Identifier, Name, Names};
use crate::front::common::recovery::{self, Damage};
use index::About;
use scope::{Meaning, Scopes};

/// Parses and checks a file. Returns a program only if it has no error.
pub fn analyze(file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) -> Option<Program> {
    check(file, strict, None, diagnostics).filter(|_| !diagnostics.has_errors())
}

/// Says what each name of a file stands for, whatever errors it has.
pub fn index(file: &SourceFile) -> Index {
    let mut index = Index { keywords: Keyword::SPELLINGS, ..Index::default() };
    check(file, false, Some(&mut index), &mut Diagnostics::default());
    // A name may be looked up twice. The first time is in its own scope.
    index.mentions.sort_by_key(|mention| mention.span);
    index.mentions.dedup_by_key(|mention| mention.span);
    index
}

fn check(
    file: &SourceFile,
    strict: bool,
    mut index: Option<&mut Index>,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let mut names = Names::default();
    let (program, mut damage) = recovery::parse::<Kind>(file, strict, &mut names, diagnostics)?;
    damage.check(diagnostics, |damage, diagnostics| {
        let checker = Checker {
            file,
            strict,
            diagnostics,
            damage,
            scopes: Scopes::new(&mut names, index.as_deref_mut()),
            index,
            names,
            enumerations: Arena::new(),
            globals: Arena::new(),
            arrays: Arena::new(),
            array_bytes: 0,
            signatures: Vec::new(),
            body: Body::default(),
        };
        checker.program(&program)
    })
}

struct Checker<'a> {
    file: &'a SourceFile,
    strict: bool,
    diagnostics: &'a mut Diagnostics,
    damage: &'a mut Damage,
    /// Only an editor asks for this.
    index: Option<&'a mut Index>,
    names: Names,
    scopes: Scopes,
    enumerations: Arena<Enumeration>,
    globals: Arena<Variable>,
    arrays: Arena<Array>,
    array_bytes: u64,
    signatures: Vec<Signature>,
    body: Body,
}

/// All that a call needs to know of a routine.
#[derive(Clone)]
struct Signature {
    name: Identifier,
    parameters: Vec<(Identifier, Option<Type>)>,
    /// `Function` or `Procedure`.
    sort: Sort,
    result: Option<Type>,
    symbol: Option<SymbolId>,
}

/// Facts about the body that is being checked.
#[derive(Default)]
struct Body {
    /// Index into `signatures`. The main block has none.
    routine: Option<usize>,
    locals: Arena<Variable>,
    result: Option<Idx<Variable>>,
    /// The variables of the counting loops around the current statement.
    counters: FxHashMap<Name, Span>,
    exit: Exit,
    /// How many `return`s have been met so far.
    returns: usize,
    /// The keyword of the innermost loop or `case`, which C's `break` would leave.
    breakable: Option<&'static str>,
    /// Where the current statement starts.
    statement_start: Option<u32>,
}

/// What an `exit` in the current statement would meet first.
#[derive(Clone, Copy, Default)]
enum Exit {
    #[default]
    Nothing,
    Loop {
        is_left: bool,
    },
    For(Span),
}

impl Checker<'_> {
    fn program(mut self, program: &ast::Program) -> Option<Program> {
        let heading = About::Heading(SymbolKind::Program, program.span.to(program.name.span));
        let symbol = self.add_symbol(program.name.span, heading, None);
        self.sections(&program.sections);
        // All the headings come before any body, so that a routine may call a later one.
        program.routines.iter().for_each(|routine| self.heading(routine));
        let routines = program.routines.iter().enumerate();
        let routines: Arena<_> = routines.map(|(id, routine)| self.routine(id, routine)).collect();
        let body = self.block(&program.body, program.name, program.end_name, symbol);
        self.mention_dropped_names(self.file.span());
        if self.diagnostics.has_errors() {
            return None;
        }
        for routine in routines.values().filter(|it| flow::may_lack_result(it, &self.enumerations))
        {
            let name = &self.names[routine.name.name];
            self.diagnostics.warning(|| semantic::no_result(name, routine));
        }
        let Checker { names, enumerations, globals, arrays, .. } = self;
        Some(Program { names, enumerations, globals, arrays, routines, body, span: program.span })
    }

    fn heading(&mut self, routine: &ast::Routine) {
        let mut parameters = Vec::new();
        for group in &routine.parameters {
            let ty = self.named_type(group.ty);
            parameters.extend(group.names.iter().map(|&name| (name, ty)));
        }
        let result = routine.result.and_then(|name| self.named_type(name));
        // After a syntax error in the heading, the calls cannot be checked against it.
        let meaning = Some(Meaning::Routine(self.signatures.len()))
            .filter(|_| !self.damage.touches(routine.heading));
        let about = About::Heading(SymbolKind::Function, routine.heading);
        let symbol = self.declare(routine.name, meaning, about);
        // If the name after `end` differs, the calls may well use that one.
        self.scopes.reported.insert(routine.end_name.name);
        let sort = if routine.result.is_some() { Sort::Function } else { Sort::Procedure };
        self.signatures.push(Signature { name: routine.name, parameters, sort, result, symbol });
    }

    fn routine(&mut self, id: usize, routine: &ast::Routine) -> Routine {
        let Signature { name, parameters, result, symbol, .. } = self.signatures[id].clone();
        self.scopes.open.push(FxHashMap::default());
        self.body.routine = Some(id);
        let written =
            routine.parameters.iter().flat_map(|group| group.names.iter().map(move |_| group));
        for (&(name, ty), group) in parameters.iter().zip(written) {
            let about = About::Written(SymbolKind::Parameter, group.annotation());
            self.declare_variable(name, ty, about);
        }
        self.body.result = result.map(|ty| self.body.locals.alloc(Variable { name, ty }));
        self.sections(&routine.sections);
        let body = self.block(&routine.body, name, routine.end_name, symbol);
        // A routine that is still being typed reaches to the end of the file.
        let is_last = routine.end_name.span.is_empty()
            && self.text(routine.span.end_point().to(self.file.span())).trim_start().is_empty();
        let extent = if is_last { routine.span.to(self.file.span()) } else { routine.span };
        self.mention_dropped_names(extent);
        if let (Some(index), Some(symbol)) = (&mut self.index, symbol) {
            index.symbols[symbol].extent = Some(extent);
        }
        self.scopes.open.pop();
        let Body { locals, result, .. } = std::mem::take(&mut self.body);
        let parameter_count = parameters.len();
        Routine { name, locals, parameter_count, result, body, span: routine.span }
    }

    fn block(
        &mut self,
        block: &ast::Statement,
        name: Identifier,
        end: Identifier,
        symbol: Option<SymbolId>,
    ) -> Statement {
        if name.name == end.name {
            self.mention(end.span, symbol);
        } else if [name, end].iter().all(|it| !it.span.is_empty() && !self.damage.touches(it.span))
        {
            self.report(|c| semantic::names_differ(c.text(name.span), name.span, end.span));
        }
        self.statement(block)
    }

    fn report(&mut self, build: impl FnOnce(&Checker) -> Diagnostic) {
        // The collector is lent out for a moment, so that `build` can look at the checker.
        let mut diagnostics = std::mem::take(self.diagnostics);
        diagnostics.error(|| build(self));
        *self.diagnostics = diagnostics;
    }

    fn fail<T>(&mut self, build: impl FnOnce(&Checker) -> Diagnostic) -> Option<T> {
        self.report(build);
        None
    }

    fn text(&self, span: Span) -> &str {
        self.file.slice(span)
    }
}
