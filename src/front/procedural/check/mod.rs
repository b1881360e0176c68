//! The checker resolves names, checks types and builds the typed tree.
//!
//! A method gives `None` for a part that has a mistake, once that has been reported. Whatever
//! depends on such a part is not checked, so each mistake is reported only once.

mod declaration;
mod expression;
mod flow;
mod labels;
pub mod scope;
mod statement;

use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;

use super::errors::semantic::{self, Sort};
use super::typed::{Array, Enumeration, Program, Routine, Statement, Type, Variable};
use super::{ast, recovery};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{SourceFile, Span};
use crate::front::common::names::{Identifier, Name, Names};
use crate::semantics::options::LanguageOptions;
use scope::{Meaning, Scopes};

/// Parses and checks a file. It gives a program only if it reported no error.
pub fn analyze(
    file: &SourceFile,
    options: &LanguageOptions,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    let mut names = Names::default();
    let program = recovery::parse(file, &mut names, diagnostics)?;
    let checker = Checker {
        file,
        strict: options.strict,
        diagnostics,
        scopes: Scopes::new(&mut names),
        names,
        enumerations: Arena::new(),
        globals: Arena::new(),
        arrays: Arena::new(),
        array_bytes: 0,
        signatures: Vec::new(),
        body: Body::default(),
    };
    checker.program(&program)
}

struct Checker<'a> {
    file: &'a SourceFile,
    strict: bool,
    diagnostics: &'a mut Diagnostics,
    names: Names,
    scopes: Scopes,
    enumerations: Arena<Enumeration>,
    globals: Arena<Variable>,
    arrays: Arena<Array>,
    array_bytes: u64,
    signatures: Vec<Signature>,
    body: Body,
}

/// This is all that a call needs to know of a routine.
#[derive(Clone)]
struct Signature {
    name: Identifier,
    parameters: Vec<(Identifier, Option<Type>)>,
    /// This is a function or a procedure.
    sort: Sort,
    result: Option<Type>,
}

/// These facts are about the body that is being checked.
#[derive(Default)]
struct Body {
    /// This is a position in `signatures`. The main block has none.
    routine: Option<usize>,
    locals: Arena<Variable>,
    result: Option<Idx<Variable>>,
    /// The counting loops around the current statement have these variables.
    counters: FxHashMap<Name, Span>,
    exit: Exit,
    /// This many `return`s have been met so far.
    returns: usize,
}

/// This says what an `exit` in the current statement would meet first.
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
        self.sections(&program.sections);
        // All the headings come before any body, so that a routine may call a later one.
        program.routines.iter().for_each(|routine| self.heading(routine));
        let routines = program.routines.iter().enumerate();
        let routines: Arena<_> = routines.map(|(id, routine)| self.routine(id, routine)).collect();
        let body = self.block(&program.body, program.name, program.end_name);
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
        self.declare(routine.name, Some(Meaning::Routine(self.signatures.len())));
        // If the name after `end` differs, the calls may well use that one.
        self.scopes.reported.insert(routine.end_name.name);
        let sort = if routine.result.is_some() { Sort::Function } else { Sort::Procedure };
        self.signatures.push(Signature { name: routine.name, parameters, sort, result });
    }

    fn routine(&mut self, id: usize, routine: &ast::Routine) -> Routine {
        let Signature { name, parameters, result, .. } = self.signatures[id].clone();
        self.scopes.open.push(FxHashMap::default());
        self.body.routine = Some(id);
        parameters.iter().for_each(|&(name, ty)| self.declare_variable(name, ty));
        self.body.result = result.map(|ty| self.body.locals.alloc(Variable { name, ty }));
        self.sections(&routine.sections);
        let body = self.block(&routine.body, name, routine.end_name);
        self.scopes.open.pop();
        let Body { locals, result, .. } = std::mem::take(&mut self.body);
        Routine {
            name,
            locals,
            parameter_count: parameters.len(),
            result,
            body,
            span: routine.span,
        }
    }

    fn block(&mut self, block: &ast::Statement, name: Identifier, end: Identifier) -> Statement {
        if name.name != end.name {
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
