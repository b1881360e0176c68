//! Turns the trace of a run into a derivation, by rules in the style of the
//! calculator's. They use three forms of judgment:
//!
//! ```text
//! in, p ↓ out        env, in, out, s ↓ env′, in′, out′        env, in, e ↓ in′, v
//! ```

use super::Structured;
use super::ast::{ExprId, ExprKind, Operator, Program, StatementId, StatementKind};
use super::interpret::{self, TraceEvent};
use crate::base::os::native_stack;
use crate::base::source::{FileId, Sources, Span};
use crate::front::common::frontend::Derive;
use crate::semantics::derivation::{
    Builder, Derivation, Formula, Rule, Store, Trace, Unfinished, formula,
};
use crate::semantics::host::Host;
use crate::semantics::options::LanguageOptions;

type Visit<'a> = crate::semantics::derivation::Visit<'a, TraceEvent>;

impl Derive for Structured {
    fn derive(
        &self,
        file: FileId,
        options: &LanguageOptions,
        limit: usize,
        host: &mut Host,
    ) -> Option<Derivation> {
        let program = &interpret::load(file, options, host)?;
        let mut trace = Trace::new(limit);
        // A run that fails leaves the reason in the trace, so its result is not needed.
        let _ = interpret::run(program, options, host, &mut trace);

        let is_read = |visit: &Visit| match visit.event() {
            TraceEvent::Expression(id) => matches!(program[id].kind, ExprKind::Read),
            _ => false,
        };
        let store = Store::new(trace.visits().filter(is_read).filter_map(Visit::value));
        let mut prover =
            Prover { program, sources: &host.sources, store, tree: Builder::default() };
        let _ = prover.program(trace.roots());
        Some(prover.tree.finish())
    }
}

struct Prover<'a> {
    program: &'a Program,
    sources: &'a Sources,
    store: Store,
    tree: Builder,
}

/// The interpreter keeps a boolean as 1 or 0; the rules tell the two types apart.
#[derive(Clone, Copy)]
enum Type {
    Integer,
    Boolean,
}

impl<'v> Prover<'_> {
    fn program(&mut self, mut visits: impl Iterator<Item = Visit<'v>>) -> Result<(), Unfinished> {
        self.open(Some(Rule("PROGRAM")), self.store.input(), self.program.span);
        self.block(&self.program.body, &mut visits)?;
        self.tree.close(None, &self.store.output());
        Ok(())
    }

    /// Each `SEQUENCE` has the rest of the block as its second premise.
    fn block(
        &mut self,
        block: &[StatementId],
        visits: &mut impl Iterator<Item = Visit<'v>>,
    ) -> Result<(), Unfinished> {
        let depth = self.tree.depth();
        for (index, visit) in (0..block.len()).zip(visits) {
            if let rest @ [_, _, ..] = &block[index..] {
                self.open_statement(Some(Rule("SEQUENCE")), self.program.block_span(rest));
            }
            self.statement(block[index], visit)?;
        }
        self.tree.close_to(depth, None, &self.store.for_statement());
        Ok(())
    }

    fn statement(&mut self, id: StatementId, visit: Visit) -> Result<(), Unfinished> {
        let depth = self.tree.depth();
        let span = self.program[id].span;
        let mut premises = visit.premises();
        match self.program[id].kind {
            StatementKind::Assign(target, _) => {
                self.open_statement(Some(Rule("ASSIGN")), span);
                let value = self.operand(premises.next(), visit)?;
                self.store.env.bind(&self.program.names[target.name], value, &mut self.tree);
            }
            StatementKind::Output(_) => {
                self.open_statement(Some(Rule("OUTPUT")), span);
                let value = self.operand(premises.next(), visit)?;
                self.store.write(value);
            }
            StatementKind::If { ref then, ref otherwise, .. } => {
                let if_false = if otherwise.is_some() { Rule("IF-FALSE") } else { Rule("IF-SKIP") };
                if self.open_choice([Rule("IF-TRUE"), if_false], span, premises.next(), visit)? {
                    self.block(then, &mut premises)?;
                } else if let Some(otherwise) = otherwise {
                    self.block(otherwise, &mut premises)?;
                }
            }
            StatementKind::While { ref body, .. } => {
                // Each turn has the whole loop as its last premise.
                let rules = [Rule("WHILE-TRUE"), Rule("WHILE-FALSE")];
                while self.open_choice(rules, span, premises.next(), visit)? {
                    self.block(body, &mut premises)?;
                }
            }
            StatementKind::Error => unreachable!("a program with syntax errors is not run"),
        }
        self.tree.close_to(depth, None, &self.store.for_statement());
        Ok(())
    }

    /// Opens the rule that a condition chooses, proves the condition, and says whether it is true.
    fn open_choice(
        &mut self,
        [if_true, if_false]: [Rule; 2],
        span: Span,
        condition: Option<Visit>,
        statement: Visit,
    ) -> Result<bool, Unfinished> {
        let truth = condition.and_then(Visit::value).map(|value| value != 0);
        self.open_statement(truth.map(|truth| if truth { if_true } else { if_false }), span);
        Ok(self.operand(condition, statement)? != 0)
    }

    /// Proves a statement's expression, which is missing if the run was cut at the statement.
    fn operand(&mut self, operand: Option<Visit>, statement: Visit) -> Result<i64, Unfinished> {
        let Some(operand) = operand else { return self.tree.outcome(statement) };
        self.expression(operand)?;
        self.tree.outcome(operand)
    }

    fn expression(&mut self, visit: Visit) -> Result<Type, Unfinished> {
        let (id, addends) = match visit.event() {
            TraceEvent::Expression(id) => (id, None),
            TraceEvent::PartialSum(id, count) => (id, Some(count)),
            TraceEvent::Statement => unreachable!("an expression holds no statement"),
        };
        let (rule, span) = self.rule_for(id, addends);
        self.open(Some(rule), self.store.for_expression(), span);
        // The derivation of a sum is as deep as the sum is long, so the stack may have to grow.
        let prove = |_, premise| native_stack::growing(|| self.expression(premise));
        let mut result = visit.premises().try_fold(Type::Integer, prove)?;
        let value = self.tree.outcome(visit)?;
        match self.program[id].kind {
            ExprKind::Variable(name) => {
                self.tree.require(self.store.defines(&self.program.names[name]))
            }
            ExprKind::Read => self.store.read(),
            ExprKind::Equal(..) => result = Type::Boolean,
            _ => {}
        }
        let right = match result {
            Type::Integer => formula!("{}, {value}", self.store.input()),
            Type::Boolean => formula!("{}, {}", self.store.input(), value != 0),
        };
        self.tree.close(Some(value), &right);
        Ok(result)
    }

    /// Gives the rule and the phrase of an expression, or of the first `count` addends of a sum.
    fn rule_for(&self, id: ExprId, count: Option<usize>) -> (Rule, Span) {
        let rule = match self.program[id].kind {
            ExprKind::Number(_) => Rule("NUM"),
            ExprKind::Variable(_) => Rule("VAR"),
            ExprKind::Read => Rule("READ"),
            ExprKind::Negate(_) => Rule("NEGATE"),
            ExprKind::Not(_) => Rule("NOT"),
            ExprKind::Equal(..) => Rule("EQUAL"),
            ExprKind::Group(_) => Rule("PARENS"),
            ExprKind::Sum(first, ref addends) => {
                let last = addends[count.unwrap_or(addends.len()) - 1];
                let rule =
                    if last.operator == Operator::Add { Rule("PLUS") } else { Rule("MINUS") };
                return (rule, self.program[first].span.to(self.program[last.operand].span));
            }
            ExprKind::Error => unreachable!("a program with syntax errors is not run"),
        };
        (rule, self.program[id].span)
    }

    fn open_statement(&mut self, rule: Option<Rule>, span: Span) {
        self.open(rule, self.store.for_statement(), span);
    }

    fn open(&mut self, rule: Option<Rule>, state: Formula, span: Span) {
        let phrase = Formula::phrase(self.sources.text(span));
        self.tree.open(rule, span, formula!("{state}, {phrase} ↓"));
    }
}
