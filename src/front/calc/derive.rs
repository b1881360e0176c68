//! Turns the trace of a run into a derivation, by the handout's rules. They use three
//! forms of judgment:
//!
//! ```text
//! env, in, out, p ↓ out′        env, in, out, s ↓ env′, in′, out′        env, in, e ↓ in′, n
//! ```

use super::Calc;
use super::ast::{Action, Expr, ExprKind, Operator, Program, Statement};
use super::interpret::{Machine, TraceEvent};
use crate::base::source::{FileId, Sources, Span};
use crate::front::common::frontend::Derive;
use crate::front::common::names::Names;
use crate::semantics::derivation::{
    Builder, Derivation, Formula, Rule, Store, Trace, Unfinished, Visit, formula,
};
use crate::semantics::host::Host;
use crate::semantics::options::LanguageOptions;

impl Derive for Calc {
    fn derive(
        &self,
        file: FileId,
        options: &LanguageOptions,
        limit: usize,
        host: &mut Host,
    ) -> Option<Derivation> {
        let mut machine = Machine::new(options, Trace::new(limit));
        let program = &machine.load(file, host)?;
        // A run that fails leaves the reason in the trace, so its result is not needed.
        let _ = machine.run_program(program, host);

        let Machine { names, recorder: trace, .. } = &machine;
        let is_input = |visit: &Visit<TraceEvent>| match visit.event() {
            TraceEvent::Expression(id) => matches!(program.expressions[id].kind, ExprKind::Input),
            TraceEvent::Statement => false,
        };
        let store = Store::new(trace.visits().filter(is_input).filter_map(Visit::value));
        let mut prover =
            Prover { program, names, sources: &host.sources, store, tree: Builder::default() };
        let _ = prover.program(trace);
        Some(prover.tree.finish())
    }
}

struct Prover<'a> {
    program: &'a Program,
    names: &'a Names,
    sources: &'a Sources,
    store: Store,
    tree: Builder,
}

impl Prover<'_> {
    /// Each `STATEMENT` has the rest of the program as its second premise.
    fn program(&mut self, trace: &Trace<TraceEvent>) -> Result<(), Unfinished> {
        let statements = &self.program.statements;
        let end = statements.last().map_or(self.program.span, |last| last.span).end_point();
        for (statement, visit) in statements.iter().zip(trace.roots()) {
            self.open(Rule("STATEMENT"), self.store.for_statement(), statement.span.to(end));
            self.statement(statement, visit)?;
        }
        self.open(Rule("EMPTY"), self.store.for_statement(), end);
        self.tree.close_to(0, None, &self.store.output());
        Ok(())
    }

    fn statement(
        &mut self,
        statement: &Statement,
        visit: Visit<TraceEvent>,
    ) -> Result<(), Unfinished> {
        let rule = match statement.action {
            Action::Assign(_) => Rule("ASSIGN"),
            Action::Print => Rule("PRINT"),
        };
        self.open(rule, self.store.for_statement(), statement.span);
        let value = self.premises(visit)?;
        self.tree.outcome(visit)?;
        match statement.action {
            Action::Assign(target) => {
                self.store.env.bind(&self.names[target.name], value, &mut self.tree)
            }
            Action::Print => self.store.write(value),
        }
        self.tree.close(None, &self.store.for_statement());
        Ok(())
    }

    fn expression(&mut self, visit: Visit<TraceEvent>) -> Result<i64, Unfinished> {
        let TraceEvent::Expression(id) = visit.event() else {
            unreachable!("statements do not nest");
        };
        let Expr { kind, span } = self.program.expressions[id];
        let rule = match kind {
            ExprKind::Number(_) => Rule("NUM"),
            ExprKind::Variable(_) => Rule("VAR"),
            ExprKind::Input => Rule("INPUT"),
            ExprKind::Binary(Operator::Add, ..) => Rule("PLUS"),
            ExprKind::Binary(Operator::Multiply, ..) => Rule("TIMES"),
            ExprKind::Group(_) => Rule("PARENS"),
            ExprKind::Error => unreachable!("a program with syntax errors is not run"),
        };
        self.open(rule, self.store.for_expression(), span);
        self.premises(visit)?;
        let value = self.tree.outcome(visit)?;
        match kind {
            ExprKind::Variable(name) => self.tree.require(self.store.defines(&self.names[name])),
            ExprKind::Input => self.store.read(),
            _ => {}
        }
        self.tree.close(Some(value), &formula!("{}, {value}", self.store.input()));
        Ok(value)
    }

    /// Proves each premise in turn, and gives the value of the last one.
    fn premises(&mut self, visit: Visit<TraceEvent>) -> Result<i64, Unfinished> {
        visit.premises().try_fold(0, |_, premise| self.expression(premise))
    }

    fn open(&mut self, rule: Rule, state: Formula, span: Span) {
        let phrase = Formula::phrase(self.sources.text(span));
        self.tree.open(Some(rule), span, formula!("{state}, {phrase} ↓"));
    }
}
